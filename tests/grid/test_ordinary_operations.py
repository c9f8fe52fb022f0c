"""After any chain of xarray's operations, a result is right, or there is a warning or an error."""

import warnings
from typing import NamedTuple

import gsw
import numpy as np
import pandas as pd
import pint_xarray  # noqa: F401
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import ATTRS
from xteos import TeosError, TeosWarning

EDGES = np.arange(0.0, 301, 25)
LEVELS = EDGES[:-1] + 12.5
FLOORS = np.array([300.0, 220, 100, 290])
LON, LAT, LIMIT = np.arange(150.0, 154), 30.0, 90.0
M = {"units": "m"}
KINDS = ["bounds", "interfaces", "thickness", "floor", "parametric", "samples"]


def warmth(depth):
    return 20 - np.maximum(depth - 40, 0) / 25


class Truth(NamedTuple):
    """On (level, column), with NaN in the rock."""

    depth: np.ndarray
    top: np.ndarray
    thickness: np.ndarray
    pt: np.ndarray


def ocean(kind):
    top = EDGES[:-1, None] + 0 * FLOORS
    thickness = np.clip(FLOORS - top, 0, 25)
    depth = top + (thickness / 2 if kind == "thickness" else 12.5)
    if kind == "parametric":
        top, depth = top * FLOORS / 300, depth * FLOORS / 300
        thickness = FLOORS / 12 + 0 * top
    pt = np.where(thickness > 0, warmth(depth), np.nan)
    truth = Truth(depth, top, thickness, pt)

    def field(values, attrs):
        return ("time", "lev", "lon"), np.array([values] * 4), attrs

    ds = xr.Dataset(
        {"thetao": field(pt, ATTRS["pt"]), "so": field(35 + 0 * pt, ATTRS["SP"])},
        {
            "time": pd.date_range("2000-01-01", periods=4),
            "lev": ("lev", LEVELS, ATTRS["depth"]),
            "lon": ("lon", LON, ATTRS["lon"]),
            "lat": ((), LAT, ATTRS["lat"]),
        },
    )
    if kind != "samples":
        ds["deptho"] = "lon", FLOORS, {"standard_name": "sea_floor_depth_below_geoid", **M}
    if kind == "bounds":
        ds["lev_bnds"] = ("lev", "bnds"), np.c_[EDGES[:-1], EDGES[1:]]
        ds.lev.attrs["bounds"] = "lev_bnds"
    elif kind == "interfaces":
        ds.coords["z_i"] = "z_i", EDGES, {"positive": "down", **M}
    elif kind == "thickness":
        ds["thkcello"] = field(thickness + 0 * pt, {"standard_name": "cell_thickness", **M})
    elif kind == "parametric":
        for name, values in (("lev", LEVELS), ("faces", EDGES)):
            terms = f"sigma: {name} eta: zos depth: deptho"
            attrs = {"standard_name": "ocean_sigma_coordinate", "formula_terms": terms}
            ds.coords[name] = name, -values / 300, attrs
        ds["zos"] = "lon", 0 * FLOORS, M
    return ds, truth


def through_pandas(ds):
    back = ds.to_dataframe().to_xarray()
    for name, variable in ds.variables.items():
        back[name].attrs = variable.attrs
    return back


def finer(ds):
    return ds.interp(lev=np.linspace(float(ds.lev[0]), float(ds.lev[-1]), 45))


def cut_and_joined(ds, dim):
    parts = [ds.isel({dim: slice(1)}), ds.isel({dim: slice(1, None)})]
    return xr.concat(parts, dim, data_vars="all", coords="different", compat="equals")


# None changes the water. Those in REMAKE_LEVELS give it other samples.
OPERATIONS = {
    "isel": lambda ds: ds.isel(lon=[1, 0]),
    "one column": lambda ds: ds.isel(lon=[1]),
    "one time": lambda ds: ds.isel(time=0),
    "sel": lambda ds: ds.sel(lev=np.sort(abs(ds.lev.values))[:11] * np.sign(float(ds.lev[0]))),
    "where": lambda ds: ds.where(ds.so > 0),
    "where, dropping": lambda ds: ds.where(ds.lon < 152, drop=True),
    "fillna": lambda ds: ds.fillna(0),
    "interp": finer,
    "reindex": lambda ds: ds.reindex(lon=[*ds.lon.values, 160.0]),
    "sortby": lambda ds: ds.sortby("lev", ascending=False),
    "roll": lambda ds: ds.roll(lon=1, roll_coords=True),
    "roll levels": lambda ds: ds.roll(lev=3, roll_coords=True),
    "transpose": lambda ds: ds.transpose(*reversed(list(ds.dims))),
    "stack": lambda ds: ds.stack(n=["time", "lon"]),
    "concat in time": lambda ds: cut_and_joined(ds, "time"),
    "concat levels": lambda ds: cut_and_joined(ds, "lev"),
    "merge": lambda ds: xr.merge([ds.drop_vars("so"), ds[["so"]]], compat="override"),
    "coarsen": lambda ds: ds.coarsen(time=2).mean(),
    "coarsen levels": lambda ds: ds.coarsen(lev=2).mean(),
    "rolling": lambda ds: ds.rolling(time=2, min_periods=1).mean(),
    "groupby": lambda ds: ds.groupby("time.month").mean(),
    "groupby_bins": lambda ds: ds.groupby_bins("lev", EDGES).mean(),
    "resample": lambda ds: ds.resample(time="2D").mean(),
    "mean": lambda ds: ds.mean("time"),
    "arithmetic": lambda ds: (ds + ds) / 2,
    "astype": lambda ds: ds.astype("float32"),
    "chunk": lambda ds: ds.chunk(lev=5),
    "quantify": lambda ds: ds.pint.quantify(),
    "no index": lambda ds: ds.drop_indexes(["lon", "lev"]),
    "pandas": through_pandas,
    "file": lambda ds: xr.load_dataset(bytes(ds.to_netcdf(engine="scipy"))),
}
REMAKE_LEVELS = {"interp", "coarsen levels"}


