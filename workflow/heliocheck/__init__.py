"""Compare estimates of solar radiation with a station's measurements, month by month."""

from pathlib import Path as _Path

__all__ = ["WORKFLOW", "__version__"]
__version__ = "0.1.0"

_PACKAGE = _Path(__file__).resolve().parent
# A wheel carries the rules and the examples inside the package; a checkout has them at its top.
_BUNDLED = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]

# The rules, for a Snakefile's `include:` or a module's `snakefile:`.
WORKFLOW = str(_BUNDLED / "rules" / "workflow.smk")
