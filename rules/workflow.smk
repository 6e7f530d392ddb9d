from snakemake.utils import min_version

from heliocheck.running.study import Study

min_version("9.27")

# Validates config.yaml and each station.yaml. Every job ends by writing a receipt of what it
# used and made, and `study` has a job run again as soon as its receipt no longer holds.
study = Study(workflow, config)
config = study.whole_config


rule results:
    """The database and the report."""
    input:
        "<results>/heliocheck.duckdb",
        "<results>/report/index.html",
        "<results>/work/main_figures.json",
        "<results>/work/summary.done",
    localrule: True


include: "ingest.smk"
include: "quality.smk"
include: "estimate.smk"
include: "network.smk"
include: "design.smk"
include: "report.smk"
include: "publish.smk"
