from heliocheck import WORKFLOW


include: WORKFLOW


# Write your own rules below this one, and add their outputs to its inputs. They can read
# results/heliocheck.duckdb or any file in results/report, and config.yaml can hold their settings.
rule all:
    input:
        rules.results.input,
