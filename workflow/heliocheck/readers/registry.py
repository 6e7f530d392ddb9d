"""The file formats. A new one is a module in `formats` or `products`, an entry here and a test."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.formats import (
    bsrn,
    dssat,
    dwd,
    ecad,
    fluxnet,
    jma,
    kma,
    knmi,
    meteofrance,
    meteoswiss,
    midas,
    midc,
    netcdf,
    sam,
    smet,
    srml,
    surfrad,
    table,
    toa5,
)
from heliocheck.readers.products import cams, nsrdb, open_meteo, power, pvgis, solcast, tmy3
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_header
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.settings.base import suggestion
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_WEB_PAGE = re.compile(r"\s*<(!doctype|html|head|body|\?xml)", re.IGNORECASE)


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    recognises: Callable[[Document], bool]
    plan: Callable[[Document, Source, Station], ScanPlan]
    header: Callable[[Document], Header] | None = None  # where users name the columns themselves
    utc_offset: float | None = None  # where all its stations keep one standard time
    region: tuple[float, float, float, float] | None = None  # south, north, west, east
    side_by_side: Callable[[Document], list[str]] | None = None  # stations in columns of their own
    product: str | None = None  # where its files hold estimates, their name unless one is given
    open_layout: bool = False  # anyone writes it, so a file may hold measurements or a product


# In the order in which they are tried.
FORMATS = {
    entry.name: entry
    for entry in (
        Format(
            "netcdf",
            "NetCDF time series",
            netcdf.is_netcdf,
            netcdf.plan_netcdf,
            netcdf.netcdf_header,
            open_layout=True,
        ),
        Format(
            "toa5",
            "Campbell Scientific logger table",
            toa5.is_toa5,
            toa5.plan_toa5,
            toa5.toa5_header,
        ),
        Format("cams", "CAMS radiation service", cams.is_cams, cams.plan_cams, product="cams"),
        Format("pvgis", "PVGIS download", pvgis.is_pvgis, pvgis.plan_pvgis, product="pvgis"),
        Format("nsrdb", "NSRDB download", nsrdb.is_nsrdb, nsrdb.plan_nsrdb, product="nsrdb"),
        Format(
            "solaranywhere",
            "SolarAnywhere download",
            tmy3.is_solaranywhere,
            tmy3.plan_tmy3,
            product="solaranywhere",
        ),
        Format(
            "tmy3",
            "typical year in NREL's TMY3 layout",
            tmy3.is_tmy3,
            tmy3.plan_tmy3,
            product="tmy3",
        ),
        Format(
            "solcast",
            "Solcast download",
            solcast.is_solcast,
            solcast.plan_solcast,
            product="solcast",
        ),
        Format("power", "NASA POWER download", power.is_power, power.plan_power, product="power"),
        Format(
            "open-meteo",
            "Open-Meteo download",
            open_meteo.is_open_meteo,
            open_meteo.plan_open_meteo,
            product="open-meteo",
        ),
        Format(
            "jma",
            "Japan Meteorological Agency download",
            jma.is_jma,
            jma.plan_jma,
            utc_offset=9,
            region=(20, 46, 122, 154),
            side_by_side=jma.stations_side_by_side,
        ),
        Format(
            "dwd",
            "Deutscher Wetterdienst station file",
            dwd.is_dwd,
            dwd.plan_dwd,
            utc_offset=1,
            region=(47, 56, 5, 16),
        ),
        Format("knmi", "KNMI station file", knmi.is_knmi, knmi.plan_knmi, region=(50, 56, 2, 8)),
        Format(
            "bsrn",
            "BSRN station-to-archive file",
            bsrn.is_station_to_archive,
            bsrn.plan_station_to_archive,
        ),
        Format("pangaea", "BSRN table from PANGAEA", bsrn.is_pangaea, bsrn.plan_pangaea),
        Format(
            "surfrad",
            "NOAA SURFRAD daily file",
            surfrad.is_surfrad,
            surfrad.plan_surfrad,
            region=(18, 72, -170, -64),
        ),
        Format("midc", "NREL MIDC export", midc.is_midc, midc.plan_midc),
        Format(
            "srml",
            "University of Oregon SRML archival file",
            srml.is_srml,
            srml.plan_srml,
            region=(36, 50, -125, -104),
        ),
        Format(
            "meteofrance",
            "Météo-France climatological file",
            meteofrance.is_meteofrance,
            meteofrance.plan_meteofrance,
        ),
        Format(
            "meteoswiss",
            "MeteoSwiss station file",
            meteoswiss.is_meteoswiss,
            meteoswiss.plan_meteoswiss,
            utc_offset=1,
            region=(45, 48, 5, 11),
        ),
        Format("ecad", "ECA&D daily series", ecad.is_ecad, ecad.plan_ecad),
        Format("midas", "Met Office MIDAS Open file", midas.is_midas, midas.plan_midas),
        Format(
            "kma",
            "Korea Meteorological Administration download",
            kma.is_kma,
            kma.plan_kma,
            utc_offset=9,
            region=(32, 44, 124, 132),
        ),
        Format("fluxnet", "FLUXNET or AmeriFlux file", fluxnet.is_fluxnet, fluxnet.plan_fluxnet),
        Format("sam", "SAM weather file", sam.is_sam, sam.plan_sam, open_layout=True),
        Format("smet", "SMET station file", smet.is_smet, smet.plan_smet, open_layout=True),
        Format("dssat", "DSSAT weather file", dssat.is_dssat, dssat.plan_dssat, open_layout=True),
        Format(
            "table",
            "a table with named columns",
            lambda _: True,
            table.plan_table,
            find_header,
            open_layout=True,
        ),
    )
}


def format_of(document: Document, name: str | None) -> Format:
    """The named format, or else the first that recognises the document."""
    if not any(line.strip() for line in document.head):
        raise document.error("is empty. Remove it, or download it again.", kind=OtherTable)
    if _WEB_PAGE.match("".join(document.head[:20])[:500]):
        raise document.error(
            "is a web page, as a failed download leaves. Download the data again; if the page "
            "is the table, save it as CSV.",
            kind=OtherTable,
        )
    if name is None:
        return next(entry for entry in FORMATS.values() if entry.recognises(document))
    if name.lower() not in FORMATS:
        raise document.error(
            f"there is no format '{name}'. {suggestion(name, FORMATS)} CSV, workbooks and Parquet "
            "are all `table`."
        )
    entry = FORMATS[name.lower()]
    # Users rightly call both of the network's layouts BSRN.
    return FORMATS["pangaea"] if entry.name == "bsrn" and bsrn.is_pangaea(document) else entry


def product_in(document: Document, read_as: Format) -> str | None:
    """A product's file is no measurement, even if it is read as a plain table or as SAM's."""
    known = (one.product for one in FORMATS.values() if one.product and one.recognises(document))
    return next(known, None) if read_as.name in ("table", "sam") else read_as.product
