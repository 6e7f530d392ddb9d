rule ingest:
    """Store every row of a station's files as it was read."""
    input:
        settings=study.station_file,
        data=study.data_files,
    output:
        ingested="<results>/work/stations/{station}/ingest.duckdb",
        receipt="<results>/work/stations/{station}/ingest.json",
    log:
        "<results>/logs/stations/{station}/ingest.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/ingest.tsv"
    resources:
        mem_mb=3000,
        runtime=5,
    params:
        job=study.job,
        software=study.software(
            code=[
                "heliocheck",
                "pipeline",
                "settings",
                "physics",
                "transposition",
                "readers",
                "store",
            ],
            libraries=[
                "python",
                "duckdb",
                "netcdf4",
                "numpy",
                "pandas",
                "pvlib",
                "pydantic",
                "python-calamine",
                "tzdata",
            ],
        ),
    shell:
        "{params.job} ingest {wildcards.station:q} --output {output:q} "
        "--params {params.software:q} --log {log:q}"
