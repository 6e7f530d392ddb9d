rule station_page:
    """Record a station's provenance, and draw its page."""
    input:
        ingested=rules.ingest.output.ingested,
        screened=rules.screen.output.screened,
        judged=rules.gate_result.output.judged,
        estimated=rules.estimate.output.estimated,
        scored=rules.score.output.scored,
        receipt=rules.design.output.receipt,
        gate=study.after("gate", "report"),
        network=study.after("network", "report"),
    output:
        receipt=update("<results>/work/stations/{station}/report.json"),
    log:
        "<results>/logs/stations/{station}/report.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/report.tsv"
    threads: study.page_threads
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        config=study.config("report"),
        software=study.software(
            code=["report"],
            libraries=["jinja2", "matplotlib", "pillow", "xlsxwriter", "snakemake"],
        ),
    shell:
        "{params.job} report {wildcards.station:q} --after {input.receipt:q} --output {output:q} "
        "--params {params.config:q} {params.software:q} --log {log:q} --threads {threads}"


rule reproduce:
    """Recompute the papers' printed tables, and draw their page."""
    input:
        study.no_files,
    output:
        compared="<results>/work/reproduction.duckdb",
        page=directory("<results>/work/reproduction"),
        receipt="<results>/work/reproduce.json",
    log:
        "<results>/logs/reproduce.log",
    benchmark:
        "<results>/benchmarks/reproduce.tsv"
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        config=study.config("report"),
        software=study.software(
            code=[
                "heliocheck",
                "pipeline",
                "settings",
                "physics",
                "transposition",
                "store",
                "records",
                "methods",
                "reproduction",
                "report",
            ],
            libraries=[
                "python",
                "duckdb",
                "jinja2",
                "matplotlib",
                "numpy",
                "pandas",
                "pillow",
                "pvlib",
                "pydantic",
                "scipy",
                "xlsxwriter",
            ],
        ),
    shell:
        "{params.job} reproduce --output {output:q} "
        "--params {params.config:q} {params.software:q} --log {log:q}"
