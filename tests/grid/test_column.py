"""One column serves every analysis: its cells are tested, and end at the floor."""

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.grid.test_ordinary_operations import EDGES, FLOORS, KINDS, LAT, LON, M, ocean
from tests.support import assert_close, corpus_file, dataset, needs_corpus, nothing_computed
from xteos import TeosError, TeosWarning
from xteos.cli import main

WITH_CELLS = [kind for kind in KINDS if kind != "samples"]


def uniform(kind="bounds"):
    """Water of 10 °C, in the rock too."""
    ds = ocean(kind)[0].isel(time=0, drop=True)
    return ds.assign(thetao=(0 * ds.thetao).fillna(0) + 10, so=ds.so.fillna(35)).assign(
        thetao=lambda made: made.thetao.assign_attrs(ds.thetao.attrs)
    )


@pytest.mark.parametrize("kind", [kind for kind in WITH_CELLS if kind != "thickness"])
def test_values_under_the_floor_are_no_water(kind):
    teos = uniform(kind).teos
    assert_close(teos.integrate("thetao"), 10 * FLOORS)
    assert_close(teos.bin_by("depth", [0, 50, 400]).thickness.sum("depth"), FLOORS)
    assert (teos.depth_of("depth", "bottom") <= FLOORS).all()
    for method in ("density", "temperature", "energy"):
        depth = teos.mixed_layer_depth(method=method, threshold=99, unstratified="bottom")
        assert_close(depth, FLOORS)


@pytest.mark.parametrize("lazy", [False, True])
def test_a_floor_may_have_either_sign_and_rise_above_the_datum(lazy):
    ds = uniform()
    floors = np.array([-300.0, -220, 2, -290])
    ds["deptho"] = ds.deptho.copy(data=floors)
    thickness = (ds.chunk() if lazy else ds).teos.thickness().sum("lev")
    assert_close(thickness, np.maximum(-floors, 0))


def test_steric_height_from_the_bottom_takes_in_the_whole_of_the_last_cell():
    ds = uniform()
    height = ds.teos.dynamic_height(p_ref="bottom", surface=True)
    for i, floor in enumerate(FLOORS):
        p = np.linspace(0, gsw.p_from_z(-floor, LAT), 200)
        SA = gsw.SA_from_SP(35, p, LON[i], LAT)
        anomaly = gsw.specvol_anom_standard(SA, gsw.CT_from_pt(SA, 10), p)
        assert_close(height[i], np.trapezoid(anomaly, 1e4 * p), rtol=1e-4)


def test_every_part_can_be_named_and_remembered(tmp_path):
    ds = uniform("samples").assign(
        a=("lev", np.diff(EDGES), M), b=("lon", FLOORS, M), c=("lon", [1, 1, 0, 1])
    )
    parts, expected = {"thickness": "a", "floor": "b", "mask": "c"}, 10 * FLOORS * [1, 1, np.nan, 1]
    assert_close(ds.teos.integrate("thetao", **parts), expected)
    assert_close(ds.teos.integrate("thetao", **{k: ds[v] * 1 for k, v in parts.items()}), expected)
    ds.teos.with_inputs(**parts).to_netcdf(marked := tmp_path / "marked.nc")
    assert_close(xr.load_dataset(marked).teos.integrate("thetao"), expected)
    ds.to_netcdf(plain := tmp_path / "plain.nc")
    options = [
        "--vars=integrate",
        "--what=thetao",
        "--thickness=a",
        "--floor=b",
        "--mask",
        "c",
        "-o",
    ]
    assert main(["compute", str(plain), *options, str(tmp_path / "out.nc")]) == 0
    assert_close(xr.load_dataset(tmp_path / "out.nc").thetao_integral, expected)


def test_parts_can_be_done_without():
    ds = uniform()
    assert "cells, from lev_bnds; the sea floor is 'deptho'" in repr(ds.teos)
    assert_close(ds.teos.integrate("thetao", floor=False), 3000)
    assert_close(ds.teos.integrate("thetao", floor=False, thickness=False), 2875)
    assert "point samples" in repr(ds.teos.with_inputs(floor=False, thickness=False).teos)
    with pytest.raises(TeosError, match="not on the grid"):
        ds.teos.integrate("thetao", floor=xr.DataArray([1.0, 2], dims="other"))


