"""One published project of SYNTHETIC stations."""

import pytest

import synthetic
import synthetic_days
from report_tools import AWKWARD_NAME
from workbench import Workbench


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp("report"))
    hours = synthetic.weather("1981-01-01", "1981-12-31")
    hours = hours[~synthetic.on_days(hours, "1981-08-22", "1981-09-09")]
    repair = {"from": "1981-08-22", "to": "1981-09-09", "kind": "repair", "note": AWKWARD_NAME}
    settings = synthetic.settings(name=AWKWARD_NAME, credit="=2+2", events=[repair])
    bench.add("hourly 北見", settings, {"data.csv": hours})
    days = synthetic_days.weather("2001-01-01", "2001-12-31").drop(columns="ghi")
    bench.add("sunshine", synthetic_days.settings(days, name="Sunshine only"), {"data.csv": days})
    bench.add("typo", "lattitude: 40\n")
    bench.command("run")
    statuses = bench.query("SELECT status, message FROM stations ORDER BY station")
    assert list(statuses.status) == ["ok", "ok", "failed"], list(statuses.message)
    return bench


@pytest.fixture(scope="session")
def report(published):
    return published.root / "results/report"


@pytest.fixture(scope="session")
def hourly_page(report):
    return report / "stations/hourly 北見"
