rule publish:
    """Merge the stations, and replace the database, the observations and the report."""
    input:
        tables=study.each_station(
            rules.ingest.output.ingested,
            rules.screen.output.screened,
            rules.gate_result.output.judged,
            rules.estimate.output.estimated,
            rules.score.output.scored,
        ),
        observations=study.each_station(rules.screen.output.flagged),
        receipts=study.each_station(rules.station_page.output.receipt),
        gate=rules.gate.output.receipt,
        network=rules.network.output,
        papers=rules.reproduce.output,
    output:
        receipt=update("<results>/work/publish.json"),
    log:
        "<results>/logs/publish.log",
    benchmark:
        "<results>/benchmarks/publish.tsv"
    threads: 2
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        job=study.job,
        stations=study.selected,
        overrides=study.overrides,
        config=study.config("report"),
        software=study.software(
            code=["publishing", "scoring", "network", "report"], libraries=["h5py", "plotly"]
        ),
    shell:
        "{params.job} publish {params.stations:q} {params.overrides:q} "
        "--params {params.config:q} {params.software:q} --log {log:q} --threads {threads}"


# Snakemake deletes a job's outputs before running it, which would lose the last good results.
# It leaves those of a rule without a command alone.
rule published_file:
    """Any file that `publish` wrote, for other rules to depend on."""
    input:
        study.publication,
    output:
        "<results>/{published}",
    wildcard_constraints:
        published=r"heliocheck\.duckdb|observations/.+|report/.+",
    localrule: True


rule main_figures:
    """Gather the figures that `snakemake --report` carries."""
    input:
        "<results>/work/publish.json",
    output:
        figures=report(
            directory("<results>/work/main-figures"),
            patterns=["{id}/{name}.png"],
            caption="caption.rst",
            category="{id}",
            labels={"figure": "{name}"},
        ),
        receipt="<results>/work/main_figures.json",
    log:
        "<results>/logs/main_figures.log",
    localrule: True
    params:
        job=study.job,
        captions=study.captions,
    shell:
        "{params.job} main_figures --after {input:q} --output {output:q} --log {log:q}"


rule run_summary:
    """Say how each station went, and fail if one did."""
    input:
        "<results>/work/publish.json",
    output:
        touch("<results>/work/summary.done"),
    log:
        "<results>/logs/run_summary.log",
    localrule: True
    params:
        job=study.job,
        options=study.summary_options,
        overrides=study.overrides,
    shell:
        "{params.job} summary {params.options:q} {params.overrides:q} --log {log:q}"
