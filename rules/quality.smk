rule screen:
    """Flag each value, form hours and days, and say what is wrong."""
    input:
        settings=study.station_file,
        ingested=rules.ingest.output.ingested,
        receipt=rules.ingest.output.receipt,
    output:
        screened="<results>/work/stations/{station}/screen.duckdb",
        flagged="<results>/work/stations/{station}/observations.duckdb",
        receipt="<results>/work/stations/{station}/screen.json",
    log:
        "<results>/logs/stations/{station}/screen.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/screen.tsv"
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        config=study.config("quality"),
        software=study.software(code=["records", "quality"]),
    shell:
        "{params.job} screen {wildcards.station:q} --after {input.receipt:q} --output {output:q} "
        "--params {params.config:q} {params.software:q} --log {log:q}"


rule gate:
    """Judge days and months, in one job because Great Expectations takes seconds to import."""
    input:
        screened=study.each_station(rules.screen.output.screened),
        receipts=study.each_station(rules.screen.output.receipt),
    output:
        receipt=update("<results>/work/gate.json"),
    log:
        "<results>/logs/gate.log",
    benchmark:
        "<results>/benchmarks/gate.tsv"
    threads: study.gate_threads
    resources:
        mem_mb=1500,
        runtime=60,
    params:
        job=study.job,
        stations=study.selected,
        software=study.software(libraries=["great-expectations"]),
    shell:
        "{params.job} gate {params.stations:q} --params {params.software:q} --log {log:q} "
        "--threads {threads}"


# As outputs of `gate` itself, every station's files would be deleted whenever one was added.
rule gate_result:
    """One station's part of what the gate wrote."""
    input:
        rules.screen.output.receipt,
        study.after("gate", "gate"),
    output:
        judged="<results>/work/stations/{station}/gate.duckdb",
        receipt="<results>/work/stations/{station}/gate.json",
    localrule: True


rule data_docs:
    """On request: Great Expectations' own pages."""
    input:
        screened=study.each_station(rules.screen.output.screened),
        published="<results>/heliocheck.duckdb",
    output:
        directory("<results>/data_docs"),
    log:
        "<results>/logs/data_docs.log",
    benchmark:
        "<results>/benchmarks/data_docs.tsv"
    resources:
        mem_mb=1500,
        runtime=60,
    params:
        job=study.job,
        stations=study.selected,
    shell:
        "{params.job} data_docs {params.stations:q} --output {output:q} --log {log:q}"
