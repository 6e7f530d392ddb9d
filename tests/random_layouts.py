"""SYNTHETIC weather, written in a random mixture of the layouts in which people keep tables."""

import calendar
import random
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest

import numpy as np
import pandas as pd

import synthetic

# First year, and latitude. 1926 needs the order of the rows to settle its century.
RECORDS = [(2018, 43.8), (1999, 35.0), (1968, 52.0), (1926, 43.8), (1988, -33.0), (2011, 15.0)]
UNITS = {  # how many of each make an MJ/m², or an hour
    "ghi": {"MJ/m2": 1, "J/cm2": 100, "kWh/m2": 1 / 3.6, "kJ/m2": 1000, "Wh/m2": 1000 / 3.6},
    "sunshine": {"h": 1, "min": 60},
}
NAMES = {
    "ghi": ["ghi", "Global radiation", "全天日射量", "Globalstrahlung", "strahl", "Sol_rad"],
    "sunshine": ["sunshine", "Sunshine duration", "日照時間", "Sonnenscheindauer", "Sol"],
}
ERAS = [(2018, "令和"), (1988, "平成"), (1925, "昭和")]


@cache
def hourly_weather(first_year, latitude):
    """Three years in MJ/m² and hours, by the start of each hour."""
    frame = synthetic.weather(
        f"{first_year}-01-01", f"{first_year + 2}-12-31", 60, latitude, first_year
    )
    frame = frame.set_index(frame.stamp - pd.Timedelta("1h"))
    return frame[["ghi", "gti_south60"]].mul(0.0036).assign(sunshine=frame.sunshine)


@dataclass
class Layout:
    """The files, what they truly hold, and each question that they leave open, with its answer."""

    latitude: float
    traits: list = field(default_factory=list)
    files: dict = field(default_factory=dict)  # name: {sheet: rows}
    truth: dict = field(default_factory=dict)  # channel: the daily mean of each month
    options: dict = field(default_factory=dict)
    causes: dict = field(default_factory=dict)  # a message's words: options, or None if final
    unread: list = field(default_factory=list)  # columns that must be named as not read


