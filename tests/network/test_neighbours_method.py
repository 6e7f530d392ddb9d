"""Global from the neighbours, in a SYNTHETIC network whose true values are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from networks_injected import scaled

from synthetic_network import months


def estimates(tables, station, column="estimated"):
    return tables["estimates"].query("station == @station")[column].to_numpy()


def note(tables, station):
    return tables["methods"].set_index("station").note[station]


def at(member, **settings):
    return replace(member, station=member.station.model_copy(update=settings))


def with_ghi(member, **changes):
    [record] = member.load()
    channels = record.channels | {"ghi": replace(record.channels["ghi"], **changes)}
    return replace(member, load=lambda: [replace(record, channels=channels)])


def test_a_station_without_a_pyranometer_gets_what_one_would_have_read(compared):
    """Its own noise is 1.5 %, and the shared haze of 3 % must be learnt from the others."""
    tables, truth = compared(), months().query("station == 'g'")
    truth = (truth.ghi / pd.PeriodIndex(truth.month, freq="M").days_in_month).to_numpy()
    error = estimates(tables, "g") / truth - 1
    assert abs(error.mean()) < 0.005 and error.std() < 0.02
    inside = (estimates(tables, "g", "low") <= truth) & (truth <= estimates(tables, "g", "high"))
    assert 0.85 <= inside.mean() <= 0.98


def test_scores_are_given_with_and_without_the_faulty_months(compared):
    own = compared()["network_stations"].set_index("station").loc["f"]
    assert own.n - own.n_sound == 24
    # A fifth of the months read a quarter low: √0.2 × 25 % ÷ 0.95.
    assert own.rrmse == pytest.approx(12, abs=1.5) and own.rrmse_sound < 2.5


@pytest.mark.parametrize("change", [(0.5,), (1.3, "2016-01"), (0.97, "2012-01", "2014-06")])
def test_a_stations_own_global_does_not_move_its_estimate(compared, members, change):
    before, after = compared(), compared(a=scaled(members["a"], "ghi", *change))
    np.testing.assert_array_equal(estimates(after, "a"), estimates(before, "a"))
    assert (estimates(after, "b") != estimates(before, "b")).any()


def test_a_faulty_period_stays_out_of_the_others_estimates(compared, members):
    low, lower = (
        estimates(compared(b=scaled(members["b"], "ghi", factor, "2017-01", "2018-12")), "g")
        for factor in (0.85, 0.5)
    )
    np.testing.assert_array_equal(low, lower)


def test_synthetic_and_circular_stations_say_nothing_about_others(compared, members):
    high, without = scaled(members["b"], "ghi", 1.04), estimates(compared(b=None), "g")
    every_day = np.ones_like(high.load()[0].channels["ghi"].computed)
    circular = with_ghi(high, computed=every_day, computed_from="sunshine")
    for other in (at(high, synthetic=True), circular):
        np.testing.assert_allclose(estimates(compared(b=other), "g"), without, rtol=1e-12)
    assert not np.allclose(estimates(compared(b=high), "g"), without, rtol=1e-3)


@pytest.mark.parametrize("north", [0, 0.03])
def test_a_second_folder_for_the_same_station_is_not_its_neighbour(compared, members, north):
    twin = replace(at(members["a"], latitude=46 + north), id="twin")
    near = compared(twin=twin)["network_neighbours"]
    assert set(near[near.station == "a"].neighbour) == set("bcdef")


def test_too_few_or_too_distant_neighbours_give_nothing(compared, members):
    few = compared(**dict.fromkeys("cdef"))
    assert few["estimates"].empty and not few["methods"].ran.any()
    assert note(few, "g").endswith("it has at most 2 such stations")
    far = compared(g=at(members["g"], longitude=17.6, latitude=46.6))
    assert not len(estimates(far, "g")) and len(estimates(far, "a")) == 120
    # 10° of longitude at 46.6° N are 10 × 111.2 km × 0.687.
    assert note(far, "g").endswith("there is none")
    assert compared(within_km=5)["estimates"].empty


def test_months_in_which_too_few_measured_are_left_out_and_counted(compared, members):
    def ended(member):
        [record] = member.load()
        late = record.calendar.day >= np.datetime64("2020-01-01")
        return with_ghi(member, value=np.where(late, np.nan, record.channels["ghi"].value))

    tables = compared(**{id_: ended(members[id_]) for id_ in "abcd"})
    own = tables["estimates"].query("station == 'g'").dropna(subset="estimated")
    assert (len(own), own.year.max()) == (108, 2019)
    assert note(tables, "g").startswith("no estimate for 12 months")


def test_a_site_unlike_its_neighbours_gets_a_wider_interval(compared, members):
    def width(tables):
        return np.median(estimates(tables, "g", "high") / estimates(tables, "g") - 1)

    assert width(compared(g=at(members["g"], elevation=2500))) > 3 * width(compared())
