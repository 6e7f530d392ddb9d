"""The real records that screening is tried on: station.yaml for each, and their known faults."""

from pathlib import Path
from typing import Any

import pandas as pd

Settings = dict[str, Any]

# A third of the records of days or finer. No threshold is chosen while looking at them, nor at
# every third station of the two monthly networks.
_SET_ASIDE = (
    "bracknell", "us-ar1", "gobabeb", "brasilia", "buenos-aires", "la-quiaca",
    "rofental", "interlaken", "golden-2021",
    "ch-ber", "ch-lug", "ch-luz", "ch-neu", "ch-pay", "ch-rag", "ch-sma", "ch-stg",
)  # fmt: skip
_MONTHLY_NETWORKS = ("kr-", "fr-")

# The faults that the files' notes list: channels, first and last month.
LISTED = {
    "graz": [("ghi dni sunshine dhi", "2017-01", "2017-01"), ("gti_south30", "2017-01", "2017-01"),
             ("gti_south30", "2017-11", "2017-12")],
    "albuquerque": [("dhi gti_south35", "2020-02", "2020-02"), ("dhi", "2020-09", "2020-09"),
                    ("gti_south35", "2020-06", "2020-06")],
    "seoul": [("ghi", "2017-10", "2018-02"), ("ghi", "2020-01", "2020-12")],
    "geneva": [("ghi", "1900-01", "1980-12"), ("ghi", "2016-01", "2099-12")],
    "bracknell": [("dni", "1991-01", "1991-12")],
    "taipei": [("ghi", "1900-01", "2099-12")],
    "davis": [("gti_south54", "2014-01", "2014-12")],
    "condat": [("ghi", "2020-10", "2020-11")],
    "heggelbach": [("gti_array", "2020-06", "2020-06"), ("gti_array", "2020-12", "2021-01"),
                   ("gti_array", "2022-03", "2022-04"), ("gti_array", "2022-12", "2022-12")],
    "kr-115": [("ghi", "2016-01", "2019-12")],
    "kr-138": [("ghi", "2012-01", "2017-12")],
    "kr-192": [("ghi", "2016-01", "2017-12")],
    "kr-255": [("ghi", "2018-01", "2019-12")],
    "kr-257": [("ghi", "2016-01", "2019-12")],
    "kr-258": [("ghi", "2018-01", "2019-12")],
}  # fmt: skip


def set_aside(names: list[str]) -> set[str]:
    networks = (sorted(name for name in names if name.startswith(one)) for one in _MONTHLY_NETWORKS)
    return {*_SET_ASIDE, *(name for network in networks for name in network[::3])}


def _channels(unit: str, **columns: str) -> Settings:
    return {name: {"column": column, "unit": unit} for name, column in columns.items()}


def _site(latitude: float, longitude: float, utc_offset: float, *sources: Settings) -> Settings:
    return {
        "latitude": latitude,
        "longitude": longitude,
        "utc_offset": utc_offset,
        "sources": list(sources),
    }


def _planes(**angles: tuple[float, float]) -> Settings:
    return {"planes": {name: {"tilt": tilt, "azimuth": to} for name, (tilt, to) in angles.items()}}


