"""The ways in which people spell a unit."""

import re
import unicodedata
from functools import lru_cache

from heliocheck.channels import UNITS, quantity_of

# Applied in order to a spelling in lower case without spaces.
_RESPELLINGS = (
    (r"^(hh?|hrs?|hours?|std)[.,](mm|mins?|minutes?)(?=/|$)", "hh~mm"),  # keeps its point
    (r"^(hh?:mm(:ss)?|h:min)$", "h"),
    (r"m\*m", "m2"),
    (r"\*\*|[\^·⋅*_]|(?<=[a-z\d])\.(?=[a-z]|$)", ""),
    (r"met(er|re)s?", "m"),
    (r"per(?!cent)", "/"),
    (r"/\((c?m2)([a-z]+)\)", r"/\1/\2"),
    (r"sq(?:uare)?(c?m)", r"\g<1>2"),
    (r"w(?:atts?)?-(?=h)|watts?", "w"),
    (r"joules?", "j"),
    (r"^(langleys?|ly)", "cal/cm2"),
    (r"hours?|hrs?|stunden?|uur|時間|시간", "h"),
    (r"(?<=[jwhl])/?(c?m)-?2", r"/\g<1>2"),
    (r"/?(?<=[/2h])(d|day|tag|日)(-1)?$", "/day"),
    (r"/?h-1$", "/h"),
    (r"/(month|mon|mo|月)$", ""),
    (r"^(k?w)h/m2/h$", r"\1/m2"),
    (r"^(minutes?|minuten|mins|分)(?=/|$)", "min"),
    (r"^(seconds?|secs?)(?=/|$)", "s"),
    (r"^(o[kc]tas?|octants|achtel|eighths|1/8)$", "okta"),
    (r"^(1/10|10分比|10분위)$", "tenths"),
    (r"^(fraction|dimensionless|-)$", "1"),
    (r"^percent$", "%"),
    (r"^inch(es)?$", "in"),
    (r"^mn$", "min"),
    (r"~", "."),
)


@lru_cache(maxsize=4096)
def _respelled(spelling: str) -> str:
    plain = "".join(unicodedata.normalize("NFKC", spelling[:60]).replace("−", "-").split())
    if plain.startswith(("mJ", "mW")):  # milli: folding the case would make it mega
        return ""
    plain = plain.lower()
    for pattern, replacement in _RESPELLINGS:
        plain = re.sub(pattern, replacement, plain)
    return plain


def standard_unit_name(channel: str, spelling: str) -> str | None:
    """The name in UNITS for a spelling such as `W m-2` or `MJ/m²/d`; None if there is none."""
    plain = _respelled(spelling)
    return next((name for name in UNITS[quantity_of(channel)] if name.lower() == plain), None)


def is_spelling_of(spelling: str, unit: str) -> bool:
    return _respelled(spelling) == unit.lower()


def is_unit_spelling(text: str) -> bool:
    plain = _respelled(text.strip("()[] "))
    return any(name.lower() == plain for units in UNITS.values() for name in units)
