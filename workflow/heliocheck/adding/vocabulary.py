"""What columns of sunshine and radiation are called, in the languages that stations use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from heliocheck.channels import PLANE_PREFIX, Quantity, quantity_of
from heliocheck.readers.files.limits import MAX_COLUMNS
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import legend_of, unit_in
from heliocheck.readers.tables.names import bare, bracketed, folded, narrowed, words

TILTED = PLANE_PREFIX  # a plane's column, before it is known which plane
DIRECT = "direct"  # normal or horizontal
SOLAR = "solar"  # to do with the sun; only the values can say how
OTHER = "other"  # another quantity, such as long-wave radiation or the possible sunshine


def _any_of(latin: str, other: str = "") -> re.Pattern[str]:
    """Whole words of `latin`, where _ may be a blank; `other` scripts have no word breaks."""
    whole = "|".join(latin.split()).replace("_", " ?")
    return re.compile("|".join([rf"\b(?:{whole})\b", *other.split()]))


_STATISTIC = _any_of(
    r"max\w* hi minimum mn mx peak std\w* sdev dev deviation var tmx tmn flag\w* q[cfn] ind "
    r"quality status count err\w* uncertainty qaqc missing days",
    "最大 最高 最小 최다 최고 최저 시각 時刻 최심 나타난날 플래그 品質 日数",
)
_OTHER_THING = _any_of(
    r"ir lw\w* long_wave\w* langwell\w* infrared thermal net refl\w* up(?!per)\w* out\w* "
    r"temp\w* clear\w* cs clrsky extra\w* toa etr possible pot\w* theoretical astronomical "
    r"angle zenith azimuth elevation altitude mv volt\w* rise set sunrise sunset "
    r"wind\w* rain\w* noon h_sun sun_height distance soil sza saa air_mass sw_lower "
    r"dayl\w* day_length evap\w* etp? eto pet verdamping upwelling uw gap_?filled",
    "可照 가조 平年 赤外 反射",
)
_ESTIMATE = _any_of(
    r"model\w* forecast\w* predict\w* simul\w* satellite reanalysis era merra cams nwp sarah "
    "lsa_saf"
)
# Light in one band rises and falls with global radiation, so only its name or unit gives it away.
_ONE_BAND = _any_of(
    r"uv\w* ultraviolet\w* erythem\w* ppfd? photosynth\w* photon\w* "
    r"par(in|out|avg|tot|den)?(?!\s(jour|heure|mois|an|c?m)\b) "
    r"quantum k?lu?x lumen\w* lumino\w* luminan\w* ill?umin\w* helligkeit beleuchtung\w* "
    r"[uμm]mol\w* mol(es)?_m [uμ]e_m einsteins?",
    "紫外 光量子 光合 (?<![射辐輻日])照度",
)
_RADIATION = (
    r"irrad\w* radiation rad solar slr\w* srad sr rs insolation pyran\w* \w*strahlung \w*straling "
    r"rayonnement radiaci[oó]n radia[çc][ãa]o radiazione short_wave"
)
_COMPASS = _any_of("(south|north)(east|west)? east west süd sued nord ost", "南面 北面 東面 西面")
_TILT_WORDS = _any_of(
    r"gti\w* g?poa\w* tilt\w* (?<!horizontal\s)plane inclin\w* neigung\w* modul\w* panel array "
    r"[ck]olle[ck]tor\w* geneigt\w* vertical wall fa[cç]ade",
    "傾斜 斜面 경사 垂直面 鉛直面",
)
_SUNSHINE = (
    r"sunshine\w* sun_h(ou)?rs? sun_dur\w* ssd sonnenschein\w* zonneschijn\w* ensoleillement "
    "tsun heliofan[ií]a solskenstid sre_000 so_h"
)
# The first match counts. A higher rank wins where several columns could be one channel.
_MEANINGS = (
    ("clearness_index", 3, _any_of("kt clearness", "晴天指数")),
    ("albedo", 3, _any_of("albedo")),
    (
        "sunshine_fraction",
        3,
        _any_of(r"psun sun\w*_(fraction|ratio|percent\w*) relative_sun\w*", "日照率 일조율"),
    ),
    (TILTED, 3, _TILT_WORDS),
    ("bhi", 3, _any_of(r"bhi (direct|beam|direkt)_(horiz\w*|downwelling)", "水平面直達")),
    (
        "dni",
        3,
        _any_of(
            r"dni bni (direct|beam|direkt)_norm\w* along_beam nip pyrheliometer tracker_wm", "法線"
        ),
    ),
    (
        "dhi",
        3,
        _any_of(r"dhi rsdsdiff diffus\w* difusa dif diff ods_000 shadow_wm", "散乱 天空日射 산란"),
    ),
    (DIRECT, 2, _any_of(r"direct direkt\w* directa beam", "直達 직달")),
    (
        "ghi",
        3,
        _any_of(
            r"ghi icsr rsds global\w* globl? c?glo glorad glot swd sw_in sw_do?wn gre_000 sun_wm "
            "sw_upper",
            "全天日射 일사",
        ),
    ),
    ("sunshine", 3, _any_of(_SUNSHINE, "日照 일조")),
    ("ghi", 2, _any_of(_RADIATION, "日射 辐射")),
    ("sunshine", 2, _any_of("sun sonne sdur inst(?!.) insolation insolaci[oó]n")),
    (
        "cloud",
        2,
        _any_of(
            r"^(total_)?cloud(s|iness|_cover|_amount)?$ bewölkung bedeckung\w*", "雲量 (?<!층)운량"
        ),
    ),
    ("snow_depth", 2, _any_of("snow_(depth|he?ight) schneehöhe", "積雪 (?<!신)적설")),
    ("ghi", 1, re.compile("^(g|gh|rg|h|q)$")),
    ("dhi", 1, re.compile("^(hd|gd|dh)$")),
    ("sunshine", 1, re.compile("^(s|sd|ss|sh)$")),
    (
        SOLAR,
        2,
        _any_of(r"sol\w* sonn\w* sun\w* zon \w*strah?l\w* strål\w* ray\w* rad\w* insol\w* irr\w*"),
    ),
)
_OTHER_UNIT = re.compile(
    r"[mc]?m|[hk]?pa|mb(ar)?|(°|deg(rees?)?)[cf]?|m/s|km/h|%|ppm|yyyymmdd|hhm[mi]"
)
_LENGTH = re.compile(r"[mc]?m|met(er|re)s?|inch(es)?|ft")
_CUMULATIVE = _any_of(r"accum\w* cum\w* kumul\w* running_total to_date mtd ytd", "累積 累計 누적")
_DAY_LENGTH = _any_of(r"dayl\w* day_length")
_BEARINGS = {"n": 0, "ne": 45, "e": 90, "se": 135, "s": 180, "sw": 225, "w": 270, "nw": 315} | {
    "north": 0, "nord": 0, "北": 0, "east": 90, "ost": 90, "東": 90, "south": 180, "süd": 180,
    "sued": 180, "南": 180, "west": 270, "西": 270, "northeast": 45, "southeast": 135,
    "southwest": 225, "northwest": 315,
}  # fmt: skip
# SW is also short-wave, so it counts as a bearing only where the name holds nothing else.
_BEARING = "(n|ne|e|se|s|w|nw|^sw)"
_BEARING_AND_TILT = re.compile(rf"\b(?:{_BEARING} (1?\d[05])|(1?\d[05]) (n|ne|e|se|s|w|nw|sw))$")
_DEGREES = re.compile(r"(\d{1,3}(?:\.\d)?) ?(?:°(?! ?[cf]\b)|度|deg(?! ?[cf]\b))")
_MINIMUM = _any_of("min sd")  # but minutes and sunshine duration in a column of sunshine


@dataclass(frozen=True)
class Meaning:
    channel: str  # or TILTED, DIRECT, SOLAR or OTHER
    rank: int
    statistic: bool = False  # a maximum, a flag or the like: the channel's, but not its value
    estimate: bool = False  # OTHER, as it comes from a satellite or a model


def meaning_of(header: Header, index: int) -> Meaning | None:
    return _meaning(tuple(header.labels_of(index)), legend_of(header, header.names[index]))


@lru_cache(MAX_COLUMNS)  # each step of `add` asks again
def _meaning(labels: tuple[str, ...], legend: str) -> Meaning | None:
    name = labels[0]
    plains = [_plain(text) for text in (*labels, legend)]
    radiant, lasting = (unit_in(labels, legend, kind) for kind in ("ghi", "sunshine"))
    said = " ".join(plains[:-1])
    headings = " ".join(plain for plain in plains[1:-1] if len(plain.split()) <= 3)
    units = _units_of(labels, legend)
    if _ONE_BAND.search(" ".join(word for unit in units for word in words(unit))):
        return Meaning(OTHER, 0)
    is_length = not (radiant or lasting) and any(map(_LENGTH.fullmatch, map(folded, units)))
    for place, plain in enumerate(plains):
        headed = f"{plain} {headings}"
        other = _OTHER_THING.search(headed) or _ONE_BAND.search(headed)
        if other or _ESTIMATE.search(headed):
            solar = radiant or _names_it(" ".join(plains)) or _DAY_LENGTH.search(plain)
            return Meaning(OTHER, 0 if solar else -1, estimate=not other)
        for channel, rank, pattern in _MEANINGS:
            # A single letter counts only as the name, and not beside a foreign unit.
            weak = rank == 1 and (place or (bracketed(name) and not (radiant or lasting)))
            weak = weak or (is_length and channel == "ghi" and rank < 3)  # SR in m is a ranger
            named = Meaning(channel, rank) if not weak and pattern.search(plain) else None
            if found := named and _fitting_unit(named, labels, radiant, lasting):
                statistic = found.statistic or bool(_STATISTIC.search(said))
                # A running total is the second choice, beside the rows' own sums.
                return Meaning(found.channel, rank - _is_cumulative(labels), statistic)
    if (_BEARING_AND_TILT.fullmatch(plains[0]) and not lasting) or (radiant and _is_tilted(labels)):
        return Meaning(TILTED, 1)
    statistic = bool(_STATISTIC.search(" ".join(words(" ".join(labels)))) or _MINIMUM.search(said))
    return Meaning("ghi", 0, statistic) if radiant else None


def _fitting_unit(
    named: Meaning, labels: Sequence[str], radiant: str | None, lasting: str | None
) -> Meaning | None:
    """What a name means beside the unit and the other labels. None if they contradict it."""
    channel = named.channel
    if channel == SOLAR and (radiant or lasting):
        channel = "ghi" if radiant else "sunshine"
    if channel == "sunshine":
        in_percent = not lasting and "%" in "".join(labels)
        return None if radiant else Meaning("sunshine_fraction" if in_percent else channel, 0)
    if channel not in (DIRECT, SOLAR) and quantity_of(channel) is not Quantity.RADIATION:
        return named
    minimum = bool(_MINIMUM.search(" ".join(map(_plain, labels))))
    if lasting and not radiant and not (minimum and named.rank == 3):
        return None
    if channel in ("ghi", SOLAR) and _is_tilted(labels):
        channel = TILTED
    elif channel != TILTED and _COMPASS.search(_plain(labels[0])):
        channel = OTHER  # a part of what a plane gets
    return Meaning(channel, 0, minimum)


def is_something_else(header: Header, index: int) -> bool:
    """Whether the labels of a column with no meaning rule out a sum or mean of the sun's."""
    name = header.names[index]
    units = _units_of(header.labels_of(index), legend_of(header, name))
    plain = _plain(name)
    named = _STATISTIC.search(plain) or re.search(r" (min|sd)$", plain)
    stamps = all(re.fullmatch(r"(19|20)\d{6,}", cell) for cell in header.sample_of(index)[:9])
    return bool(named) or stamps or any(_OTHER_UNIT.fullmatch(folded(unit)) for unit in units)


