"""Keep a product's global, direct and diffuse consistent: global = direct + diffuse."""

import numpy as np

from heliocheck.arrays import Floats, ratio
from heliocheck.products.series import Steps
from heliocheck.transposition.sky_models import MAX_ZENITH_DEG

COMPONENTS = ("ghi", "dni", "dhi", "bhi")
_LOWEST_SINE = np.cos(np.radians(MAX_ZENITH_DEG))


def completed(steps: Steps, held: list[str]) -> dict[str, Floats]:
    """The direct parts that a product with global and diffuse lacks."""
    if not {"ghi", "dhi"} <= {*held}:
        return {}
    direct = np.maximum(steps.values("ghi") - steps.values("dhi"), 0)
    parts = {"bhi": direct} | ({"dni": _normal(steps, direct)} if steps.hourly else {})
    return {name: values for name, values in parts.items() if name not in held}


def _normal(steps: Steps, direct: Floats) -> Floats:
    sine = steps.sun_height_sine
    return np.minimum(ratio(direct * (sine > _LOWEST_SINE), sine, 0.0), _highest_dni(steps))


def _highest_dni(steps: Steps) -> Floats:
    hours = steps.estimator.record.hours
    return np.asarray(hours.normal_w_m2 * hours.sunlit_fraction)


def reconciled(steps: Steps, held: list[str], fitted: dict[str, Floats]) -> dict[str, Floats]:
    """The components that were not fitted take up what the fitted ones leave.

    If all three were, global and the sum of its parts meet half way. A day's direct normal has no
    fixed ratio to its direct horizontal, so by the day it is kept as fitted.
    """
    if not ({"ghi", "dhi", "bhi"} <= {*held} and fitted.keys() & {*COMPONENTS}):
        return fitted
    lit = steps.clear_sky("ghi") > 0
    raw = {name: steps.values(name) * lit for name in COMPONENTS if name in held}
    now = raw | fitted
    if not steps.hourly:
        now["bhi"] = fitted.get(
            "bhi", raw["bhi"] * ratio(now.get("dni", 1), raw.get("dni", 1), 1.0)
        )
    elif "dni" in fitted or "bhi" not in fitted:
        now["bhi"] = now["dni"] * steps.sun_height_sine
    has_direct = bool({"dni", "bhi"} & fitted.keys())
    total, direct, diffuse = now["ghi"], now["bhi"], now["dhi"]
    if "ghi" not in fitted:
        total = direct + diffuse
    elif has_direct and "dhi" in fitted:
        total = (total + direct + diffuse) / 2
    if "ghi" in fitted and has_direct != ("dhi" in fitted):
        closed = np.minimum(direct, total) if has_direct else np.maximum(total - diffuse, 0)
    else:
        closed = total * ratio(direct, direct + diffuse, 0.0)
    if steps.hourly:
        dni = _normal(steps, closed)
        # At the horizon the direct normal adds nothing to the horizontal, and stays as it is.
        dni = np.where(
            steps.sun_height_sine > _LOWEST_SINE, dni, _grazing(steps, now["dni"], total)
        )
        closed, parts = dni * steps.sun_height_sine, {"dni": dni}
    elif "dni" in raw:
        parts = {"dni": fitted.get("dni", raw["dni"] * ratio(closed, raw["bhi"], 1.0))}
    else:
        parts = {}
    return fitted | parts | {"ghi": total, "bhi": closed, "dhi": np.maximum(total - closed, 0)}


def _grazing(steps: Steps, dni: Floats, total: Floats) -> Floats:
    return np.minimum(
        np.minimum(dni, _highest_dni(steps)), ratio(total, steps.sun_height_sine, 0.0)
    )
