"""What columns of sunshine and radiation are called, in the languages that stations use."""

import re
from dataclasses import dataclass

from heliocheck.channels import PLANE_PREFIX, Quantity, quantity_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import legend_of, stated_unit
from heliocheck.readers.tables.names import bare, bracketed, words

TILTED = PLANE_PREFIX  # a plane's column, before it is known which plane
DIRECT = "direct"  # normal or horizontal


def _any_of(latin: str, other: str = "") -> re.Pattern[str]:
    """Whole words of `latin`, where _ may be a blank; `other` scripts have no word breaks."""
    whole = "|".join(latin.split()).replace("_", " ?")
    return re.compile("|".join([rf"\b(?:{whole})\b", *other.split()]))


_STATISTIC = _any_of(
    r"max\w* hi minimum mn mx peak std\w* sdev dev deviation var tmx tmn flag\w* q[cfn] ind "
    r"quality status count err\w* uncertainty accum\w* cum\w*",
    "最大 最高 最小 최다 최고 최저 시각 時刻 플래그 品質",
)
_OTHER_THING = _any_of(
    r"uv\w* par ppfd ir lw\w* long_wave\w* langwell\w* infrared thermal net refl\w* up\w* out\w* "
    r"temp\w* clear\w* cs clrsky extra\w* toa etr possible pot\w* theoretical astronomical "
    r"angle zenith azimuth elevation altitude model\w* mv volt\w* rise set sunrise sunset "
    r"wind\w* rain\w* lux illum\w* noon h_sun sun_height distance soil",
    "可照 가조 平年 紫外 赤外 反射",
)
_RADIATION = (
    r"irrad\w* radiation rad solar slr\w* srad sr rs insolation pyran\w* \w*strahlung \w*straling "
    r"rayonnement radiaci[oó]n radia[çc][ãa]o radiazione short_wave"
)
_COMPASS = "south north east west süd sued nord ost"
_SUNSHINE = (
    r"sunshine\w* sun_h(ou)?rs? sun_dur\w* ssd sonnenschein\w* zonneschijn\w* ensoleillement "
    "heliofan[ií]a solskenstid sre_000 so_h"
)
# The first match counts. A higher rank wins where several columns could be one channel.
_MEANINGS = (
    ("clearness_index", 3, _any_of("kt clearness", "晴天指数")),
    ("albedo", 3, _any_of("albedo")),
    (
        "sunshine_fraction",
        3,
        _any_of(r"sun\w*_(fraction|ratio|percent\w*) relative_sun\w*", "日照率 일조율"),
    ),
    (
        TILTED,
        3,
        _any_of(
            r"gti\w* g?poa\w* tilt\w* plane inclined geneigt vertical wall fa[cç]ade",
            "傾斜 斜面 경사",
        ),
    ),
    ("bhi", 3, _any_of(r"bhi (direct|beam|direkt)_horiz\w*", "水平面直達")),
    (
        "dni",
        3,
        _any_of(r"dni bni (direct|beam|direkt)_norm\w* nip pyrheliometer tracker_wm", "法線"),
    ),
    ("dhi", 3, _any_of(r"dhi diffus\w* difusa dif diff ods_000 shadow_wm", "散乱 天空日射 산란")),
    (DIRECT, 2, _any_of(r"direct direkt\w* directa beam", "直達 직달")),
    (
        "ghi",
        3,
        _any_of(
            r"ghi global\w* glob c?glo glorad glot swd sw_in sw_do?wn gre_000 sun_wm",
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
)
_BY_COMPASS = re.compile(
    f"(?=.*{_any_of(_COMPASS).pattern})(?=.*{_any_of(_RADIATION + ' global ghi g').pattern})"
)
_MINIMUM = _any_of("min sd")  # but minutes and sunshine duration in a column of sunshine


@dataclass(frozen=True)
class Meaning:
    channel: str  # or TILTED, or DIRECT
    rank: int
    statistic: bool = False  # a maximum, a flag or the like: the channel's, but not its value


def meaning_of(header: Header, index: int) -> Meaning | None:
    name, *others = header.labels_of(index)
    legend = legend_of(header, name)
    radiant, lasting = (stated_unit(header, index, kind) for kind in ("ghi", "sunshine"))
    for text in (name, *others, legend):
        plain = " ".join(words(bare(text)))
        if _OTHER_THING.search(plain):
            return None
        found = [(channel, rank) for channel, rank, pattern in _MEANINGS if pattern.search(plain)]
        if _BY_COMPASS.match(plain):
            found.insert(0, (TILTED, 2))
        for channel, rank in found:
            quantity = Quantity.RADIATION if channel == DIRECT else quantity_of(channel)
            is_radiation = quantity is Quantity.RADIATION
            if (is_radiation and lasting and not radiant) or (channel == "sunshine" and radiant):
                continue
            if rank == 1 and (text != name or (bracketed(name) and not (radiant or lasting))):
                continue
            if channel == "sunshine" and not lasting and "%" in "".join((name, *others)):
                channel = "sunshine_fraction"
            labels = " ".join(words(" ".join(map(bare, (name, *others)))))
            statistic = _STATISTIC.search(labels) or (is_radiation and _MINIMUM.search(labels))
            return Meaning(channel, rank, bool(statistic))
    if radiant and not _STATISTIC.search(" ".join(words(" ".join((name, *others))))):
        return Meaning("ghi", 0)
    return None
