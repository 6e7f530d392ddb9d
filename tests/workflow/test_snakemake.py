"""Snakemake's options do what they say, and its internals are as running/engine.py takes them."""

import re
import shutil

import pandas as pd
import pytest

from heliocheck.pipeline.stages import STAGES
from workbench import edit, jobs_run, published_files

PROBE = """
import atexit
from pathlib import Path
from heliocheck.running.engine import Engine

engine = Engine(workflow)
configfile: "config.yaml"
print("parsed", engine.located("<results>"), engine.has_loaded(Path("config.yaml")),
      engine.replaces_config, engine.is_main_process)

def probe(wildcards):
    print("built", engine.executes, engine.touches, engine.is_local, *engine.forced())
    print("makes", *(engine.made_by_rules(Path(name)) for name in ("made", "m*", "other")))
    engine.force([Path("made")])
    if engine.executes:
        engine.lift_default_rate_limit()
    return []

rule make:
    input: probe
    output: "made"
    shell: "echo ran; touch made"

onstart:
    print("limited", workflow.scheduler.job_rate_limiter is not None)
"""


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ([], "parsed results True False True|built True False True|limited False|ran"),
        (
            ["-n", "-F"],
            "built False False True made|makes [PosixPath('made')] [PosixPath('made')] []",
        ),
        (["--touch", "--config", "pathvars={results: x}"], "parsed x True|built False True True"),
        (
            ["--max-jobs-per-timespan", "5/1s", "--replace-workflow-config", "--config", "aa=1"],
            "parsed results True True True|limited True",
        ),
    ],
)
def test_the_internals(bench, options, printed):
    bench.configure(mine=1)
    (bench.root / "Snakefile").write_text(PROBE)
    (bench.root / "made").touch()
    finished = bench.snakemake(*options)
    assert finished.returncode == 0, finished.stderr
    for line in printed.split("|"):
        assert line in finished.stdout


def snapshot(bench):
    return {path: path.read_bytes() for path in bench.root.glob("results/**/*") if path.is_file()}


def test_looking_changes_nothing_and_claims_nothing(done):
    edit(done.root / "stations/one/data.csv", "12.5", "12.6")
    before = snapshot(done)
    planned = done.command("run", "--", "-npR", "gate")
    assert planned.returncode == 0
    assert "one: ingest is due: data changed" in planned.stdout
    assert "input: stations/one/station.yaml, stations/one/data.csv" in planned.stdout
    assert "running/job.py estimate one" in planned.stdout
    listed = done.command("run", "--", "--summary")
    assert re.search(r"^results/heliocheck.duckdb\t.*update pending", listed.stdout, re.MULTILINE)
    assert "station done" not in planned.stdout + listed.stdout
    assert snapshot(done) == before


def test_forcing_the_gate_reruns_it_and_all_after_it(done):
    finished = done.without_pages().command("run", "--", "-R", "gate")
    assert finished.returncode == 0, finished.stderr
    assert jobs_run(finished) == {("one", stage) for stage in list(STAGES)[2:]}
    assert "  publish, " in finished.stdout


def test_a_run_that_stops_short_says_so(done):
    edit(done.root / "stations/one/data.csv", "12.5", "12.6")
    before = published_files(done)
    touched = done.command("run", "--", "--touch")
    assert (touched.returncode, jobs_run(touched)) == (0, set())
    assert "stay due" in touched.stderr
    finished = done.command("run", "--", "--until", "screen", "-j", "1")
    assert (finished.returncode, jobs_run(finished)) == (0, {("one", "ingest"), ("one", "screen")})
    assert "Provided cores: 1" in finished.stderr
    assert "Nothing was published" in finished.stdout
    assert "station done" not in touched.stdout + finished.stdout
    assert published_files(done) == before


def test_the_rules_declare_every_work_file_but_those_of_the_self_checking_stages(done):
    assert done.command("run", "--", "--delete-all-output").returncode == 0
    for folder in ("last-ingest", "page"):  # made to outlast the declared outputs
        shutil.rmtree(done.root / "results/work/stations/one" / folder)
    left = {path.name for path in done.root.glob("results/work/**/[!.]*") if path.is_file()}
    assert left <= {"file-hashes.json", "run.lock", "design.duckdb", "report.duckdb"}
    assert not (done.root / "results/heliocheck.duckdb").exists()


def test_another_directory(done, bench):
    (bench.root / "stations").rmdir()
    finished = bench.command("run", "--", "--directory", done.root)
    assert (finished.returncode, jobs_run(finished)) == (0, set()), finished.stderr
    assert "1 station done" in finished.stdout


def test_lint_asks_only_for_conda_or_containers(bench):
    assert bench.command("init", ".").returncode == 0
    found = re.findall(r"^ +\* (.*)", bench.snakemake("--lint").stderr, re.MULTILINE)
    assert set(found) == {"Specify a conda environment or container for each rule.:"}


def test_each_job_has_a_log_and_a_benchmark_of_its_own_work(first_run):
    results = first_run[0].root / "results"
    assert "one: screen, " in (results / "logs/stations/one/screen.log").read_text()
    [page] = pd.read_csv(results / "benchmarks/stations/one/report.tsv", sep="\t").itertuples()
    # Python alone, as in the process that only waits for a preloaded job, has under 30 MB.
    assert page.max_rss > 100
    assert page.cpu_time > 0.5
    assert not list(results.rglob("*.usage"))