def expected(kind, truth):
    """By column: the top density, an integral, the water warmer than 15 °C, and the mixed layer."""
    p = gsw.p_from_z(-truth.depth, LAT)
    SA = gsw.SA_from_SP(35, p, LON, LAT)
    CT = gsw.CT_from_pt(SA, truth.pt)
    sigma, found = gsw.sigma0(SA, CT), []
    for i in range(LON.size):
        wet = np.isfinite(truth.pt[:, i])
        depth, pt = truth.depth[wet, i], truth.pt[wet, i]
        integral = pt @ np.clip(LIMIT - truth.top[wet, i], 0, truth.thickness[wet, i])
        water = FLOORS[i]
        if kind == "samples":
            fine = np.linspace(0, LIMIT, 901)
            integral = np.trapezoid(np.interp(fine, depth, pt, right=np.nan), fine)
            water = depth[-1]
        start = np.interp(10, p[wet, i], sigma[wet, i])
        mixed = np.interp(start + 0.03, np.maximum.accumulate(sigma[wet, i]), depth)
        found.append([np.nanmin(gsw.rho(SA, CT, p)[:, i]), integral, water, mixed])
    return np.array(found).T


ANALYSES = [
    lambda ds, levels: ds.teos.rho().min(levels),
    lambda ds, _: ds.teos.integrate("pt", bottom=LIMIT),
    lambda ds, _: ds.teos.bin_by("pt", [0, 15, 30]).thickness.sum("pt", skipna=False),
    lambda ds, _: ds.teos.mixed_layer_depth(),
]


def outcome(analysis, ds):
    """None after a warning or an error."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            result = analysis(ds, "lev_bins" if "lev_bins" in ds.dims else "lev").compute()
        except TeosError:
            return None
    return None if any(issubclass(w.category, TeosWarning) for w in said) else result


def check(kind, chain, lazy):
    """The number of results that were right with nothing said."""
    ds, truth = ocean(kind)
    ds, done = ds.chunk(lon=3) if lazy else ds, set()
    for name in chain:
        if name in REMAKE_LEVELS and done & {"fillna", "roll levels"}:  # it would mix other water
            continue
        if name == "pandas" and "no index" in done:  # a table would lose the columns' identity
            continue
        try:
            with xr.set_options(keep_attrs=True), warnings.catch_warnings(action="ignore"):
                ds = OPERATIONS[name](ds)
            done.add(name)
        except Exception:  # xarray refuses some chains
            continue
    if "lon" not in ds.coords:  # a mean of stacked columns is none of them
        return 0
    right, is_remade = 0, bool(done & REMAKE_LEVELS)
    # Other samples give a column other values, and may move its end by a cell.
    tolerances = [0.1, 0.02 * 20 * LIMIT, 38, 25] if is_remade else [1e-4, 1e-3, 1e-3, 1e-2]
    for number, (analysis, values) in enumerate(zip(ANALYSES, expected(kind, truth), strict=True)):
        if (result := outcome(analysis, ds)) is None or (number == 2 and "sel" in done):
            continue
        lon = result.lon.pint.dequantify() if "quantify" in done else result.lon
        truths = lon.copy(data=np.interp(lon.values, LON, values, right=np.nan)).variable
        got, truths = (
            v.values for v in xr.broadcast(*map(xr.DataArray, (result.variable, truths)))
        )
        if is_remade:
            truths = np.where(np.isnan(got), np.nan, truths)
        message = f"analysis {number} of {kind} after {chain}"
        np.testing.assert_allclose(got, truths, rtol=0, atol=tolerances[number], err_msg=message)
        right += 1
    return right


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_an_untouched_grid_gives_every_result_with_nothing_to_say(kind, lazy):
    assert check(kind, [], lazy) == len(ANALYSES)


@pytest.mark.parametrize("kind", KINDS)
def test_most_single_operations_leave_every_result_right_with_nothing_to_say(kind):
    whole = [check(kind, [name], False) == len(ANALYSES) for name in OPERATIONS]
    assert np.mean(whole) > 0.7


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=20)
@given(
    chain=st.lists(st.sampled_from(list(OPERATIONS)), min_size=2, max_size=4, unique=True),
    lazy=st.booleans(),
)
def test_a_chain_of_operations_never_gives_a_wrong_result_in_silence(kind, chain, lazy):
    check(kind, chain, lazy)