def real_stations(data: Path) -> dict[str, Settings]:
    """`data` is the folder of the real files. Graz and Condat come with sunpeek-exampledata."""

    def source(pattern: str, **keys: Any) -> Settings:
        return {"files": [str(data / pattern)], **keys}

    def timed(pattern: str, column: Any, zone: str, label: str, **columns: str) -> Settings:
        time = {"column": column, "zone": zone, "label": label}
        return source(pattern, time=time, channels=_channels("W/m2", **columns))

    def south_american(name: str) -> Settings:
        return timed(f"products/south-america/{name}60.*", "datetime", "UTC", "start", ghi="ghi")

    def packaged(name: str, column: str, **columns: str) -> Settings:
        time = {"column": column, "zone": "UTC", "label": "instant"}
        return {
            "package": "sunpeek_exampledata",
            "files": [name],
            "time": time,
            "channels": _channels("W/m2", **columns),
        }

    def albuquerque(name: str, **columns: str) -> Settings:
        time = {"column": "#1", "label": "end"}
        return source(f"albuquerque/{name}", time=time, channels=_channels("W/m2", **columns))

    def daily(pattern: str, column: str, channels: Settings, **keys: Any) -> Settings:
        return source(pattern, time={"column": column}, channels=channels, **keys)

    walls = {"north": 0, "east": 90, "south": 180, "west": 270}
    holzkirchen = source(
        "holzkirchen/*.xlsx",
        time={"column": "DATE", "zone": "+01:00", "label": "end"},
        channels=_channels(
            "W/m2",
            ghi="Radiation_Global",
            dhi="Radiation_Diffuse",
            **{f"gti_{wall}": f"Radiation_{wall.title()}" for wall in walls},
        )
        | _channels("mm", snow_depth="SnowHight"),
    )
    graz = packaged(
        "FHW/FHW__array_ArcS__2017-01-01__2017-12-31__1m__UTC.csv",
        "timestamps_UTC",
        ghi="rd_ghi",
        dni="rd_dni",
        gti_south30="rd_gti",
    )
    condat = packaged(
        "Condat/Condat__2020-01-01__2020-12-31__1m.csv",
        "Time",
        ghi="Solar_Hor_irradiation (SS175.3)",
    )
    graaff_reinet = source(
        "toa5/20140101_GRT_H.dat.txt",
        time={"zone": "+02:00"},
        channels=_channels("W/m2", ghi="GHI_CMP11", dni="DNI_CHP1", dhi="DHI_CMP11"),
    )
    seoul = _channels("h", sunshine="합계 일조시간(hr)") | _channels(
        "MJ/m2", ghi="합계 일사량(MJ/m2)"
    )
    taipei = source(
        "taipei/*",
        time={"column": ["Date", "ObsTime"], "zone": "+08:00", "label": "end"},
        channels=_channels("h", sunshine="SunShine") | _channels("MJ/m2", ghi="GloblRad"),
    )
    columns = {"gti_south38": "#6", "gti_south22": "#8", "gti_south54": "#9", "gti_south90": "#10"}
    davis = timed("davis/*", ["#1", "#2", "#3"], "-08:00", "end", ghi="#7", **columns)
    glob_planes = {
        f"{bearing}_{tilt}": (tilt, 90 * quarter)
        for quarter, bearing in enumerate("NESW")
        for tilt in (45, 90)
    }
    svalbard = source(
        "svalbard/*",
        time={"label": "end"},
        channels=_channels("W/m2", ghi="GHI", **{f"gti_{name}": name for name in glob_planes})
        | _channels("1", albedo="albedo"),
    )
    columns = {f"gti_{name}": f"Gc{n}" for n, name in enumerate(["south40", *walls], 1)}
    golden = timed("golden/*", "Tm", "-07:00", "end", ghi="Gh", dhi="Dh", dni="I", **columns)
    golden["channels"] |= _channels("1", albedo="rho")
    stamp = ["Year", "Month", "Day", "Hour"]
    columns = {name: f"{name.upper()}.obs" for name in ("ghi", "dni", "dhi")}
    gobabeb = timed("products/gobabeb/*", stamp, "UTC", "start", **columns)
    valentia = _channels("h", sunshine="sun") | _channels("J/cm2", ghi="glorad")
    return {
        "graz": _site(47.047201, 15.436428, 1, graz)
        | {"elevation": 344, "planes": {"south30": {"tilt": 30, "azimuth": 180}}},
        "condat": _site(45.1248, 1.2324, 1, condat),
        "albuquerque": _site(
            35.05,
            -106.54,
            -7,
            albuquerque("xtrain.csv", ghi="ghi", dni="dni", dhi="dhi"),
            albuquerque("ytrain.csv", gti_south35="gpoa"),
        )
        | {"elevation": 1600, "planes": {"south35": {"tilt": 35, "azimuth": 180}}},
        "holzkirchen": _site(47.874, 11.728, 1, holzkirchen)
        | {"planes": {wall: {"tilt": 90, "azimuth": to} for wall, to in walls.items()}},
        "graaff-reinet": _site(-32.48547, 24.58582, 2, graaff_reinet),
        "alice-springs": _site(-23.798, 133.888, 9.5, source("bsrn/ASP_*.tab")),
        "qiqihar": _site(47.7957, 124.4852, 8, source("bsrn/qiq0124.dat.gz")),
        "trier": _site(49.7479, 6.6583, 1, source("dwd/*Trier*")),
        "mannheim-hourly": _site(49.5063, 8.5584, 1, source("dwd/Testdaten_1h.txt")),
        "tokyo-hourly": _site(35.69, 139.75, 9, source("jma/tokyo_2025*")),
        "de-bilt-hourly": _site(52.10, 5.18, 1, source("knmi/uurgeg_*")),
        "tokyo": _site(35.69, 139.75, 9, source("jma/tokyo-daily/*")),
        "de-bilt": _site(52.10, 5.18, 1, source("knmi/etmgeg_260.txt")),
        "mannheim": _site(49.5063, 8.5584, 1, source("dwd/produkt_st_tag_*")),
        "seoul": _site(37.57, 126.97, 9, daily("tables/OBS_ASOS_*", "일시", seoul)),
        "valentia": _site(51.938, -10.241, 0, daily("tables/dly2275.csv", "date", valentia)),
        "wageningen": _site(
            51.97,
            5.67,
            1,
            daily("tables/nl1.xlsx", "DAY", _channels("kJ/m2", ghi="IRRAD"), missing=[-999]),
        ),
        "lerwick": _site(
            60.139,
            -1.183,
            0,
            daily("metoffice/lerwick*", ["yyyy", "mm"], _channels("h", sunshine="sun")),
        ),
        "bracknell": _site(51.39, -0.784, 0, source("metoffice/midas*")),
        "courbevoie": _site(48.898, 2.231, 1, source("meteofrance/MENSQ*", station="Courbevoie")),
        "geneva": _site(46.248, 6.128, 1, source("ecad/*")),
        "us-ar1": _site(36.4267, -99.42, -6, source("fluxnet/*")),
        "taipei": _site(25.0377, 121.5149, 8, taipei),
        "davis": _site(38.54, -121.76, -8, davis)
        | _planes(south38=(38.5, 180), south22=(22.5, 180), south54=(54.5, 180), south90=(90, 180)),
        "svalbard": _site(78.9224, 11.9217, 1, svalbard) | _planes(**glob_planes),
        "golden": _site(39.742, -105.18, -7, golden)
        | {"elevation": 1829}
        | _planes(south40=(40, 180), **{wall: (90, to) for wall, to in walls.items()}),
        "gobabeb": _site(-23.5614, 15.042, 1, gobabeb),
        "salta": _site(-24.7288, -65.4095, -3, south_american("sa")) | {"elevation": 1233},
        "brasilia": _site(-15.601, -47.713, -3, south_american("brb")) | {"elevation": 1023},
        "buenos-aires": _site(-34.6, -58.48, -3, south_american("bsa")),
        "el-rosal": _site(-24.393, -65.768, -3, south_american("ero")) | {"elevation": 3355},
        "la-quiaca": _site(-22.104, -65.6, -3, south_american("lq")) | {"elevation": 3500},
    }


