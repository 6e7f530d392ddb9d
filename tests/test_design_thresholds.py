"""`heliocheck design STATION` counts days as the station's page does. The data are SYNTHETIC."""

import synthetic_days
from heliocheck.cli import design_site
from heliocheck.pipeline.plan import Plan, State


def test_the_command_uses_the_stations_own_thresholds(bench, monkeypatch):
    frame = synthetic_days.weather("2021-06-01", "2021-06-30").drop(index=range(10, 16))
    # By the WMO rule six missing days in a row would exclude the month, and make it provisional.
    job = synthetic_days.run(bench, frame, until="design", quality={"invalid_days_in_a_row": 7}).job
    monkeypatch.chdir(bench.root)
    monkeypatch.setattr(Plan, "state_of", lambda *_: State("ok"))
    monkeypatch.setattr(Plan, "last_job", lambda *_: job)
    recommended, route, _ = design_site.from_station("s", [], None).routes
    assert not recommended.provisional[5]
    assert (route.days_used[5], route.provisional[5]) == (24, False)
