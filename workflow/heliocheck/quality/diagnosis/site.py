"""Coordinates under whose sun the data are impossible, while another site's sun explains them.

The seasons tell the latitude: the clearest days of every month reach about the same share of what
the sun offers. Dawn and dusk tell it too, and the longitude.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, ratio
from heliocheck.channels import describe
from heliocheck.physics import daily
from heliocheck.physics.sun import interval_sun
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.diagnosis.sky import by_day_and_hour
from heliocheck.quality.findings import Finding, Plot
from heliocheck.wording import percent

# The plausible share of the extraterrestrial radiation or the day's length: on a month's clearest
# day, and in a month's mean. No sunshine is too little, as some climates have next to none.
_PLAUSIBLE = {"ghi": ((0.35, 0.88), (0.15, 0.82)), "sunshine": ((0.0, 1.06), (0.0, 1.0))}
_TWILIGHT = 0.5  # MJ/m² or hours, added to both sides of a share so that polar nights fit
_FEWEST_DAYS = 15  # for a month to have a clear one
_FEWEST_IMPLAUSIBLE_MONTHS = 2
_OTHER_FAULTS = 0.2  # the share of those that may remain at the right latitude
_EVENER = 0.6  # the right latitude leaves at most this much of the seasons' swing
_AS_EVEN = 0.08  # by which a slip of the pen may leave more swing than the best latitude
_LATITUDES = np.arange(-80, 81, 2.5)
_MONTHS_FOR_ANY_LATITUDE = 10  # with fewer, some latitude fits any fault

# Shares of a day's light that come at night, or fail to come by day.
_WRONG_DAYLIGHT, _RIGHT_DAYLIGHT = 0.04, 0.01
_DARK = 0.004  # of the day's brightest hour
_LIT_W_M2 = 50.0
_DAYS_SAMPLED = 200
_FEWEST_DAYS_OF_HOURS = 3
_ZONE_WIDTH_DEG = 35.0  # few places lie further from their time zone's meridian


@dataclass(frozen=True)
class _Slip:
    latitude: float
    longitude: float
    cause: str


def _slips(case: Case) -> list[_Slip]:
    latitude, longitude = case.evidence.station.latitude, case.evidence.station.longitude
    slips = [
        _Slip(-latitude, longitude, "the latitude has the wrong sign (north is positive)"),
        _Slip(longitude, latitude, "latitude and longitude are swapped"),
        _Slip(latitude, -longitude, "the longitude has the wrong sign (east is positive)"),
    ]
    return [slip for slip in slips if abs(slip.latitude) <= 90]


class _Seasons:
    """Each calendar month's clearest day, or its mean where the rows are longer."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._rows: dict[str, pd.DataFrame] = {}
        self._bounds: dict[str, tuple[float, float]] = {}
        calendar = case.calendar
        for name in (name for name in _PLAUSIBLE if name in case.days):
            rows = pd.DataFrame({"value": case.days[name], "month": calendar.month_index}).dropna()
            rows = rows[(rows.value > 0) | (name == "sunshine")]  # a dead pyranometer tells nothing
            rows = rows[rows.groupby("month").value.transform("size") >= _FEWEST_DAYS]
            if len(rows):
                rows = rows.loc[rows.groupby("month").value.idxmax()]
                self._rows[name] = rows.assign(month=calendar.month[rows.month])
                self._bounds[name] = _PLAUSIBLE[name][
                    bool(np.median(case.period_days[rows.index]) > 1)
                ]

    def shares(self, latitude: float) -> dict[str, pd.Series]:
        """The median over the years, which a fault in some of them does not move."""
        calendar, shares = self._case.calendar, {}
        for name, rows in self._rows.items():
            sun = (latitude, calendar.declination_deg[rows.index])
            offered = (
                daily.day_length_h(*sun)
                if name == "sunshine"
                else daily.extraterrestrial_mj_m2(*sun, calendar.normal_w_m2[rows.index])
            )
            twilight = _TWILIGHT * np.mean(self._bounds[name])
            share = (rows.value + twilight) / (offered + _TWILIGHT)
            shares[name] = share.groupby(rows.month).median()
        return shares

    def implausible_months(self, latitude: float) -> int:
        shares = self.shares(latitude).items()
        return len(
            {m for name, own in shares for m in own.index[~own.between(*self._bounds[name])]}
        )

    def swing(self, latitude: float) -> float:
        """It does not depend on the unit, so a wrong one cannot pass for a wrong site."""
        share = next(iter(self.shares(latitude).values()))  # global's, if there is one
        return float(np.log(share).std(ddof=0))

    @property
    def months(self) -> int:
        return max((rows.month.nunique() for rows in self._rows.values()), default=0)


def wrong_site(case: Case) -> Iterator[Finding]:
    if found := _by_seasons(case) or _by_daylight(case):
        yield found


