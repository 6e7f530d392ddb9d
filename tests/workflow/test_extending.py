"""The examples of docs/extending.md, run as they stand."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from workbench import Workbench, edit, jobs_run

PAGE = (Path(__file__).parents[2] / "docs/extending.md").read_text(encoding="utf-8")
WITH_A_RULE, WITH_A_MODULE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
[OWN_SECTION] = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
PAGE_RULE = """
rule page_copies:
    input: expand("copies/{station}.html", station=study.stations)

rule page_copy:
    input: "results/report/stations/{station}/index.html"
    output: "copies/{station}.html"
    shell: "cp {input:q} {output:q}"
"""


@pytest.fixture
def extended(done):
    assert done.command("init", ".").returncode == 0
    (done.root / "Snakefile").write_text(WITH_A_RULE + PAGE_RULE)
    edit(done.root / "config.yaml", "methods:", OWN_SECTION + "methods:")
    return done


def test_users_rules_follow_the_database_and_a_page(extended):
    def good_methods():
        return pd.read_csv(extended.root / "results/good-methods.csv")

    first = extended.snakemake("all", "page_copies")
    assert (first.returncode, jobs_run(first)) == (0, set()), first.stderr
    assert good_methods().method.tolist() == ["yoshida"]

    edit(extended.root / "config.yaml", "yoshida", "fao56")
    second = extended.command("run")
    assert (second.returncode, second.stderr) == (0, "")
    assert "  good_methods, done" in second.stdout
    assert good_methods().method.tolist() == ["fao56"]

    third = extended.snakemake("all", "page_copies", "--config", "good_methods={highest_rrmse: 0}")
    assert (third.returncode, jobs_run(third)) == (0, set()), third.stderr
    assert good_methods().empty
    assert "fao56" in (extended.root / "copies/one.html").read_text(encoding="utf-8")


REFRESH = """
rule refresh:
    input: "upstream.csv"
    output: "stations/one/data.csv"
    shell: "test ! -e offline; cp {input} {output}"

rule observed:
    input: "results/observations/one.duckdb"
    output: touch("observed")
"""


def test_a_rule_that_refreshes_a_data_file_fails_and_is_tried_again(extended):
    root, before = extended.root, extended.query("FROM monthly")
    edit(root / "Snakefile", "rule good_methods:", REFRESH + "rule good_methods:")
    (root / "stations/one/data.csv").touch()  # newer than its results, as after a download
    shutil.copy(root / "stations/one/data.csv", root / "upstream.csv")
    edit(root / "upstream.csv", "12.5", "12.6")
    (root / "offline").touch()
    extended.without_pages()
    assert "error: refresh failed" in extended.command("run").stderr
    assert not (root / "stations/one/data.csv").exists()
    assert extended.query("FROM monthly").equals(before)

    (root / "offline").unlink()
    finished = extended.snakemake("observed")
    assert finished.returncode == 0, finished.stderr
    first_day = "SELECT value FROM daily WHERE channel = 'ghi' AND day = '2021-06-01'"
    assert extended.query(first_day).value.item() == pytest.approx(12.6)

    # What was made from a station's observations does not outlive them as if it were current.
    (root / "stations/one/data.csv").touch()
    (root / "upstream.csv").write_text("no data")
    for _ in range(2):
        finished = extended.command("run", "--", "observed", "--latency-wait", "0")
        assert finished.returncode == 1
        assert "results/observations/one.duckdb was not published" in finished.stderr


def test_a_users_failing_rule_is_named_with_its_own_words(extended):
    edit(extended.root / "Snakefile", "import duckdb", "raise ValueError('no good')")
    finished = extended.command("run")
    assert finished.returncode == 1
    assert "no good" in finished.stderr
    assert "error: good_methods failed" in finished.stderr
    assert "done" not in finished.stdout


def test_config_and_configfile_are_laid_over_config_yaml_for_one_run(done):
    (done.root / "more.yaml").write_text("report: {title: 2024, unit: cal/cm2}\nmine: 1")
    options = ["--configfile", "more.yaml", "--config", "report={unit: kWh/m2}"]
    finished = done.command("run", "--station", "one", "--", *options)
    assert (finished.returncode, jobs_run(finished)) == (0, {("one", "report")}), finished.stderr
    settings = done.query("FROM provenance WHERE name = 'config.yaml'").value.item()
    for kept in ('"title":"2024"', '"unit":"kWh/m2"', '["yoshida","klein"]'):
        assert kept in settings
    assert "kWh/m²" in done.command("design", "one").stdout
    assert "one: report is due: report changed" in done.command("run", "--", "-n").stdout


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("report={unit: W}", "key report.unit: should be 'MJ/m2'"),
        ("qualty={invalid_days: 3}", "Did you mean 'quality'"),
    ],
)
def test_a_wrong_override_is_refused(done, option, message):
    finished = done.command("run", "--", "--config", option)
    assert finished.returncode == 1
    assert message in finished.stderr


def test_settings_that_come_too_late_are_refused(extended):
    (extended.root / "late.yaml").write_text("report: {unit: kWh/m2}")
    edit(extended.root / "Snakefile", "rule all:", 'configfile: "late.yaml"\nrule all:')
    assert "above `include:`" in extended.snakemake("-n").stderr


def test_as_a_module(done, tmp_path):
    outer = Workbench(tmp_path / "outer")
    (outer.root / "stations").rmdir()
    shutil.copytree(done.root / "stations", outer.root / "solar/stations")
    shutil.copy(done.root / "config.yaml", outer.root / "solar")
    (outer.root / "Snakefile").write_text(WITH_A_MODULE)
    outer.preloader = {}  # the module has to start its own
    finished = outer.snakemake()
    assert finished.returncode == 0, finished.stderr
    assert "not present when the DAG was created" not in finished.stderr
    inner = Workbench(outer.root / "solar")
    assert inner.query("FROM metrics").equals(done.query("FROM metrics"))
    assert "Our stations" in (inner.root / "results/report/index.html").read_text(encoding="utf-8")
    assert not (outer.root / "results").exists()
    assert "Nothing to be done" in outer.snakemake().stderr


def test_a_snakefile_that_has_nothing_to_do_with_heliocheck_is_left_alone(done):
    (done.root / "Snakefile").write_text('rule mine:\n    shell: "heliocheck run"\n')
    finished = done.command("run")
    assert finished.returncode == 0
    assert "Snakefile is not used" in finished.stdout
