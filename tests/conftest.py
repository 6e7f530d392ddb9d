import gc
import os

import pytest

from heliocheck.running.job import PRELOADER_VARIABLE
from heliocheck.running.preloader import preloading
from workbench import Workbench

gc.set_threshold(200_000)  # as in a job, for the stages that run in this process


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
    """The bundled station's results, up to scoring."""
    pytest.importorskip("sunpeek_exampledata", reason="the examples extra is not installed")
    bench = Workbench(tmp_path_factory.mktemp("graz"))
    bench.add_bundled("graz")
    return bench.run("graz")