def test_bounds_that_fail_are_set_aside_or_if_lazy_give_nan():
    ds = uniform()
    ds["lev_bnds"] = 0 * ds.lev_bnds
    with pytest.warns(TeosWarning, match="lev_bnds"):
        assert_close(ds.teos.integrate("thetao"), 10 * FLOORS)
    with nothing_computed():
        lazy = ds.chunk().teos.integrate("thetao")
    with pytest.warns(TeosWarning, match="lev_bnds"):
        assert lazy.isnull().all()


def test_classes_of_depth_go_by_the_cells_bounds():
    ds = uniform().assign(amount=lambda ds: xr.ones_like(ds.so).where(ds.lev < 100, 0))
    assert_close(
        ds.teos.bin_by("depth", [0, 5, 60, 999], totals="amount").amount.T, [0.2, 2.2, 1.6]
    )


@pytest.mark.parametrize("name", ["heat_content", "salt_content"])
def test_a_content_says_what_it_covers(name):
    content = getattr(uniform().teos, name)
    with pytest.warns(TeosWarning, match="bottom=1000"):
        assert_close(content(1000), content(rho0=1000))
    assert "standard_name" in content(1026).attrs
    attrs = content(top=10, bottom=50).attrs
    assert (attrs["top"], attrs["bottom"], "standard_name" in attrs) == (10, 50, False)


def test_each_mixed_layer_heeds_p_ref_or_refuses_it():
    p = np.array([0.5, 1.5, 10, 20, 30, 40.0])
    teos = dataset(SA=35 + 0 * p, CT=[25, 24, 24, 24, 22, 22.0], p=p, lat=LAT).teos
    assert teos.mixed_layer_depth(method="max_N2") < 2
    assert_close(teos.mixed_layer_depth(method="max_N2", p_ref=5), -gsw.z_from_p(25, LAT), 1e-6)
    assert_close(teos.mixed_layer_depth(p_ref=50, unstratified="bottom"), -gsw.z_from_p(40, LAT))
    with pytest.raises(TeosError, match="p_ref"):
        teos.mixed_layer_depth(method="energy", p_ref=10)


def test_the_standard_level_0_can_have_a_value():
    teos = dataset(SA=[35, 35.0], CT=[20, 10.0], p=[4, 14.0], lat=LAT).teos
    assert_close(teos.interp_to("p", [0, 9], "CT").CT, [np.nan, 15])
    assert_close(teos.interp_to("p", [0, 9], "CT", max_extension=5).CT, [20, 15])


def test_repeat_casts_and_brackish_water_are_doubted(casts):
    repeats = casts.isel(cast=[0, 1]).assign_coords(lat=30, lon=("cast", [0, 2e-5]))
    with pytest.warns(TeosWarning, match="repeat casts"):
        repeats.teos.geostrophic_velocity(p_ref=100)
    with pytest.warns(TeosWarning, match="fitted to the open ocean"):
        casts.teos.gamma_GP()


def test_a_reference_water_is_converted_as_its_labels_say():
    ds = ocean("bounds")[0]
    assert_close(ds.teos.steric_height(p_ref=50, SA_ref=ds.so, CT_ref=ds.thetao).max(), 0)


@pytest.mark.skipif(not hasattr(getattr(xr, "indexes", 0), "NDPointIndex"), reason="newer xarray")
def test_any_index_serves(casts):
    rho = casts.teos.rho()
    assert_close(casts.set_xindex(["lat", "lon"], xr.indexes.NDPointIndex).teos.rho(), rho)
    ranged = xr.Coordinates.from_xindex(xr.indexes.RangeIndex.arange(0, 45, 1, dim="level"))
    assert_close(casts.assign_coords(ranged).teos.rho(), rho)


def test_pandas_own_types_serve(casts):
    rho = casts.teos.rho()
    table = casts.to_dataframe().reset_index().convert_dtypes().to_xarray()
    profiles = table.teos.with_inputs(t="temperature")
    for name in casts.variables:
        profiles[name].attrs |= casts[name].attrs
    assert_close(profiles.teos.to_profiles(by="cast").teos.rho().T, rho)


@needs_corpus
def test_a_floor_alone_gives_a_layered_model_its_heat():
    static = corpus_file("runs/mom6_z_static").drop_vars("time")
    alone, full = (corpus_file(f"runs/mom6_z_{name}") for name in ("ts_only", "daily"))
    heat = [ds.merge(static, compat="override").teos.heat_content() for ds in (alone, full)]
    assert_close(*heat, rtol=0.02)


@needs_corpus
def test_a_mask_that_is_1_in_water_is_no_land_mask():
    ds = corpus_file("runs/croco_surf")
    assert (ds.teos.rho().notnull() == (ds.mask_rho == 1)).all()
