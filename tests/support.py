"""Datasets and reference values for the tests."""

import os
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib.resources import files
from pathlib import Path

import dask
import gsw
import numpy as np
import pytest
import xarray as xr

ROOT = Path(__file__).parent.parent
CORPUS = Path(os.environ.get("XTEOS_CORPUS", ROOT.parent / "shared" / "corpus"))
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus of real files is absent")
may_be_empty = pytest.mark.filterwarnings("ignore:.* has no value at all")
OPEN_FILES = ExitStack()  # closed after each test

ATTRS = {
    name: {"standard_name": standard_name, "units": units}
    for name, (standard_name, units) in {
        "SA": ("sea_water_absolute_salinity", "g/kg"),
        "SP": ("sea_water_practical_salinity", "1"),
        "SR": ("sea_water_reference_salinity", "g/kg"),
        "Sstar": ("sea_water_preformed_salinity", "g/kg"),
        "C": ("sea_water_electrical_conductivity", "mS/cm"),
        "CT": ("sea_water_conservative_temperature", "degC"),
        "pt": ("sea_water_potential_temperature", "degC"),
        "t": ("sea_water_temperature", "degC"),
        "p": ("sea_water_pressure", "dbar"),
        "depth": ("depth", "m"),
        "z": ("height", "m"),
        "lat": ("latitude", "degrees_north"),
        "lon": ("longitude", "degrees_east"),
    }.items()
}


@cache
def check_values():
    """TEOS-10's official inputs, results and tolerances."""
    with np.load(files("gsw") / "tests" / "gsw_cv_v3_0.npz") as stored:
        return dict(stored)


def dataset(dims=("level", "cast"), **values):
    """CF-labelled variables. Each is (dims, values), or values along the first of `dims`."""

    def variable(name, given):
        own, data = given if isinstance(given, tuple) else (dims[: np.ndim(given)], given)
        return xr.Variable(own, np.asarray(data), dict(ATTRS.get(name, {})))

    return xr.Dataset({name: variable(name, given) for name, given in values.items()})


def check_casts():
    """The official casts, as SA, CT and p."""
    cv = check_values()
    water = {name: cv[f"{name}_chck_cast"] for name in ("SA", "CT", "p")}
    return dataset(**water, lat=("cast", cv["lat_chck_cast"]), lon=("cast", cv["long_chck_cast"]))


def model(shape=(2, 12, 7, 9), names=("SP", "pt", "depth"), seed=0):
    """A stratified ocean on (time, lev, y, x), with a land column and a shallow one."""
    rng = np.random.default_rng(seed)
    levels = 5 + 3000 * np.linspace(0, 1, shape[1]) ** 2
    surface = np.exp(-levels / 600)[:, None, None]
    salinity = 34.6 + surface + 0.03 * rng.standard_normal(shape)
    temperature = 2 + 20 * surface + 0.1 * rng.standard_normal(shape)
    for field in (salinity, temperature):
        field[:, :, 0, 0] = field[:, shape[1] // 2 :, 1, 1] = np.nan
    ds = dataset(
        ("time", "lev", "y", "x"),
        **{names[0]: salinity, names[1]: temperature, names[2]: ("lev", levels)},
        lat=("y", np.linspace(20, 50, shape[2])),
        lon=("x", np.linspace(-60, -20, shape[3])),
    )
    return ds.set_coords([names[2], "lat", "lon"])


def gsw_rho(SP, p, lon, lat, *, t=None, pt=None):
    SA = gsw.SA_from_SP(SP, p, lon, lat)
    return gsw.rho(SA, gsw.CT_from_pt(SA, pt) if t is None else gsw.CT_from_t(SA, t, p), p)


def assert_close(actual, expected, atol=1e-11, rtol=0.0):
    """With NaN in the same places, and at least one number."""
    actual, expected = np.broadcast_arrays(np.asarray(actual, float), np.asarray(expected, float))
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(actual, expected, rtol=rtol, atol=atol)


@contextmanager
def nothing_computed():
    def refuse(*args, **keywords):
        raise AssertionError("a dask array was computed")

    with dask.config.set(scheduler=refuse):
        yield


def corpus_file(name, **options):
    if name == "fesom_pi":
        parts = [corpus_file(f"fesom_pi_{part}", **options) for part in ("temp", "salt", "mesh")]
        return xr.merge(parts, compat="override", join="override")
    ds = xr.open_dataset(CORPUS / f"{name}.nc", decode_times=False, **options)
    return OPEN_FILES.enter_context(ds)
