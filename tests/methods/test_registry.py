"""Sunshine models, snow, plug-ins and the listings, on a SYNTHETIC daily station."""

import re
from pathlib import Path

import numpy as np
import pytest

import synthetic_days
from heliocheck.errors import HeliocheckError
from heliocheck.methods.catalogue import catalogue
from heliocheck.methods.chain import selected_chains, selected_fits
from heliocheck.methods.ground import daily_albedo
from heliocheck.records.record import judged_records
from heliocheck.settings.methods import Methods

MANUAL = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
PLUGIN = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture
def june():
    return synthetic_days.weather("2021-06-01", "2021-06-30")


def test_the_manual_lists_the_registry():
    rows = [
        f"| `{name}` | {' | '.join(rest)} |".replace("|  |", "| |").replace("|  |", "| |")
        for name, *rest in catalogue(Methods())
    ]
    table = "\n".join(rows)
    assert f"---|\n{table}\n\n" in MANUAL, f"docs/methods.md should list:\n{table}"


def test_sunshine_models_at_half_the_possible_sunshine(bench, june):
    extraterrestrial, day_length = synthetic_days.sun(june.day, 40)
    results = synthetic_days.run(bench, june.assign(sunshine=day_length / 2), elevation=2000)
    estimated = results["estimates"].query("channel == 'ghi'").set_index("method").estimated
    expected = {  # worked by hand for 40° and 2000 m
        "rietveld": 0.49,
        "glover-mcculloch": 0.48215,
        "ogelman": 0.4975,
        "muzathik": 0.48315,
        "splash": 0.5267,
        "wofost": 0.50665,
    }
    clearness = estimated[list(expected)] / extraterrestrial.mean()
    assert clearness.to_dict() == pytest.approx(expected, abs=0.001)


def test_a_method_that_cannot_run_says_what_it_lacks(bench, june):
    notes = (
        synthetic_days.run(bench, june)["methods"].query("not ran").groupby("method").note.first()
    )
    assert notes["splash"] == "lacks the elevation in station.yaml"
    assert notes["erbs"] == notes["carpentras"] == "lacks hourly ghi"


def test_albedo_follows_snow_across_short_gaps_only(bench, june):
    depth = [0, 1.25, 10, np.nan, np.nan, 10, *[np.nan] * 4, 10, *[0] * 19]
    job = synthetic_days.run(bench, june.assign(snow_depth=depth), "s", "gate", albedo="snow").job
    [record] = judged_records(job.product("screen"), job.product("gate"))
    expected = [0.2, 0.45, *[0.7] * 4, *[0.2] * 4, 0.7, *[0.2] * 19]
    assert daily_albedo(job.station, record) == pytest.approx(expected)


def test_fitted_methods_run_by_default_or_by_name():
    assert selected_fits(Methods()) == ["angstrom-fit", "local"]
    assert selected_fits(Methods(chains=("fao56",))) == []
    chosen = Methods(chains=("local", "fao56"))
    assert selected_fits(chosen) == ["local"]
    assert [chain.name for chain in selected_chains(chosen)] == ["fao56"]
    everything = {chain.name for chain in selected_chains(Methods(chains=("all",)))}
    assert {"brl+klucher", "ogelman+liu-jordan+klein"} <= everything


@pytest.mark.parametrize("chain", ["local+liu-jordan", "carpentras+fao56"])
def test_methods_on_their_own_join_no_chain(chain):
    with pytest.raises(HeliocheckError, match="is a method on its own"):
        selected_chains(Methods(chains=(chain,)))


def with_plugin(bench, source, **more):
    (bench.root / "mine.py").write_text(source, encoding="utf-8")
    bench.configure(methods={"plugins": ["mine.py"], **more})


def test_the_manuals_plugin_is_run_chained_and_given_its_coefficients(bench, june):
    chains = ["default", "my-line+liu-jordan"]
    with_plugin(bench, PLUGIN, chains=chains, coefficients={"my-line": {"a": 0.25, "b": 0.5}})
    estimated = synthetic_days.run(bench, june)["estimates"].groupby("method").estimated.first()
    assert estimated["my-line"] == pytest.approx(estimated["fao56"])
    assert 0 < estimated["my-line+liu-jordan"] < estimated["my-line"]
    listing = bench.command("methods").stdout
    for name in ("my-line", "angstrom-fit", "local", "perez"):
        assert re.search(f"^{name} ", listing, re.MULTILINE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("def ", "deff ", r"mine.py, line 4: SyntaxError"),
        ("STEPS", "steps", "define STEPS"),
        ('"my-line"', '"fao56"', "'fao56' is taken"),
        ('"my-line"', '"a+b"', "small letters"),
        ("Stage.GLOBAL", "Stage.GIVEN", "its stage must be"),
        ("source=", 'needs=("ghi",), source=', "`needs` is a tuple of names"),
        ("periods.sunshine_fraction", "periods.sun", r"mine.py, line 5: AttributeError"),
        ("periods.sunshine_fraction", "0.5", "one number for each"),
    ],
)
def test_a_broken_plugin_is_named(bench, june, old, new, message):
    with_plugin(bench, PLUGIN.replace(old, new))
    with pytest.raises(HeliocheckError, match=message):
        synthetic_days.run(bench, june)


def test_a_missing_plugin_is_named():
    with pytest.raises(HeliocheckError, match=r"methods.plugins: cannot read nowhere.py"):
        selected_chains(Methods(plugins=("nowhere.py",)))
