"""Check each channel's unit against what the sun can deliver, or find it that way."""

from dataclasses import replace

import numpy as np

from heliocheck.adding.brightness import Sample, sample_of
from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.guess_channels import BY_FORMAT
from heliocheck.adding.guess_direct import tell_normal_from_horizontal
from heliocheck.adding.propose import has_values
from heliocheck.adding.request import Request
from heliocheck.adding.vocabulary import has_day_length
from heliocheck.channels import (
    CONVERTED_UNITS,
    DAYLIGHT_MEAN,
    HOURS_AND_MINUTES,
    SECONDS_PER_DAY,
    STATE_CHANNELS,
    UNITS,
    Quantity,
    in_channel_order,
    quantity_of,
    unit_of,
)
from heliocheck.errors import HeliocheckError
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.settings.station import Station
from heliocheck.unit_names import standard_unit_name

# Units that are guessed at, in order of preference. Scaled ones like 0.1MJ/m2 must be stated.
_USUAL = {
    Quantity.RADIATION: "W/m2 MJ/m2 kWh/m2 J/cm2 kJ/m2 Wh/m2 kW/m2 J/m2 cal/cm2",
    Quantity.SUNSHINE: "h min s 0.1h",
    Quantity.RATIO: "1 %",
}
_WEEK_S = 7 * SECONDS_PER_DAY  # hardly ever so dull that kJ/m² in an hour look like W/m²
_MANY_DECIMALS = 20
_BRIGHTEST_HOUR = 0.9  # of the extraterrestrial


def find_hours_and_minutes(draft: Draft, files: list[FileRows]) -> bool:
    """True if sunshine is now known to be written 8.30 for eight and a half hours."""
    given = draft.channels.get("sunshine")
    if given is None or given.why_unit == GIVEN or given.unit not in (None, "h"):
        return False
    values = np.concatenate(
        [r.columns["sunshine"].values for r in files if "sunshine" in r.columns]
    )
    hundredths = np.round(values[values > 0] % 1 * 100, 4)
    hundredths = hundredths[hundredths > 0]
    # Decimals stay under .60 in three cases of five. Halves, and short rows' sums, always do.
    if len(hundredths) < _MANY_DECIMALS or hundredths.max() >= 60 or np.nanmax(values) < 1:
        return False
    if len(np.unique(hundredths)) < 3 or (hundredths % 1).any():
        return False
    given.unit = HOURS_AND_MINUTES
    given.why_unit = f"none of {len(hundredths):,} decimals reaches .60, so they are minutes"
    return True


def settle_units(draft: Draft, readings: list[Reading], station: Station, request: Request) -> None:
    for channel in in_channel_order(draft.channels):
        given = draft.channels[channel]
        sample = None if channel in STATE_CHANNELS else sample_of(channel, readings, station)
        if sample is None:
            if not given.unit:
                _without_the_sun(draft, channel, readings, request)
            continue
        sample = replace(sample, only_sums="running_total" in given.keys)
        if given.why_unit != GIVEN and not (given.unit and sample.allows(given.unit)):
            _check_hemisphere(draft, sample, readings, station)
        if given.unit:
            _check(draft, sample, given, request)
        else:
            _guess(draft, sample, given, request, _sun_shone(readings))
    if "dni" in draft.channels and draft.channels["dni"].normal_or_horizontal:
        tell_normal_from_horizontal(draft, readings, station, request)


def _check_hemisphere(
    draft: Draft, sample: Sample, readings: list[Reading], station: Station
) -> None:
    """No unit mends seasons that are the wrong way round, so none must be offered."""
    mirrored = station.model_copy(update={"latitude": -station.latitude})
    other = sample_of(sample.channel, readings, mirrored) if sample.channel == "ghi" else None
    if other and sample.seasonal_spread > 2 * other.seasonal_spread:
        raise HeliocheckError(
            f"{draft.paths[0]}: '{draft.channels[sample.channel].column}' has the seasons of the "
            "other hemisphere. Check --lat: north is positive."
        )