def _units_of(labels: Sequence[str], legend: str) -> list[str]:
    """The texts in which a column's unit may stand."""
    name, *others = labels
    short = [label for label in others if len(label.split()) <= 4]
    return [*bracketed(name), *short, *bracketed(legend)]


def _is_cumulative(labels: Sequence[str]) -> bool:
    return any(_CUMULATIVE.search(" ".join(words(text))) for text in labels)


def has_day_length(header: Header) -> bool:
    return any(_DAY_LENGTH.search(_plain(name)) for name in header.names)


def plane_named(labels: Sequence[str]) -> tuple[float | None, float | None]:
    """The tilt and azimuth that a column's labels state, as S_45 and `40-South` do."""
    plain = " ".join(map(_plain, labels))
    short = _BEARING_AND_TILT.search(_plain(labels[0]))
    if short and not (short[4] == "s" and short.start()):  # ghi_10s is ten seconds
        return float(short[2] or short[3]), _BEARINGS[short[1] or short[4]]
    long = [name for name in _BEARINGS if len(name) > 2 or not name.isascii()]
    joined = re.sub(r"(north|south) (east|west)", r"\1\2", plain)
    bearings = [name for name in long if name in (joined.split() if name.isascii() else joined)]
    beside = re.search(rf"\b(\d\d) (?:{'|'.join(long)})\b|\b(?:{'|'.join(long)}) (\d\d)\b", joined)
    degrees = _DEGREES.findall(narrowed(" ".join(labels)).casefold())
    tilt = degrees[0] if len(degrees) == 1 else (beside[1] or beside[2]) if beside else None
    upright = 90.0 if re.search("vertical|wall|垂直|鉛直", plain) else None
    return float(tilt) if tilt else upright, _BEARINGS[bearings[0]] if len(bearings) == 1 else None


def _plain(text: str) -> str:
    return " ".join(words(bare(text)))


def _names_it(plain: str) -> bool:
    return any(pattern.search(plain) for _, _, pattern in _MEANINGS)


def _is_tilted(labels: Sequence[str]) -> bool:
    plain = " ".join(" ".join(words(label)) for label in labels)
    if re.search("horizontal|水平", plain) and not _TILT_WORDS.search(plain.replace("plane", "")):
        return False
    return bool(_TILT_WORDS.search(plain) or _COMPASS.search(plain) or plane_named(labels)[0])
