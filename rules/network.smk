rule network:
    """Check each station by its neighbours, and estimate its global from them."""
    input:
        records=study.each_station(rules.screen.output.screened, rules.gate_result.output.judged),
        receipts=study.each_station(rules.gate_result.output.receipt),
        gate=rules.gate.output.receipt,
    output:
        compared="<results>/work/network.duckdb",
        receipt="<results>/work/network.json",
    log:
        "<results>/logs/network.log",
    benchmark:
        "<results>/benchmarks/network.tsv"
    resources:
        mem_mb=3000,
        runtime=30,
    params:
        job=study.job,
        config=study.config("methods"),
        software=study.software(
            code=[
                "heliocheck",
                "pipeline",
                "settings",
                "physics",
                "transposition",
                "store",
                "records",
                "quality",
                "methods",
                "scoring",
                "network",
            ],
            libraries=["python", "duckdb", "numpy", "pandas", "pvlib", "pydantic", "scipy"],
        ),
    shell:
        "{params.job} network --params {params.config:q} {params.software:q} --log {log:q}"
