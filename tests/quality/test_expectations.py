"""Users' own expectations, and Data Docs. SYNTHETIC data."""

import pytest

import synthetic_days
from heliocheck.errors import HeliocheckError
from heliocheck.quality.gate.data_docs import write_data_docs
from heliocheck.store import database

BETWEEN = "expect_column_values_to_be_between"
FRAME = synthetic_days.weather("2021-05-01", "2021-06-30")


def gated(bench, *expectations):
    settings = synthetic_days.settings(FRAME, quality={"expectations": list(expectations)})
    bench.add("s", settings, {settings["sources"][0]["files"][0]: FRAME})
    return bench.run("s", "gate")


def test_an_expectation_of_days_invalidates_them_and_is_reported(bench):
    highest = float(FRAME.ghi.nlargest(3).iloc[1:].mean())
    own = {"type": BETWEEN, "channel": "ghi", "arguments": {"max_value": highest}}
    results = gated(
        bench, own | {"effect": "invalid", "severity": "error", "description": "Not too bright"}
    )
    invalid = results["daily"].query("not valid")
    assert invalid.day.tolist() == FRAME.day[FRAME.ghi > highest].tolist()
    assert "Not met: Not too bright." in results["monthly"].reason.dropna().iloc[0]
    found = database.read_tables(results.job.product("gate"))["findings"].squeeze()
    assert (found.kind, found.severity, found.evidence) == (
        "expectation",
        "error",
        "Failed by 2 days.",
    )


def test_the_projects_and_the_stations_expectations_both_run(bench):
    mean = {
        "type": "expect_column_mean_to_be_between",
        "channel": "ghi",
        "arguments": {"max_value": 1},
    }
    bench.configure(quality={"expectations": [mean, mean | {"channel": "dni"}]})  # it has no dni
    months = {"type": BETWEEN, "channel": "sunshine", "suite": "months", "effect": "suspect"}
    results = gated(bench, months | {"arguments": {"min_value": 20}})
    assert results["expectations"].query("own").success.tolist() == [False, False]
    assert results["monthly"].groupby("channel").status.agg(set).to_dict() == {
        "ghi": {"complete"},
        "sunshine": {"suspect"},
    }


@pytest.mark.parametrize(
    ("own", "complaint"),
    [
        ({"type": "expect_column_values_to_be_betwen"}, f"Did you mean '{BETWEEN}'"),
        ({"type": BETWEEN, "arguments": {"maximum": 3}}, "check the `arguments`"),
        ({"type": BETWEEN, "arguments": {"row_condition": "ghi > 1"}}, "not supported"),
        ({"type": BETWEEN, "effect": "suspect"}, "choose from: none, invalid"),
        ({"type": "expect_column_max_to_be_between", "effect": "invalid"}, "as a whole"),
    ],
)
def test_a_wrong_expectation_is_an_error_not_bad_data(bench, own, complaint):
    with pytest.raises(HeliocheckError, match=complaint):
        gated(bench, {"channel": "ghi", **own})


def test_data_docs_show_each_suite_with_users_text_as_text(bench, tmp_path):
    description = "<script>alert(1)</script> costs $5"
    own = {
        "type": BETWEEN,
        "channel": "ghi",
        "arguments": {"max_value": 1},
        "description": description,
    }
    job = gated(bench, own).job
    write_data_docs({"s": (job.config.quality, job.product("screen"))}, tmp_path / "docs")
    assert "s months" in (tmp_path / "docs" / "index.html").read_text(encoding="utf-8")
    [page] = (tmp_path / "docs" / "validations" / "s days").rglob("*.html")
    html = page.read_text(encoding="utf-8")
    assert "No logbook entry or finding spoils the day" in html
    assert "<script>alert(1)" not in html