class Writer:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.first_year, latitude = self.chance.choice(RECORDS)
        self.layout = Layout(latitude)
        self.title = []

    def pick(self, *choices):
        choice = self.chance.choice(choices)
        self.layout.traits += [choice] if choice else []
        return choice

    def write(self):
        self.step = self.pick("hourly", "daily", "daily", "monthly")
        self.frame = self._weather()
        self.channels = self.chance.choice([["ghi"], ["sunshine"], ["ghi", "sunshine"]])
        self.form = self.pick("long", "long", "long", "grid", "named by year", "no header")
        if self.form == "grid" or (self.step, self.channels) == ("hourly", ["sunshine"]):
            self.channels = ["ghi"] if self.step == "hourly" else self.channels[:1]
        self.months = self.frame.index.to_period("M")
        tables = self._grid() if self.form == "grid" else self._long()
        if (len(tables) > 1 and self.pick("sheets", "")) or self.pick("workbook", "", "", ""):
            self.layout.files = {"data.xlsx": tables}
        else:
            self.layout.files = {f"{name}.csv": {name: rows} for name, rows in tables.items()}
        return self.layout

    def _weather(self):
        hours = hourly_weather(self.first_year, self.layout.latitude)
        self.financial = self.step == "monthly" and self.pick("financial years", "", "")
        first = pd.Timestamp(self.first_year, 4 if self.financial else 1, 1)
        if self.step == "hourly":
            first += pd.DateOffset(months=self.chance.randrange(12))
        last = first + pd.DateOffset(months={"hourly": 2, "daily": 24, "monthly": 24}[self.step])
        hours = hours[(hours.index >= first) & (hours.index < last)]
        self.days = hours.resample("D").sum()
        if self.step != "hourly":  # so that some days have none
            self.days.loc[self.days.sunshine < 1, "sunshine"] = 0
        return {"hourly": hours, "daily": self.days, "monthly": self.days.resample("MS").sum()}[
            self.step
        ]

    # Values

    def _column(self, channel, plain=False):
        """Name, unit as stated, cells, and the columns that go with them."""
        name = self.chance.choice(NAMES[channel][:3] if plain else NAMES[channel])
        unit, size = self.chance.choice(list(UNITS[channel].items()))
        amounts, days = self.frame[channel].copy(), self.days[channel]
        self.layout.truth[channel] = days.groupby(days.index.to_period("M")).mean()
        twists = {
            "hourly": ["running total by day"] * (channel == "ghi"),
            "daily": [
                "running total by month",
                "running total by year",
                "flag",
                "flag",
                "moving sum",
            ],
            "monthly": ["days", "days", "days missing", "running total by year"],
        }[self.step]
        if channel == "sunshine" and self.step != "hourly":
            twists += ["hh.mm"] + ["sign for zero"] * (self.step == "daily")
        fits = not plain and self.form != "no header" and not self.financial
        twist = self.pick("", "", *twists) if fits else ""
        beside = {}
        if twist.startswith("running"):
            amounts = amounts.groupby(
                amounts.index.to_period(twist.split()[-1][0].upper())
            ).cumsum()
        elif twist == "moving sum":
            amounts = amounts.rolling(self.chance.choice([3, 5, 7])).sum().bfill()
            self.layout.causes["overlapping sums"] = None
        elif twist == "flag":
            beside = self._flag(channel, name, amounts)
        elif twist.startswith("days"):
            beside = self._day_counts(channel, name, amounts, twist)
        cells = [f"{value:.4f}".rstrip("0").rstrip(".") for value in amounts * size]
        if twist == "hh.mm":
            unit = "hh.mm"
            cells = [
                f"{minutes // 60}.{minutes % 60:02}"
                for minutes in np.rint(amounts * 60).astype(int)
            ]
        elif twist == "sign for zero":
            sign = self.chance.choice(["--", "-", ""])
            cells = [sign if cell == "0" else cell for cell in cells]
            self.layout.causes["no sunshine, or no measurement"] = {"zero": (sign or "blank",)}
            self.layout.options |= (
                {"zero": (sign or "blank",)} if self.pick("zero declared", "") else {}
            )
        stated = self.form != "no header" and self.pick("unit stated", "unit stated", "")
        self.answers[channel] = name, unit
        return name, unit if stated else "", cells, beside

    def _flag(self, channel, name, amounts):
        bad = np.array([self.chance.random() < 0.08 for _ in amounts])
        self.layout.truth[channel] = amounts[~bad].groupby(self.months[~bad]).mean()
        amounts[bad] *= self.chance.choice([0, 0.3])
        column = self.chance.choice(["Q_{}", "{}_flag", "{} QC", "flag_{}"]).format(name)
        good, wrong = self.chance.choice([("0", "1"), ("1", "0"), ("A", "S"), ("8", "2")])
        style = self.pick("flag legend", "flag words", "flag unexplained")
        if style == "flag legend":
            self.title.append(f"{column}: quality code ({good}='valid' {wrong}='suspect')")
        elif style == "flag words":
            good, wrong = self.chance.choice([("good", "bad"), ("OK", "suspect"), ("", "error")])
        else:
            flag = {channel: {"column": column, "usable": [good]}}
            self.layout.causes[f"The flag '{column}' of {channel} is not understood"] = {
                "flags": flag
            }
        return {column: [wrong if one else good for one in bad]}

    def _day_counts(self, channel, name, amounts, twist):
        days = self.days[channel]
        short = self.chance.sample(list(self.months), 4)
        lost = [
            month in short and self.chance.random() < 0.5 for month in days.index.to_period("M")
        ]
        kept = days[~np.array(lost)]
        by_month = kept.groupby(kept.index.to_period("M"))
        self.layout.truth[channel], amounts[:] = by_month.mean(), by_month.sum().to_numpy()
        counts = by_month.size().to_numpy()
        if twist == "days missing":
            return {f"{name} missing days": list(map(str, self.months.days_in_month - counts))}
        column = self.chance.choice(["NB{}", "{}_days", "n_{}", "{} count"]).format(name)
        if channel == "sunshine" and column.endswith("_days"):  # these may be the sunny ones
            self.layout.causes[f"{column}: WARNING"] = {"days": {channel: column}}
        return {column: list(map(str, counts))}

    def _leave_open(self, channel, column, unit, stated):
        """What a reader may ask where the file does not say."""
        named = {"columns": {channel: column}}
        self.layout.causes.setdefault("no column is known by its name", {}).setdefault(
            "columns", {}
        )
        self.layout.causes["no column is known by its name"]["columns"] |= named["columns"]
        self.layout.causes[f"not read: {channel}"] = named
        if not stated:
            self.layout.causes[f"--unit {channel}=UNIT"] = {"units": {channel: unit}}

    # Time

    def _years(self):
        """The heading of a column of years, and its cells."""
        starts = self.frame.index
        years = starts.year - (starts.month < 4 if self.financial else 0)
        if self.financial:
            style = self.pick("年度", "2018/19", "financial year", "unexplained year")
            self.layout.causes["as a financial year does"] = {"year_named_for": "start"}
            if style == "2018/19":
                return "year", [f"{year}/{(year + 1) % 100:02}" for year in years]
            return style.removeprefix("unexplained "), list(map(str, years))
        style = self.pick("", "", "two-digit years", "era in heading", "era in cells", "Buddhist")
        before, era = next((start, name) for start, name in ERAS if start < self.first_year)
        if style == "two-digit years" and (self.first_year != 1926 or self.step != "hourly"):
            self.layout.options |= {"first_year": 1900} if self.first_year == 1926 else {}
            return "year", [f"{year % 100:02}" for year in years]
        if style == "era in heading":
            return f"年({era})", [str(year - before) for year in years]
        if style == "era in cells":
            return "年", [f"{era}{year - before}年" for year in years]
        return "year", [str(year + 543 * (style == "Buddhist")) for year in years]

    def _dates(self):
        """Columns, by name, that date each row."""
        starts, daily = self.frame.index, self.step != "monthly"
        if self.form == "named by year":
            if not daily:
                return {"month": list(starts.strftime(self.chance.choice(["%b", "%m"])))}
            style = self.pick("%b-%d", "%d %b", "%m/%d", "%m月%d日", "month and day")
            if style != "month and day":
                return {"date": list(starts.strftime(style))}
            return {"month": list(map(str, starts.month)), "day": list(map(str, starts.day))}
        if self.form == "no header":
            parts = self.pick("%Y %j", "%Y %m %d", "%Y-%m-%d") if daily else "%Y %m"
            return {part: list(starts.strftime(part)) for part in parts.split()}
        if not self.financial and self.pick("whole dates", ""):
            styles = ["%Y-%m-%d", "%d.%m.%Y", "%Y%m%d", "%Y年%m月%d日", "%d-%b-%y", "%m/%d/%y"]
            style = self.pick(*(styles if daily else ["%Y-%m", "%b %Y", "%Y%m"]))
            self.layout.options |= (
                {"first_year": 1900} if "%y" in style and self.first_year == 1926 else {}
            )
            return {"date": list(starts.strftime(style))}
        heading, years = self._years()
        month, day = ("月", "日") if self.pick("parts with units", "") else ("", "")
        columns = {heading: years, month or "month": [f"{one}{month}" for one in starts.month]}
        return columns | ({day or "day": [f"{one}{day}" for one in starts.day]} if daily else {})

    def _hours(self):
        styles = ["{1}", "{0:02}:00", "{1:02}:00", "{1}00"]
        if self.form != "no header":
            styles += [
                "{0:02}:00-{1:02}:00",
                "{0}:00 - {1}:00",
                "{0}-{1}",
                "{1}時",
                "{1}.00",
                "{0}.30",
            ]
        style = self.pick(*styles)
        if style == "{0}.30":  # the middle of the hour, which for a sum is unusual enough to ask
            self.layout.causes["the sun confirms no usual"] = {"label": "instant", "zone": "+09:00"}
        return {"hour": [style.format(hour, hour + 1) for hour in self.frame.index.hour]}

    # Tables

    def _long(self):
        self.answers = {}
        times = self._dates()
        merged = self.form == "long" and self.pick("merged dates", "", "")
        times |= self._hours() if self.step == "hourly" else {}
        for name in list(times)[:-1] if merged else ():
            cells = times[name]
            times[name] = [
                cell if at == 0 or cell != cells[at - 1] else "" for at, cell in enumerate(cells)
            ]
        columns = [(name, "", cells) for name, cells in times.items()]
        if self.pick("temperature", ""):
            season = np.cos((self.frame.index.day_of_year - 205) / 58.1) * np.sign(
                self.layout.latitude
            )
            columns.append(
                ("T", "", [f"{12 + 11 * one + self.chance.gauss(0, 2):.1f}" for one in season])
            )
        for channel in self.channels:
            name, unit, cells, beside = self._column(channel)
            place = f"#{len(columns) + 1}" if self.form == "no header" else name
            self._leave_open(channel, place, self.answers[channel][1], unit)
            columns += [(name, unit, cells), *((other, "", own) for other, own in beside.items())]
        if self.form != "no header" and (extra := self.pick("tilted 60°", "x7", "", "")):
            columns.append((extra, "", [f"{value:.3f}" for value in self.frame.gti_south60]))
            self.layout.unread += [extra] if extra != "x7" or self.step == "hourly" else []
        rows = [list(row) for row in zip(*(cells for *_, cells in columns), strict=True)]
        if self.form == "no header":
            return {"data": rows}
        if any(unit for _, unit, _ in columns) and self.pick("row of units", "", ""):
            head = [[name for name, *_ in columns], [unit for _, unit, _ in columns]]
        else:
            head = [[f"{name} ({unit})" if unit else name for name, unit, _ in columns]]
        head = [[line] for line in self.title] + head
        if self.form != "named by year":
            return {"data": head + rows}
        years = self.frame.index.year
        return {
            f"station {year}": head
            + [row for row, own in zip(rows, years, strict=True) if own == year]
            for year in years.unique()
        }

    def _grid(self):
        self.answers = {}
        (channel,) = self.channels
        name, unit, cells, _ = self._column(channel, plain=True)
        self.layout.causes[f"--unit {channel}=UNIT"] = {
            "units": {channel: self.answers[channel][1]}
        }
        title = [[f"{name} ({unit})" if unit else name]]
        starts, cells = self.frame.index, pd.Series(cells)
        if self.step == "hourly":
            hours = self.chance.choice([range(24), range(2, 21)])
            style = self.pick("{1}", "{0}-{1}", "{1}時")
            rows = [[str(day), *own.iloc[list(hours)]] for day, own in cells.groupby(starts.date)]
            return {"data": [*title, ["date", *(style.format(h, h + 1) for h in hours)], *rows]}
        if self.step == "daily":
            tables = {}
            for year, own in cells.groupby(starts.year):
                table = own.groupby([starts[own.index].day, starts[own.index].month]).first()
                rows = [[str(day), *row] for day, row in table.unstack(fill_value="").iterrows()]
                tables[str(year)] = [*title, ["day", *calendar.month_abbr[1:]], *rows]
            return tables
        heading, years = self._years()
        months = list(starts[:12].strftime("%b"))
        rows = [[years[at], *cells[at : at + 12]] for at in (0, 12)]
        table = [[heading, *months], *rows]
        if years[0].isdecimal() and len(years[0]) == 4 and self.pick("years across", ""):
            title = [[f"{title[0][0]} by {heading}"]]
            table = [
                ["month", *row[1:]] if at == 0 else list(row)
                for at, row in enumerate(zip(*table, strict=True))
            ]
        return {"data": title + table}


def save(layout, folder, chance):
    separator = chance.choice([",", ";", "\t"])
    for name, tables in layout.files.items():
        if name.endswith(".csv"):
            (rows,) = tables.values()
            text = "".join(separator.join(row) + "\n" for row in rows)
            japanese = any(word in text for word in ("日照", "日射"))
            (folder / name).write_text(
                text, "cp932" if japanese and chance.random() < 0.5 else "utf-8"
            )
            continue
        with pd.ExcelWriter(folder / name, engine="xlsxwriter") as workbook:
            for sheet, rows in tables.items():
                pd.DataFrame(list(zip_longest(*rows))).T.to_excel(
                    workbook, sheet_name=sheet, header=False, index=False
                )
    return tuple(folder / name for name in layout.files)
