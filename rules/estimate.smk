rule estimate:
    """Run the published methods and the fitted ones, and pair them with the measurements."""
    input:
        screened=rules.screen.output.screened,
        judged=rules.gate_result.output.judged,
        plugins=study.plugins,
        receipt=rules.gate_result.output.receipt,
        gate=study.after("gate", "estimate"),
    output:
        estimated="<results>/work/stations/{station}/estimate.duckdb",
        receipt="<results>/work/stations/{station}/estimate.json",
    log:
        "<results>/logs/stations/{station}/estimate.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/estimate.tsv"
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        config=study.config("methods"),
        software=study.software(
            code=["evidence", "methods", "calibration", "products", "estimation"],
            libraries=["scipy"],
        ),
    shell:
        "{params.job} estimate {wildcards.station:q} --after {input.receipt:q} --output {output:q} "
        "--params {params.config:q} {params.software:q} --log {log:q}"


rule score:
    """Form residuals and metrics."""
    input:
        estimated=rules.estimate.output.estimated,
        receipt=rules.estimate.output.receipt,
        gate=study.after("gate", "score"),
    output:
        scored="<results>/work/stations/{station}/score.duckdb",
        receipt="<results>/work/stations/{station}/score.json",
    log:
        "<results>/logs/stations/{station}/score.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/score.tsv"
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        software=study.software(code=["scoring"]),
    shell:
        "{params.job} score {wildcards.station:q} --after {input.receipt:q} --output {output:q} "
        "--params {params.software:q} --log {log:q}"
