"""Users' own steps, from the files that config.yaml lists under methods.plugins."""

import copy
import re
import sys
import traceback
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np

from heliocheck.arrays import Floats, floats
from heliocheck.errors import PluginError
from heliocheck.methods.inputs import Hours, Periods
from heliocheck.methods.step import Stage, Step

_MONTHLY_NEEDS = ("sunshine", "cloud")


def steps_in(path: Path) -> list[Step]:
    """Runs the file, and returns its STEPS."""
    try:
        source = path.read_bytes()
    except (OSError, ValueError):
        raise PluginError(
            f"config.yaml: key methods.plugins: cannot read {path}. Give a Python file's path, "
            "relative to config.yaml."
        ) from None
    module = ModuleType(f"heliocheck_plugin_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise _failure(path, error) from None
    steps = getattr(module, "STEPS", None)
    if not isinstance(steps, list | tuple) or not all(isinstance(step, Step) for step in steps):
        raise PluginError(f"{path}: define STEPS, a list of Step. See docs/methods.md.")
    for step in steps:
        if problem := _problem(step):
            raise PluginError(f"{path}: step {step.name!r}: {problem}")
    return [replace(step, function=partial(_guarded, path, step)) for step in steps]


def _problem(step: Step) -> str | None:
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", str(step.name)):
        return "name it with up to 40 small letters, digits, '-' and '_'."
    if not isinstance(step.stage, Stage) or step.stage < Stage.GLOBAL:
        return "its stage must be Stage.GLOBAL, Stage.SPLIT or Stage.TILT."
    if step.hourly and (step.stage is Stage.GLOBAL or step.needs):
        return "an hourly step is a split or a tilt, and takes no `needs`."
    if isinstance(step.needs, str) or not set(step.needs) <= set(_MONTHLY_NEEDS):
        return f"`needs` is a tuple of names from {_MONTHLY_NEEDS}."
    return None


def _guarded(
    path: Path, step: Step, given: Periods | Hours, *plane: object, **coefficients: float
) -> Floats:
    """The step gets a copy, as other methods share its inputs."""
    try:
        result = floats(step.function(copy.deepcopy(given), *plane, **coefficients))
    except (Exception, SystemExit) as error:
        raise _failure(path, error) from None
    if result.shape != given.ghi.shape:
        raise PluginError(
            f"{path}: step {step.name!r} returned an array of shape {result.shape}. Return one "
            f"number for each of the {len(given.ghi)} {'hours' if step.hourly else 'periods'}."
        )
    return np.where(np.isfinite(result), result, np.nan)


def _failure(path: Path, error: BaseException) -> PluginError:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    line = lines[-1] if lines else getattr(error, "lineno", None)
    where = f"{path}, line {line}" if line else path
    return PluginError(f"{where}: {type(error).__name__}: {error}. Correct the plug-in.")
