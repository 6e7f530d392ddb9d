# This rule and `station_page` declare only their receipts. Snakemake would delete their other files
# before the job could find that the network has said nothing new of the station.
rule design:
    """Rank the methods, recommend a value for each month, and search for the best orientations."""
    input:
        screened=rules.screen.output.screened,
        judged=rules.gate_result.output.judged,
        estimated=rules.estimate.output.estimated,
        scored=rules.score.output.scored,
        receipt=rules.score.output.receipt,
        gate=study.after("gate", "design"),
        network=study.after("network", "design"),
    output:
        receipt=update("<results>/work/stations/{station}/design.json"),
    log:
        "<results>/logs/stations/{station}/design.log",
    benchmark:
        "<results>/benchmarks/stations/{station}/design.tsv"
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        job=study.job,
        software=study.software(code=["recommending", "network", "design"]),
    shell:
        "{params.job} design {wildcards.station:q} --after {input.receipt:q} --output {output:q} "
        "--params {params.software:q} --log {log:q}"
