import gc
import os

import pytest

from heliocheck.running.job import PRELOADER_VARIABLE
from heliocheck.running.preloader import KEEP_FREED_MEMORY, preloading
from workbench import Workbench

# As in a job, for the stages that run in pytest's workers. They are started after this.
gc.set_threshold(200_000)
os.environ.update(KEEP_FREED_MEMORY, OPENBLAS_NUM_THREADS="1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a slow fixture go to one worker. The guides share nothing."""
    for item in items:
        folder = item.path.parent.name
        shared = (
            folder
            if folder in ("answer", "api", "network", "report")
            else f"{folder}-{item.path.stem}"
        )
        if item.path.stem != "test_guides":
            item.add_marker(pytest.mark.xdist_group(shared))


@pytest.fixture(scope="session", autouse=True)
def shared_imports():
    """One preloader serves the commands of all tests. Those that interrupt a run have their own."""
    with preloading():
        Workbench.preloader = {PRELOADER_VARIABLE: os.environ.pop(PRELOADER_VARIABLE, "")}
        yield


@pytest.fixture
def bench(tmp_path):
    return Workbench(tmp_path)


@pytest.fixture(scope="session")
def graz(tmp_path_factory):
    """The bundled station's results, without its page."""
    pytest.importorskip("sunpeek_exampledata", reason="the examples extra is not installed")
    bench = Workbench(tmp_path_factory.mktemp("graz"))
    bench.add_bundled("graz")
    return bench.run("graz", until="design")
