"""The results of `validate` outlive their first object and process. All data are SYNTHETIC."""

import copy
import gc
import multiprocessing
import pickle
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from operator import methodcaller

import pandas as pd
import pytest

import heliocheck

SITE = {"latitude": 43.8, "longitude": 143.9, "utc_offset": 9}


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


@pytest.fixture
def days():
    index = pd.date_range("2021-06-01", "2021-07-31")
    sunshine = index.day * 5 % 13
    return pd.DataFrame({"sunshine": sunshine, "ghi": 8 + 1.3 * sunshine + index.day % 4}, index)


@pytest.fixture
def logger(days, tmp_path):
    frame = days.set_axis(["sunshine (h)", "global (MJ/m2)"], axis=1)
    frame.to_csv(tmp_path / "logger.csv", index_label="date")
    return tmp_path / "logger.csv"


validated = partial(heliocheck.validate, methods="fao56", synthetic=True)
estimated_days = methodcaller("estimates", "daily", channel="ghi", method="fao56")


def check_every_member(results, days, logger):
    june = results.table("monthly").query("channel == 'ghi' and month == 6")
    assert june.mean_daily.item() == pytest.approx(days.ghi[:30].mean())
    assert "monthly" in results.tables and "cannot be read" not in repr(results)
    assert results.query("SELECT count(*) n FROM observations", station="station").n[0] == 2 * 61
    assert len(estimated_days(results)) == 61
    assert len(pd.read_csv(results.export(logger.with_name("out.csv"), method="fao56"))) == 61
    with pytest.raises(heliocheck.HeliocheckError, match="measurements that were validated"):
        results.export(logger)
    with pytest.raises(heliocheck.HeliocheckError, match="give `validate` a `folder`"):
        _ = results.report


def test_copies_outlive_the_original(days, logger, temporary):
    results = validated(heliocheck.read(logger, **SITE))
    for duplicate in (copy.copy, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))):
        results = duplicate(results)
        gc.collect()
        check_every_member(results, days, logger)
    del results
    gc.collect()
    assert list(temporary.iterdir()) == []


def test_results_come_from_a_pool_and_go_to_it(days, logger, temporary):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = pool.submit(validated, heliocheck.read(logger, **SITE)).result()
        assert len(pool.submit(estimated_days, results).result()) == 61
        assert list(temporary.iterdir()) == []  # so it is safe to kill a worker that waits
    check_every_member(results, days, logger)
    del results
    gc.collect()
    assert list(temporary.iterdir()) == []


def test_a_projects_results_are_pickled_by_their_folder(results):
    assert pickle.loads(pickle.dumps(results)).report == results.report
