"""A SYNTHETIC product that gets no score still gets a page, which says why."""

import pytest

import synthetic_days
from product_tools import with_product
from report_tools import text_of
from synthetic_days import weather

MEASURED = weather("2011-01-01", "2011-12-31")
OTHER_YEAR = weather("2005-01-01", "2005-12-31")[["day", "ghi"]]
ROOF = MEASURED[["day"]].assign(gti_south60=1.1 * MEASURED.ghi)


@pytest.mark.parametrize(
    ("measured", "product", "changes", "why"),
    [
        (MEASURED, OTHER_YEAR, {}, "shares no month"),
        (MEASURED, MEASURED[["day", "ghi"]][:9], {}, "shares no month"),
        (MEASURED, OTHER_YEAR, {"time": {"column": "day", "typical_year": True}}, "no real dates"),
        (MEASURED, OTHER_YEAR.assign(ghi=278 * OTHER_YEAR.ghi), {}, "passed the checks"),
        (ROOF, MEASURED[["day", "ghi"]], {}, "measures none of its channels"),
    ],
    ids=["other years", "nine days", "typical year", "wrong unit", "only a plane"],
)
def test_the_page_says_why(bench, monkeypatch, measured, product, changes, why):
    monkeypatch.setattr("heliocheck.report.figures.saving.save", _empty_figure)
    planes = {"south60": {"tilt": 60, "azimuth": 180}}
    settings = with_product(synthetic_days.settings(measured, planes=planes), [], **changes)
    settings["sources"][1]["channels"] = {"ghi": {"column": "ghi", "unit": "MJ/m2"}}
    bench.add("s", settings, {"data.csv": measured, "sat.csv": product})
    told = text_of(bench.run("s", "report").folder / "page", "products")
    assert "sat could not be scored by the month" in told and why in told


def _empty_figure(block, folder, label):
    """Drawing takes most of a page's time, and these tests read only its words."""
    (folder / f"{block.name}.svg").touch()
