"""A file that names a satellite or reanalysis provider does not pass for measurements."""

from dataclasses import replace

import pytest

import format_samples as samples
from adding_tools import daily
from heliocheck.adding.add import add_station
from heliocheck.errors import HeliocheckError

UNIT = {"units": {"ghi": "Wh/m2"}}


def table(title="", column="ghi"):
    return title + daily()[["date", "ghi"]].rename(columns={"ghi": column}).to_csv(index=False)


@pytest.mark.parametrize(
    ("name", "title", "column", "product"),
    [
        ("site.csv", "#Output from the database Solargis v2.2\n", "ghi", "solargis"),
        ("reanalysis-era5-timeseries.csv", "", "ssrd", "era5"),
        ("site.csv", "", "GHI_MERRA2", "merra2"),
        ("site.csv", "Satellite-derived irradiation\n", "ghi", "satellite"),
        ("sarahs_webcams_power.csv", "Station: Ceres, Satellite Beach\n", "ghi", None),
    ],
)
def test_the_header_the_name_or_the_column_tells(adder, name, title, column, product):
    source = adder.add(table(title, column), name=name, columns={"ghi": column}, **UNIT)
    assert source.product == adder.readings()[0].product == product
    assert ("give --product none" in adder.printed) == bool(product)


def test_a_sam_file_is_the_product_that_its_source_names(adder):
    text = samples.SAM.replace("Measured", "NASA/POWER")
    source = adder.add(text, name="site.csv", latitude=47, longitude=15, utc_offset=1)
    assert (source.format, source.product) == ("sam", "power")


@pytest.mark.parametrize(
    ("name", "beside"), [("ground_vs_cams.csv", "sunshine"), ("cams.csv", "cams")]
)
def test_a_file_that_may_hold_measurements_is_asked_about(adder, name, beside):
    frame = daily().rename(columns={"sunshine": beside})
    with pytest.raises(HeliocheckError, match=r"Give --product \(cams, none\)"):
        adder.add(frame, name=name, **UNIT)
    assert adder.add(frame, name=name, product="none", **UNIT).product is None
    assert adder.readings()[0].product is None


def test_measurements_beside_a_products_column_need_no_question(adder):
    assert adder.add(daily().assign(era5=daily().ghi * 1.1), **UNIT).product is None


def test_files_with_the_same_columns_are_parted_by_their_names(adder):
    measured, modelled = (adder.request(table(), name, **UNIT) for name in ("a.csv", "era5.csv"))
    add_station(adder.project, "roof", replace(measured, files=measured.files + modelled.files))
    assert [source.product for source in adder.project.station("roof").sources] == [None, "era5"]


def test_a_named_product_joins_a_station_that_exists(adder):
    adder.add(table(), **UNIT)
    adder.add(table("Meteonorm 8\n"), name="other.csv", **UNIT)
    assert adder.project.station("roof").sources[1].product == "meteonorm"


def test_a_providers_own_download_cannot_be_called_measured(adder):
    with pytest.raises(HeliocheckError, match="is a download of the product solcast"):
        adder.add(samples.SOLCAST, product="none")


def test_jma_normals_are_named_with_the_option_that_reads_them(adder):
    adder.add(samples.JMA_MONTHLY)
    assert "平年値: JMA's normals. To read them instead, as long-term means, give --long-term" in (
        adder.printed
    )
