"""Match the planes that the user gave to a table's columns."""

import re
from collections.abc import Mapping

from heliocheck.adding.draft import Draft
from heliocheck.adding.request import Request
from heliocheck.adding.vocabulary import plane_named
from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import folded, words
from heliocheck.wording import WARNING, option

_SAME_ANGLE_DEG = 3


def match_planes(
    draft: Draft, tilted: list[int], taken: set[int], request: Request
) -> dict[str, tuple[int, str]]:
    """Each plane's column, and why. A name that fits comes before a mere lack of rivals."""
    header = draft.header
    planes = [name for name in request.planes if PLANE_PREFIX + name not in request.columns]
    matched: dict[str, tuple[int, str]] = {}
    for exactly in (True, False):
        for plane in (plane for plane in planes if plane not in matched):
            used = taken | {index for index, _ in matched.values()}
            free = [index for index in tilted if index not in used]
            if exactly:
                named = _by_name_or_angles(header, free, plane, request.planes[plane])
            else:
                own = {word for word in words(plane) if not word.isdecimal()}
                named = [index for index in free if own and own <= _words(header, index)]
            why = "by its name"
            if not (exactly or named) and len(planes) == len(tilted) == 1:
                named, why = free, "the only tilted column, for the only plane"
            if len(named) == 1 and named[0] not in used:
                matched[plane] = named[0], why
    for plane, (index, _) in matched.items():
        if _agreeing(header, index, request.planes[plane]) < 0:
            draft.notes.append(
                f"{WARNING}the name of '{header.name_of(index)}' states another tilt or azimuth "
                f"than --plane {plane}. If the name is right, give {plane_options(header, index)}."
            )
    return matched


def _by_name_or_angles(
    header: Header, free: list[int], plane: str, angles: Mapping[str, float]
) -> list[int]:
    return (
        [index for index, name in enumerate(header.names) if folded(name) == folded(plane)]
        or [index for index in free if _agreeing(header, index, angles) == 2]
        or [index for index in free if set(words(plane)) <= _words(header, index)]
        or [index for index in free if _agreeing(header, index, angles) == 1]
    )


def _words(header: Header, index: int) -> set[str]:
    return set(words(" ".join(header.labels_of(index))))


def _agreeing(header: Header, index: int, angles: Mapping[str, float]) -> int:
    """How many of the plane's two angles the column's labels state; -1 if they state another."""
    stated = zip(plane_named(header.labels_of(index)), ("tilt", "azimuth"), strict=True)
    errors = [abs((one - angles[key] + 180) % 360 - 180) for one, key in stated if one is not None]
    return len(errors) if all(error <= _SAME_ANGLE_DEG for error in errors) else -1


def plane_options(header: Header, index: int) -> str:
    tilt, azimuth = plane_named(header.labels_of(index))
    stated = zip((tilt, azimuth), ("TILT", "AZIMUTH"), strict=True)
    angles = ",".join(blank if angle is None else f"{angle:g}" for angle, blank in stated)
    name = header.names[index].removeprefix(PLANE_PREFIX)
    name = name if re.fullmatch(r"\w[\w-]{0,20}", name) else "NAME"
    channel = option("--channel", f"{PLANE_PREFIX}{name}={header.reference_to(index)}")
    return f"--plane {name}={angles} {channel}"
