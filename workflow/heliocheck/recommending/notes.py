"""What a channel's recommended values rest on, in sentences."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Mask
from heliocheck.channels import plane_of
from heliocheck.evidence import track_records as tasks
from heliocheck.evidence.track_records import Task
from heliocheck.methods.steps import STEPS
from heliocheck.recommending import series
from heliocheck.recommending.answer import Answer
from heliocheck.recommending.series import MonthlySeries
from heliocheck.settings.source import ADAPTED
from heliocheck.transposition.surface import Surface

_MOST_METHODS = 3
_FEWEST_GROUPS = 5  # below this, the evidence is called thin
_LATITUDE_MARGIN_DEG, _HEIGHT_MARGIN_M, _SUN_MARGIN_DEG = 5, 500, 2
_SNOW_MATTERS = 1.1  # times the interval's lower part
_SNOW = (
    "Snow is not known here and is left out of the values, so the interval reaches further up in "
    "winter. Twelve albedos, or the snow depth, would narrow it."
)
BASIS, OUTSIDE = "basis", "outside"


def notes_on(answer: Answer, channel: str, values: MonthlySeries) -> Iterator[tuple[str, str]]:
    """The kind and the statement of each note on one channel's recommended values."""
    yield BASIS, _methods(values, answer.station.synthetic)
    fitted = np.array(
        [str(method) == series.LOCAL or str(method).endswith(ADAPTED) for method in values.method]
    )
    if (values.origin[values.known] == series.MEASURED).any():
        percent = answer.station.uncertainty_percent(channel)
        yield BASIS, f"The instrument is taken to be good to {percent:g} %."
    if (values.known & fitted).any():
        yield BASIS, "Fitted months have the errors of months that were left out of the fit."
    estimated = values.known & ~values.is_observed & ~fitted
    yield from _notes_on_estimates(
        answer, estimated, _kind_of(channel), _faces_down(answer, channel)
    )
    yield from _changed_coefficients(answer, values.method[estimated])
    if (values.above > _SNOW_MATTERS * values.below)[values.known].any():
        yield BASIS, _SNOW


def notes_on_any_plane(answer: Answer, months: Mask) -> Iterator[tuple[str, str]]:
    """The same for a surface that design tries, in these months."""
    yield from _notes_on_estimates(answer, months, "a plane")
    yield from _changed_coefficients(answer, answer.on_level.method[months])
    if answer.unrecorded_snow[months].any():
        yield BASIS, _SNOW


def _changed_coefficients(answer: Answer, methods: np.ndarray) -> Iterator[tuple[str, str]]:
    steps = {step for method in set(methods) for step in method.split("+")}
    changed = [
        step
        for step, given in answer.candidates.methods.coefficients.items()
        if step in steps and not given.items() <= STEPS[step].coefficients.items()
    ]
    if changed:
        yield (
            OUTSIDE,
            f"config.yaml changes the coefficients of {wording.listed(changed)}. The values use "
            "yours, but the interval was found with the published ones and may not hold.",
        )


def _kind_of(channel: str) -> str:
    return "a plane" if plane_of(channel) else {"ghi": "global", "dhi": "diffuse"}[channel]


def _faces_down(answer: Answer, channel: str) -> bool:
    plane = answer.candidates.estimator.plane(channel)
    return plane is not None and Surface.of(plane).faces_downwards


def _methods(own: MonthlySeries, synthetic: bool) -> str:
    observed = {
        series.MEASURED: "invented" if synthetic else "measured",
        series.DERIVED: f"derived from other {'invented' if synthetic else 'measured'} channels",
    }
    counts = Counter(own.method[own.known]).most_common()
    parts = [
        f"{count} " * (len(counts) > 1) + observed.get(method, f"estimated by {method}")
        for method, count in counts[:_MOST_METHODS]
    ]
    if others := sum(count for _, count in counts[_MOST_METHODS:]):
        parts.append(f"{others} by other methods")
    months = wording.count(int(own.known.sum()), "month")
    text = f"It rests on {months}{':' if len(counts) > 1 else ','} {wording.listed(parts)}."
    if provisional := int((own.known & own.provisional).sum()):
        text += f" Gaps or doubts widen the interval of {provisional} of them."
    return text


def _notes_on_estimates(
    answer: Answer, months: Mask, kind: str, faces_down: bool = False
) -> Iterator[tuple[str, str]]:
    """For the months in which global, diffuse or a plane is neither measured nor fitted."""
    if (answer.ghi.origin[months] == series.NEIGHBOURS).any():
        yield BASIS, "Global from the neighbours has the errors of that method at their stations."
    used = {task: own for task, own in _tasks(answer, months, kind) if own.any()}
    if not used:
        return
    parts = []
    for task in used:
        past = answer.evidence[task]
        counts = f"{wording.count(past.months, 'month')} at {wording.count(past.sites, 'station')}"
        parts.append(f"{task.estimate} from {task.input} ({counts})")
    thin = [task.estimate for task in used if answer.evidence[task].groups < _FEWEST_GROUPS]
    yield (
        BASIS,
        f"The interval comes from errors found elsewhere, in estimating {wording.listed(parts)}."
        + f" For {wording.listed(dict.fromkeys(thin))} that is little evidence." * bool(thin),
    )
    beyond = dict.fromkeys(why for task, own in used.items() for why in _beyond(answer, task, own))
    if faces_down:
        beyond["the plane faces downwards"] = None
    if beyond:
        yield (
            OUTSIDE,
            f"The interval may be too narrow, as the site lies outside the experience behind it: "
            f"{wording.listed(beyond)}.",
        )


def _tasks(answer: Answer, months: Mask, kind: str) -> Iterator[tuple[Task, Mask]]:
    ghi = answer.ghi
    raw = np.array([not str(method).endswith(ADAPTED) for method in ghi.method])
    yield tasks.GLOBAL_FROM_SUNSHINE, months & ghi.known & (ghi.origin == series.PUBLISHED)
    of_a_product = (ghi.origin == series.PRODUCT) & raw | ~ghi.known
    yield tasks.GLOBAL_FROM_A_PRODUCT, months & of_a_product
    if kind == "global":
        return
    months, by_month = months & ghi.known, answer.transposed_as[tasks.PLANE_FROM_MONTHS]
    yield tasks.DIFFUSE_FROM_MONTHS, months & by_month & ~answer.diffuse_is_its_own
    if kind == "diffuse":
        yield tasks.DIFFUSE_FROM_HOURS, months & ~by_month
    else:
        yield from ((task, months & chosen) for task, chosen in answer.transposed_as.items())


def _beyond(answer: Answer, task: Task, months: Mask) -> Iterator[str]:
    past, station = answer.evidence[task], answer.station
    lowest, highest = past.latitudes
    if abs(station.latitude) < lowest - _LATITUDE_MARGIN_DEG:
        yield f"for {task.estimate}, no station was nearer the equator than {lowest:.0f}°"
    if abs(station.latitude) > highest + _LATITUDE_MARGIN_DEG:
        yield f"for {task.estimate}, no station was beyond latitude {highest:.0f}°"
    elif (answer.candidates.noon_deg[months] < past.lowest_sun_deg - _SUN_MARGIN_DEG).any():
        yield f"for {task.estimate}, no month had a noon sun below {past.lowest_sun_deg:.0f}°"
    if (station.elevation or 0) > past.highest_m + _HEIGHT_MARGIN_M:
        yield f"for {task.estimate}, no station was above {past.highest_m:,.0f} m"
