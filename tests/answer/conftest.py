"""One published project of SYNTHETIC stations of every kind, drawn at random from fixed seeds."""

import numpy as np
import pandas as pd
import pytest

import synthetic
import synthetic_days
import synthetic_network
from product_tools import only_product, with_product
from workbench import Workbench

SEEDS = (1, 2)
PAGES = ["three-sensors-1", "sunshine-1", "adapted-1", "doubted"]


def _site(random):
    """A latitude in either hemisphere, and planes that nothing measures."""
    latitude = round(random.uniform(15, 58) * random.choice([-1, 1]), 2)
    angles = {
        "level": (0, 180),
        "on-grid": (5 * random.integers(1, 19), 90 * random.integers(0, 4)),
        "near-best": (round(0.8 * abs(latitude), 1), 180.5 if latitude > 0 else 0.5),
        "any": (round(random.uniform(0, 150), 1), round(random.uniform(0, 360), 1)),
    }
    planes = {name: {"tilt": float(t), "azimuth": float(a)} for name, (t, a) in angles.items()}
    return {"latitude": float(latitude), "planes": planes}


def _with_gaps(frame, column, random, rows_a_day=1):
    """Loses scattered rows, three whole days, and most of one month."""
    lost = random.random(len(frame)) < 0.01
    for days in (3, 17):
        first = random.integers(0, len(frame) // rows_a_day - days) * rows_a_day
        lost[first : first + days * rows_a_day] = True
    return frame.assign(**{column: frame[column].mask(lost)})


def _hours(site, seed):
    hours = synthetic.weather("2021-01-01", "2021-12-31", latitude=site["latitude"], seed=seed)
    return hours.drop(columns=["sunshine", "gti_south60"])


def _diffuse(hours, latitude):
    """What the invented global and direct leave, by the sun at mid-hour."""
    import pvlib

    middle = pd.DatetimeIndex(hours.stamp - pd.Timedelta("9h30min"), tz="UTC")
    zenith = pvlib.solarposition.ephemeris(middle, latitude, synthetic.LONGITUDE).zenith
    return (hours.ghi - hours.dni * np.cos(np.radians(zenith.to_numpy())).clip(0)).clip(0)


def _add_hourly_stations(bench, seed, random):
    site = _site(random)
    hours = _hours(site, seed)
    hours["dhi"] = _diffuse(hours, site["latitude"])
    low_direct = hours.assign(dni=hours.dni * (0.95 if seed == 1 else 1.04))
    gappy = _with_gaps(_with_gaps(low_direct, "ghi", random, 24), "dhi", random, 24)
    three = synthetic.settings(["ghi", "dni", "dhi"], **site)
    bench.add(f"three-sensors-{seed}", three, {"data.csv": gappy if seed > 1 else low_direct})
    channels = ["ghi", "dni"] if seed == 1 else ["ghi"]
    two = _with_gaps(hours, "ghi", random, 24)
    bench.add(f"hourly-{seed}", synthetic.settings(channels, **site), {"data.csv": two})

    of_product = ["ghi", "dhi"] if seed == 1 else ["ghi"]
    product = hours.assign(ghi=1.08 * hours.ghi, dhi=1.15 * hours.dhi.clip(upper=0.9 * hours.ghi))
    bench.add(f"product-{seed}", only_product(three, of_product), {"sat.csv": product})
    measured = hours.assign(ghi=hours.ghi.mask(hours.stamp.dt.month.isin([4, 8, 9])))
    adapted = with_product(three, of_product)
    adapted["sources"][0] = synthetic.settings(["ghi"])["sources"][0]
    bench.add(f"adapted-{seed}", adapted, {"data.csv": measured, "sat.csv": product})


def _add_daily_stations(bench, seed, random):
    site = _site(random)
    days = synthetic_days.weather("2001-01-01", "2004-12-31", site["latitude"])
    days["snow_depth"] = random.choice([0, 0, 1, 20], len(days)) * (days.day.dt.month <= 2)
    days["ghi"] = days.ghi.mask(days.day.dt.year == 2004)
    gappy = _with_gaps(_with_gaps(days, "ghi", random), "sunshine", random)
    months = days.groupby(days.day.dt.strftime("%Y-%m"))[["ghi"]].sum(min_count=1).reset_index()
    kinds = {"daily": gappy, "sunshine": gappy.drop(columns="ghi"), "monthly": months.dropna()}
    kinds["three-days"] = days[["day", "ghi"]][100:103]
    for kind, frame in kinds.items():
        bench.add(f"{kind}-{seed}", synthetic_days.settings(frame, **site), {"data.csv": frame})


def _add_network(bench, random):
    """`doubted` reads 25 % low for two years, and `unmeasured` has no pyranometer."""
    months, planes = synthetic_network.months(), _site(random)["planes"]
    names = {"f": "doubted", "g": "unmeasured"}
    for site in synthetic_network.SITES[2:].itertuples():
        frame = months[months.station == site.station].drop(columns="station")
        if site.station == "f":
            frame.loc[frame.month.between("2014", "2016"), "ghi"] *= 0.75
        if site.station == "g":
            frame = frame.drop(columns="ghi")
        place = {"latitude": site.latitude, "longitude": site.longitude, "synthetic": False}
        settings = synthetic_days.settings(frame, **place, planes=planes)
        bench.add(names.get(site.station, site.station), settings, {"data.csv": frame})


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp("answer"))
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        _add_hourly_stations(bench, seed, random)
        _add_daily_stations(bench, seed, random)
    _add_network(bench, np.random.default_rng(0))
    # Few of the recommended methods are among these, and one of them has other coefficients.
    chains = ["local", "neighbours", "rietveld", "isotropic", "liu-jordan+klein"]
    methods = {"chains": chains, "coefficients": {"rietveld": {"a": 0.2}}}
    bench.configure(methods=methods, report={"pages": PAGES})
    finished = bench.command("run")
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return bench
