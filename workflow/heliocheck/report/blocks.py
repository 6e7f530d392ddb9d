"""What a page is made of. Sections return these, and know nothing of HTML or files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd


@dataclass(frozen=True)
class Span:
    """Words in bold or, with `href`, a link. No text is ever read as markup."""

    text: str
    href: str = ""


Text = str | Sequence[str | Span]


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: Text
    minor: bool = False  # in smaller type


@dataclass(frozen=True)
class Notice:
    text: Text
    level: Literal["info", "warning", "error"] = "warning"


@dataclass(frozen=True)
class Code:
    """A line to copy, such as one for station.yaml."""

    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class PlainTable:
    """A few rows of words, with no file and no sorting. A row of one cell heads those below."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True)
class NextColumn:
    """On a wide screen, what follows the first stands to the right, and the second below both."""


@dataclass(frozen=True)
class Explorer:
    """A chart to zoom into. Its data are files of their own, which load when it is opened."""

    write_data: Callable[[Path], None]  # into this folder


@dataclass(frozen=True)
class Figure:
    name: str  # of its files; unique on the page
    caption: str
    draw: Callable[["matplotlib.figure.Figure"], None]
    size_in: tuple[float, float] = (9.0, 3.8)
    main: bool = False  # listed in figures.json
    folded: str = ""  # if given, the figure opens from a line with this text


@dataclass(frozen=True)
class TableBlock:
    name: str  # of its file and its sheet; unique on the page
    caption: str
    frame: "pd.DataFrame | Mapping[str, Sequence[Any]]"  # by heading, which holds the unit
    decimals: dict[str, int] = field(default_factory=dict)  # by heading; otherwise 2
    folded: bool = False
    note: str = ""
    on_page: Sequence[str] = ()  # if given, the other columns are in the files only
    links: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by heading, one a row
    bars: Sequence[str] = ()  # columns whose values are also drawn as bars
    labels: Mapping[str, str] = field(default_factory=dict)  # plainer headings, for the page
    row_ids: Sequence[str] = ()  # for links to lead to


Block = (
    Heading
    | Paragraph
    | Notice
    | Code
    | Bullets
    | PlainTable
    | NextColumn
    | Explorer
    | Figure
    | TableBlock
)


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: Sequence[Block]
    folded: str = ""  # if given, the section opens from its title and this line
    label: str = ""  # in the navigation, if the title is too long for it