def _by_seasons(case: Case) -> Finding | None:
    seasons, declared = _Seasons(case), case.evidence.station.latitude
    months = seasons.implausible_months(declared)
    if months < _FEWEST_IMPLAUSIBLE_MONTHS:
        return None

    def fits(latitude: float) -> bool:
        evener = seasons.swing(latitude) < _EVENER * seasons.swing(declared)
        return evener and seasons.implausible_months(latitude) <= _OTHER_FAULTS * months

    slips = [slip for slip in _slips(case) if fits(slip.latitude)]
    latitudes = list(filter(fits, _LATITUDES.tolist()))
    least = min(map(seasons.swing, latitudes), default=np.inf)
    slips = [slip for slip in slips if seasons.swing(slip.latitude) < least + _AS_EVEN]
    if not slips and not (latitudes and seasons.months >= _MONTHS_FOR_ANY_LATITUDE):
        return None
    best = slips[0].latitude if slips else min(latitudes, key=seasons.swing)
    name, share = next(iter(seasons.shares(declared).items()))
    curves = {"as declared": share, f"at latitude {best:g}": seasons.shares(best)[name]}
    return _finding(
        case,
        slips,
        f"Their seasons suit a latitude near {best:.0f}°.",
        f"At the declared latitude {months} months of the year are brighter or darker than any "
        f"weather makes them. At {best:g}°, {seasons.implausible_months(best)} are.",
        Plot(
            share.index.to_numpy(),
            {label: curve.to_numpy() for label, curve in curves.items()},
            f"{describe(name).capitalize()} ÷\nwhat the sun offers",
            "Month",
        ),
    )


def _by_daylight(case: Case) -> Finding | None:
    station, sky = case.evidence.station, case.hourly
    if sky is None or not sky.has("ghi"):
        return None
    lit = np.flatnonzero(np.fmax.reduce(sky["ghi"], axis=1) > _LIT_W_M2)
    if len(lit) < _FEWEST_DAYS_OF_HOURS:
        return None
    lit = lit[:: len(lit) // _DAYS_SAMPLED + 1]
    hours = case.evidence.hours.assign(
        start=lambda own: own.start_utc.astype("datetime64[s]").astype(int)
    )
    start = by_day_and_hour(hours, "start", case.calendar)[lit].astype("datetime64[s]")

    def misfit(latitude: float, longitude: float) -> float:
        sun = interval_sun(start.ravel(), start.ravel() + 3600, latitude, longitude)
        return _misplaced_light(sky["ghi"][lit], sun.horizontal_w_m2.reshape(start.shape))

    def from_meridian(longitude: float) -> float:
        return abs((longitude - station.utc_offset_s / 240 + 180) % 360 - 180)

    declared = misfit(station.latitude, station.longitude)
    if declared < _WRONG_DAYLIGHT:
        return None
    # Another longitude does just what a wrong clock does, so the time zone must bear it out.
    slips = [
        slip
        for slip in _slips(case)
        if slip.longitude == station.longitude
        or from_meridian(slip.longitude) < _ZONE_WIDTH_DEG < from_meridian(station.longitude)
        if misfit(slip.latitude, slip.longitude) < _RIGHT_DAYLIGHT
    ]
    evidence = (
        f"At the declared site {percent(min(declared, 1))} of the daylight comes at night or "
        f"fails to come by day. At the corrected one under {percent(_RIGHT_DAYLIGHT)} does."
    )
    return _finding(case, slips, "", evidence, None) if slips else None


def _misplaced_light(ghi: Floats, extraterrestrial: Floats) -> float:
    """On the median day."""
    light = ghi - np.fmin(np.fmin.reduce(ghi, axis=1, keepdims=True), _LIT_W_M2)
    dark = ghi <= _DARK * np.fmax.reduce(ghi, axis=1, keepdims=True)
    at_night = ratio(
        np.nansum(light * (extraterrestrial == 0), axis=1), np.nansum(light, axis=1), 0.0
    )
    by_day = ratio((extraterrestrial * dark).sum(axis=1), extraterrestrial.sum(axis=1), 0.0)
    return float(np.median(at_night + by_day))


def _finding(
    case: Case, slips: list[_Slip], otherwise: str, evidence: str, plot: Plot | None
) -> Finding:
    station = case.evidence.station
    cause = f"They fit if {', or if '.join(slip.cause for slip in slips)}." if slips else otherwise
    # Of two slips that fit, neither is known to be the right one.
    lines = [f"latitude: {slip.latitude}\nlongitude: {slip.longitude}" for slip in slips]
    return Finding(
        "site",
        tuple(case.days),
        *case.dates((0, len(case.calendar) - 1)),
        "error",
        f"The data do not fit the sun at latitude {station.latitude:g} and longitude "
        f"{station.longitude:g}. {cause} Check both in station.yaml, and `utc_offset`.",
        "invalid",
        evidence,
        lines[0] if len(lines) == 1 else None,
        plot,
    )