def _check(draft: Draft, sample: Sample, given: ChannelDraft, request: Request) -> None:
    unit = standard_unit_name(sample.channel, given.unit or "") or ""
    daily_mean = standard_unit_name(sample.channel, f"{unit}/day")
    by_daylight = sample.over_daylight() if unit == "W/m2" and given.why_unit != GIVEN else None
    by_daylight = (
        by_daylight if by_daylight and by_daylight.fits(unit) and not sample.fits(unit) else None
    )
    if by_daylight and has_day_length(draft.header):
        why = f"the file has the day's length, and as a mean over it {by_daylight.evidence(unit)}"
        given.unit, given.why_unit, draft.writes_channels = DAYLIGHT_MEAN, why, True
    elif sample.allows(unit):
        given.unit, given.why_unit = unit, f"{given.why_unit}; {sample.evidence(unit)}"
    elif given.why_unit == GIVEN or _is_one_faulty_sensor(draft, sample):
        doubt = f"with {sample.channel} in {unit}, {sample.evidence(unit)}."
        draft.misfits.append((sample.channel, doubt))
    elif daily_mean and sample.step_s > 2 * SECONDS_PER_DAY and sample.fits(daily_mean):
        why = f"{given.why_unit}, but as a daily mean; {sample.evidence(daily_mean)}"
        given.unit, given.why_unit, draft.writes_channels = daily_mean, why, True
    else:
        problem = f"the file gives '{given.column}' in {unit}, but then {sample.evidence(unit)}."
        if by_daylight:
            problem += " It would fit as a mean over the hours of daylight."
            _ask(draft, sample.channel, problem, [DAYLIGHT_MEAN], request)
        else:
            overlap = unit_of(sample.channel, unit).summed and sample.brightest(unit) > 1
            problem += " They may be overlapping sums, which cannot be read." * overlap
            problem += " That unit or the site may be wrong. Check --lat and --lon."
            _ask(draft, sample.channel, problem, _fitting(sample) or _scaled(sample), request)


def _is_one_faulty_sensor(draft: Draft, sample: Sample) -> bool:
    """A provider's unit is not in doubt, and a sensor that reads next to nothing stops no other."""
    given = draft.channels[sample.channel]
    others = set(draft.channels) - {sample.channel, *STATE_CHANNELS}
    dim = sample.brightest(given.unit or "") < sample.usual[0]
    return given.why_unit == BY_FORMAT and bool(others) and dim


def _guess(
    draft: Draft, sample: Sample, given: ChannelDraft, request: Request, sunny: bool
) -> None:
    quantity = quantity_of(sample.channel)
    ghi = draft.channels.get("ghi")
    like_ghi = ghi and ghi.unit and (not sample.only_sums or unit_of("ghi", ghi.unit).summed)
    if quantity is Quantity.RADIATION and like_ghi and ghi and ghi.unit and sample.allows(ghi.unit):
        given.unit, given.why_unit = ghi.unit, f"as for ghi; {sample.evidence(ghi.unit)}"
        return
    fitting = _fitting(sample)
    irradiance = quantity is Quantity.RADIATION and sample.step_s < SECONDS_PER_DAY
    if irradiance and "W/m2" in fitting and not sunny and _could_be_dull_kj(sample):
        problem = f"'{given.column}' may be bright days in W/m2 or dull ones in kJ/m2."
        _ask(draft, sample.channel, problem, ["W/m2", "kJ/m2"], request)
    elif fitting and _could_be_percent(sample, fitting[0]):
        problem = (
            f"'{given.column}' never exceeds 100. If it is a percentage, start again with "
            f"--channel sunshine_fraction={given.column} --unit sunshine_fraction=%."
        )
        _ask(draft, sample.channel, problem, fitting, request)
    elif irradiance and "W/m2" in fitting:
        others = f" ({', '.join(fitting[1:])} would fit too)" if fitting[1:] else ""
        given.unit, given.why_unit = "W/m2", f"a guess: {sample.evidence('W/m2')}{others}"
    # A few dull days in one unit look like bright ones in another.
    elif len(fitting) == 1 and (sample.long_record or not _dull_rivals(sample, fitting[0])):
        given.unit = fitting[0]
        given.why_unit = f"the only unit that fits; {sample.evidence(fitting[0])}"
    else:
        problem = f"neither the header nor the sun settles the unit of '{given.column}'."
        dull = [] if sample.long_record else list(filter(sample.allows, _candidates(sample)))
        _ask(draft, sample.channel, problem, fitting + dull or _scaled(sample), request)


def _scaled(sample: Sample) -> list[str]:
    """The units that are never guessed, such as 0.1MJ/m2 or an hour's cal/cm2, where they fit."""
    units = UNITS[quantity_of(sample.channel)]
    rare = [unit for unit in units if unit[0] == "0" or unit == "cal/cm2"]
    return [unit for unit in rare if "/day" not in unit and sample.fits(unit)]