def further_hourly_stations(data: Path) -> dict[str, Settings]:
    """Records, most of them among mountains, that test screening and are not in the evidence."""

    def table(pattern: str, time: Settings, **columns: str) -> Settings:
        files, time = sorted(map(str, data.glob(pattern))), {"zone": "standard"} | time
        channels = _channels("W/m2", **columns)
        return {"files": files, "format": "table", "time": time, "channels": channels}

    def weather_file(pattern: str, label: str) -> Settings:
        time = {"column": ["Date (MM/DD/YYYY)", "Time (HH:MM)"], "label": label, "order": "mdy"}
        return table(pattern, time, ghi="GHI (W/m^2)", dhi="DHI (W/m^2)")

    heggelbach = (
        weather_file("heggelbach/*_20[12][1278].*", "end"),
        weather_file("heggelbach/*_2020.*", "start"),
        table(
            "heggelbach/*field*", {"column": "datetime", "label": "end"}, gti_array="Q_abs_front"
        ),
    )
    matsch = table("matsch/meteo*", {"column": "Date", "label": "instant"}, ghi="Swglobal")
    rofental = table("rofental/*.gz", {"column": "Date and time", "label": "end"}, ghi="sw_in")
    interlaken, payerne = (
        {"files": [str(data / name)]}
        for name in ("downloads/ogd-smn_int_h_recent.csv.gz", "horizons/bsrn-pay0616.dat.gz")
    )
    return {
        "heggelbach": _site(47.853, 9.136, 1, *heggelbach)
        | {"elevation": 653}
        | _planes(array=(20, 232.5)),
        "golden-2021": _site(39.739, -105.172, -7, weather_file("golden-tracker/*2021*", "end"))
        | {"elevation": 1829},
        "matsch": _site(46.668, 10.579, 1, matsch | {"missing": [-9999]}) | {"elevation": 1480},
        "rofental": _site(46.8285, 10.8275, 1, rofental) | {"elevation": 2659},
        "interlaken": _site(46.6722, 7.8702, 1, interlaken) | {"elevation": 577},
        "payerne": _site(46.815, 6.944, 1, payerne) | {"elevation": 491},
    }


