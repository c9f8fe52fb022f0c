"""Shared by the tests and by the examples in the docstrings."""

import matplotlib
import matplotlib.pyplot as plt
import pytest
import xarray as xr
from hypothesis import HealthCheck, settings

import xteos
from tests.across.layouts import Ocean, cmip
from tests.support import OPEN_FILES

matplotlib.use("Agg")
# A first call compiles, so no example can have a deadline.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _names_for_docstrings(doctest_namespace):
    doctest_namespace.update(xteos=xteos, xr=xr, ds=xteos.example_casts(), model=cmip(Ocean()))


@pytest.fixture(autouse=True)
def _nothing_left_open():
    # HDF5 can crash when a file that holds strings is open twice and one handle is collected.
    with OPEN_FILES:
        yield
    plt.close("all")


@pytest.fixture
def casts():
    return xteos.example_casts()