def _sun_shone(readings: list[Reading]) -> bool:
    """Whether a recorder of sunshine or direct radiation shows that the days were not all dull."""
    return any(
        (column.values > max(0.3 * np.nanmax(column.values, initial=0), floor)).mean() > 0.1
        for reading in readings
        for channel, floor in (("sunshine", 0), ("dni", 100), ("bhi", 100))
        if (column := reading.columns.get(channel)) and column.values.size
    )


def _could_be_dull_kj(sample: Sample) -> bool:
    if sample.step_s < 1800 or sample.brightest("kJ/m2") < sample.usual[0] / 5:
        return False
    return sample.covered_s < _WEEK_S or sample.brightest("W/m2") > _BRIGHTEST_HOUR


def _could_be_percent(sample: Sample, unit: str) -> bool:
    """Percentages look like tenths of an hour in a day, and like hours in a month."""
    return (
        sample.channel == "sunshine"
        and sample.step_s >= SECONDS_PER_DAY
        and unit in ("h", "0.1h")
        and 24 < sample.values.max() <= 100
    )


def _candidates(sample: Sample) -> list[str]:
    """The usual units, less those that mean the same at this step."""
    usual = _USUAL[quantity_of(sample.channel)].split()
    if sample.step_s > 2 * SECONDS_PER_DAY:
        usual += [
            f"{unit}/day" for unit in usual if unit == "h" or ("m2" in unit and "W/" not in unit)
        ]
    elif sample.step_s < SECONDS_PER_DAY:
        usual = sorted(
            (unit for unit in usual if unit != "cal/cm2"), key=lambda unit: "W/" not in unit
        )
    by_size: dict[str, str] = {}
    for unit in (
        one for one in usual if unit_of(sample.channel, one).summed or not sample.only_sums
    ):
        size = unit_of(sample.channel, unit).in_base(np.ones(1), np.array([sample.step_s]))
        by_size.setdefault(f"{size[0]:.3g}", unit)
    return list(by_size.values())


def _fitting(sample: Sample) -> list[str]:
    return [unit for unit in _candidates(sample) if sample.fits(unit)]


def _dull_rivals(sample: Sample, unit: str) -> bool:
    """Whether a more usual unit would make the rows overcast but not impossible."""
    candidates = _candidates(sample)
    return any(
        sample.usual[0] / 4 <= sample.brightest(rival) < sample.usual[0]
        for rival in candidates[: candidates.index(unit)]
    )


def _without_the_sun(draft: Draft, channel: str, readings: list[Reading], request: Request) -> None:
    given = draft.channels[channel]
    values = np.concatenate([r.columns[channel].values for r in readings if channel in r.columns])
    empty = not has_values(channel, readings)
    if channel == "albedo" and not empty:
        given.unit = "%" if np.nanmedian(values) > 1.5 else "1"
        given.why_unit = f"the median is {np.nanmedian(values):.3g}"
    elif given.why_column != GIVEN and (empty or channel in STATE_CHANNELS):
        del draft.channels[channel]  # and so it is named among the columns that are not read
    else:
        problem = f"the header gives no unit for '{given.column}'."
        _ask(
            draft,
            channel,
            problem,
            [u for u in UNITS[quantity_of(channel)] if u not in CONVERTED_UNITS],
            request,
        )


def _ask(draft: Draft, channel: str, problem: str, units: list[str], request: Request) -> None:
    given = draft.channels[channel]
    if (why := given.why.get("running_total")) and why != GIVEN:
        problem += (
            f" '{given.column}' was taken for a running total, as {why}. If each row holds its own "
            f"value, give --running-total {channel}=none."
        )
    if not units:
        raise HeliocheckError(
            f"{draft.paths[0]}: {problem} No usual unit fits the sun, so it may be another "
            f"quantity. Name another column with --channel {channel}=COLUMN, or leave it out "
            f"with --channel {channel}=none."
        )
    answer = request.ask(
        f"{draft.paths[0]}: {problem}", f"--unit {channel}=UNIT", dict.fromkeys(units)
    )
    answer = answer.removeprefix(f"{channel}=")
    given.unit, given.why_unit = standard_unit_name(channel, answer) or answer, GIVEN
    draft.writes_channels = True
    draft.source()  # refuses a wrong answer