def network_stations(data: Path) -> dict[str, Settings]:
    """Switzerland's days, and the months of Korea and of the French stations with both channels."""

    def site(row: Any, offset: int, files: list[Path], **keys: str) -> Settings:
        source = {"files": list(map(str, files)), **keys}
        latitude, longitude, elevation = map(float, row)
        return _site(latitude, longitude, offset, source) | {"elevation": elevation}

    found = {}
    sites = pd.read_csv(next(data.glob("meteoswiss/ogd*")), sep=";", encoding="latin1", index_col=0)
    columns = [f"station_coordinates_wgs84_{axis}" for axis in ("lat", "lon")]
    for path in sorted(data.glob("meteoswiss/???.csv.gz")):
        row = sites.loc[path.name[:3], [*columns, "station_height_masl"]]
        found[f"ch-{path.name[:3].lower()}"] = site(row, 1, [path])
    [months], [listed] = (list(data.glob(f"kma/{start}*")) for start in ("OBS", "META"))
    sites = pd.read_csv(listed, encoding="cp949").sort_values("시작일").groupby("지점").last()
    for number in pd.read_csv(months, encoding="cp949")["지점"].unique():
        row = sites.loc[number, ["위도", "경도", "노장해발고도(m)"]]
        found[f"kr-{number}"] = site(row, 9, [months], station=str(number))
    wanted = ["NUM_POSTE", "LAT", "LON", "ALTI", "GLOT", "INST"]
    rows = pd.concat(
        pd.read_csv(path, sep=";", usecols=wanted, dtype={"NUM_POSTE": str}).assign(path=path)
        for path in sorted(data.glob("meteofrance/network/*"))
    )
    for number, own in rows.groupby("NUM_POSTE"):
        if (own.GLOT + own.INST).notna().any():
            row = own[["LAT", "LON", "ALTI"]].iloc[-1]
            found[f"fr-{number}"] = site(row, 1, list(own.path.unique()), station=number)
    return found
