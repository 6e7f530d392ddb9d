"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(name: str, metavar: str, help_text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help_text, show_default=False)


Text = str | None
Texts = list[str] | None


Files = Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False)]
UtcOffset = Annotated[
    float | None, option("--utc-offset", "H", "Standard time, in which days are cut.")
]
Albedo = Annotated[
    Text, option("--albedo", "A", "A number, twelve, a surface such as concrete, or snow.")
]
Planes = Annotated[
    Texts, option("--plane", "NAME=TILT,AZIMUTH", "A plane, as south30=30,180. Repeatable.")
]
Channels = Annotated[
    Texts,
    option(
        "--channel",
        "CHANNEL=COLUMN",
        "As ghi=global or gti_south30=poa; dhi=none leaves one out. Repeatable.",
    ),
]
Units = Annotated[Texts, option("--unit", "CHANNEL=UNIT", "As ghi=J/cm2. Repeatable.")]
Flags = Annotated[
    Texts,
    option("--flag", "CHANNEL=COLUMN:CODES", "The usable codes, as ghi=QC:0,1. Repeatable."),
]
Days = Annotated[
    Texts, option("--days", "CHANNEL=COLUMN", "How many days each sum covers. Repeatable.")
]
Time = Annotated[Texts, option("--time", "COLUMN[,COLUMN...]", "The date and time columns.")]
Zone = Annotated[
    Text, option("--zone", "ZONE", "Of the stamps: UTC, +09:00, Europe/Vienna or solar.")
]
Label = Annotated[Text, option("--label", "LABEL", "A stamp is its row's start, end or instant.")]
Step = Annotated[Text, option("--step", "STEP", "As 10min, 1h, 1d, ten-day or month.")]
DateOrder = Annotated[Text, option("--date-order", "ORDER", "dmy, mdy, ymd, yyddd or excel.")]
Missing = Annotated[Texts, option("--missing", "CODE", "A code for no value. Repeatable.")]
Sheet = Annotated[Text, option("--sheet", "NAME", "Which sheet, or which file in an archive.")]
FileFormat = Annotated[Text, option("--format", "FORMAT", "As table, jma, dwd, knmi or toa5.")]
Encoding = Annotated[Text, option("--encoding", "NAME", "As cp1250 or gb18030.")]
Decimal = Annotated[Text, option("--decimal", "MARK", "The decimal mark: . or ,")]
Cores = Annotated[int | None, typer.Option(min=1, help="Cores to use. Default: all.")]
