"""A SYNTHETIC station of daily sunshine and global, with pvlib's sun instead of heliocheck's."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

UNITS = {"sunshine": "h", "ghi": "MJ/m2", "cloud": "1", "snow_depth": "cm", "gti_south60": "MJ/m2"}


@cache
def _orbit(days):
    """Declination in radians and distance in AU. Many tests ask for the same days."""
    noon = pd.DatetimeIndex(np.frombuffer(days, "datetime64[s]"), tz="UTC") + pd.Timedelta(hours=12)
    at_the_pole = pvlib.solarposition.spa_python(noon, 90, 0)
    distance = pvlib.solarposition.nrel_earthsun_distance(noon)
    return np.radians(at_the_pole.elevation.to_numpy()), distance.to_numpy()


def sun(days, latitude):
    """Extraterrestrial MJ/m² and day length in hours (FAO-56, Eqs. 21, 25 and 34)."""
    delta, distance = _orbit(np.asarray(pd.DatetimeIndex(days), "datetime64[s]").tobytes())
    phi = np.radians(latitude)
    sunset = np.arccos(np.clip(-np.tan(phi) * np.tan(delta), -1, 1))
    course = sunset * np.sin(phi) * np.sin(delta) + np.cos(phi) * np.cos(delta) * np.sin(sunset)
    return 1440 / np.pi * 0.082 / distance**2 * course, 24 / np.pi * sunset


def weather(first_day, last_day, latitude=40.0, curvature=0.25):
    """K = 0.18 + 0.55 s + curvature (√s − s), with noise by the day and by the month."""
    days = pd.date_range(first_day, last_day)
    random = np.random.default_rng(7)
    month = pd.factorize(days.to_period("M"))[0]
    extraterrestrial, day_length = sun(days, latitude)
    mood = random.uniform(0.6, 1.8, month[-1] + 1)[month]
    fraction = 0.93 * random.beta(mood, 1.2)
    clearness = 0.18 + 0.55 * fraction + curvature * (np.sqrt(fraction) - fraction)
    noise = random.normal(0, 0.02, len(days)) + random.normal(0, 0.004, month[-1] + 1)[month]
    return pd.DataFrame(
        {
            "day": days,
            "sunshine": fraction * day_length,
            "ghi": (clearness + noise) * extraterrestrial,
        }
    )


def settings(frame, **changes):
    """station.yaml for `frame`, saved as data.csv. Its time columns are those without a unit."""
    source = {
        "files": ["data.csv"],
        "format": "table",
        "time": {"column": [name for name in frame if name not in UNITS]},
        "channels": {
            name: {"column": name, "unit": UNITS[name]} for name in frame if name in UNITS
        },
    }
    place = {"synthetic": True, "latitude": 40.0, "longitude": 0.0, "utc_offset": 0}
    return place | {"sources": [source]} | changes


def run(bench, frame, station_id="s", until="score", **changes):
    bench.add(station_id, settings(frame, **changes), {"data.csv": frame})
    return bench.run(station_id, until)
