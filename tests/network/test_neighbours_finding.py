"""Faults written into a SYNTHETIC network, in which `f` already has one."""

import re
from dataclasses import replace
from datetime import date

import pandas as pd
import pytest
import yaml
from networks_injected import scaled

from heliocheck.settings.station import Station


def found(tables, station):
    own = tables["findings"]
    own = own[own.station.isna() if station is None else own.station == station]
    firsts = dict.fromkeys(own.columns.drop("finding_id"), "first")
    return list(own.groupby("finding_id").agg(firsts | {"channel": set}).itertuples())


def blamed(tables):
    return set(tables["findings"].station.dropna())


def period(finding):
    return f"{finding.first_day:%Y-%m}", f"{finding.last_day:%Y-%m}"


def percent(finding):
    size, side = re.search(r"(\d+) % (higher|lower)", finding.message).groups()
    return int(size) * (1 if side == "higher" else -1)


def test_a_step_is_dated_sized_and_laid_at_the_right_door(compared):
    tables = compared()
    [step] = found(tables, "f")
    assert blamed(tables) == {"f"} and not found(tables, None)
    assert (step.kind, step.severity, step.channel) == ("neighbours", "warning", {"ghi"})
    assert period(step) == ("2014-01", "2015-12")
    assert percent(step) == pytest.approx(-25, abs=2)
    assert yaml.safe_load(step.suggestion) == [
        {"from": date(2014, 1, 1), "to": date(2015, 12, 31), "kind": "exclude", "channels": ["ghi"]}
    ]
    levels = tables["network_levels"].query("station == 'f' and series == 'ghi/sunshine'")
    assert set(levels[levels.faulty].year) == {2014, 2015}
    assert levels[levels.faulty].ratio.median() == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize("station", ["a", "g"])
def test_a_sunshine_recorder_with_and_without_a_pyranometer_beside_it(compared, members, station):
    tables = compared(**{station: scaled(members[station], "sunshine", 0.7, "2017-03", "2019-06")})
    [step] = found(tables, station)
    assert (step.channel, period(step)) == ({"sunshine"}, ("2017-03", "2019-06"))
    assert percent(step) == pytest.approx(-30, abs=5)
    assert blamed(tables) == {station, "f"}


def test_a_drift(compared, members):
    [drift] = found(compared(a=scaled(members["a"], "ghi", 0.75, "2016-01", "2020-12", True)), "a")
    assert "drifts" in drift.message and percent(drift) == pytest.approx(-25, abs=3)
    assert "2015-06" <= period(drift)[0] <= "2016-08" and period(drift)[1] == "2020-12"


def test_a_sensor_that_was_always_off_gets_only_a_note_as_the_site_may_differ(compared, members):
    [apart] = found(compared(a=scaled(members["a"], "ghi", 1.2)), "a")
    assert period(apart) == ("2011-01", "2020-12") and percent(apart) == pytest.approx(20, abs=2)
    assert "kind: note" in apart.suggestion


def test_a_fault_over_most_of_the_record_is_still_the_fault(compared, members):
    [step] = found(compared(a=scaled(members["a"], "ghi", 0.8, last="2018-06")), "a")
    assert period(step) == ("2011-01", "2018-06")


def test_both_instruments_at_once(compared, members):
    """As under a new obstacle: the one against the other then hardly moves."""
    shaded = scaled(scaled(members["a"], "ghi", 0.8, "2018-01"), "sunshine", 0.67, "2018-01")
    [step] = found(compared(a=shaded), "a")
    assert (step.channel, period(step)) == ({"sunshine", "ghi"}, ("2018-01", "2020-12"))


def test_two_wrong_neighbours_do_not_get_a_sound_station_blamed(compared, members):
    tables = compared(b=scaled(members["b"], "ghi", 0.75, "2014-01", "2015-12"))
    assert blamed(tables) == {"b", "f"}


def test_a_mountain_station_may_be_brighter(compared, members):
    bright = scaled(members["a"], "ghi", 1.15)
    assert blamed(compared(a=bright)) == {"a", "f"}
    high = replace(bright, station=bright.station.model_copy(update={"elevation": 2800}))
    assert blamed(compared(a=high)) == {"f"}


def test_one_season_may_be_weather(compared, members):
    [brief] = found(compared(a=scaled(members["a"], "ghi", 1.2, "2018-12", "2019-03")), "a")
    assert brief.severity == "info" and "kind: note" in brief.suggestion


def test_a_change_that_all_share_is_told_once(compared, members):
    tables = compared(**{id_: scaled(members[id_], "ghi", 1.12, "2017-07") for id_ in "abcdef"})
    [shared] = found(tables, None)
    assert blamed(tables) == {"f"}
    assert "2017-04" <= period(shared)[0] <= "2017-10"
    assert percent(shared) == pytest.approx(12, abs=2) and pd.isna(shared.suggestion)


def test_two_stations_cannot_tell_which_is_wrong(compared):
    assert compared(**dict.fromkeys("bcdeg"))["findings"].empty
    assert blamed(compared(**dict.fromkeys("cdeg"))) == {"f"}


def test_a_logged_change_of_instrument_is_no_longer_warned_of(compared, members):
    """Half the change lies on each side of the neighbours' level, so neither is shown wrong."""
    changed = scaled(scaled(members["a"], "ghi", 0.955), "ghi", 1.1, "2017-01")
    [step] = found(compared(a=changed), "a")
    assert step.severity == "warning"
    assert step.suggestion == "- {from: 2017-01-01, kind: instrument-change, channels: [ghi]}"
    settings = changed.station.model_dump(by_alias=True, exclude_unset=True)
    logged = Station.model_validate(settings | {"events": yaml.safe_load(step.suggestion)})
    [step] = found(compared(a=replace(changed, station=logged)), "a")
    assert step.severity == "info" and pd.isna(step.suggestion)
