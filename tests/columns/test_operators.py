"""integrate, depth_of, interp_to and bin_by."""

import gsw
import numpy as np
import pint
import pytest
import xarray as xr
import xgcm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from tests.support import (
    assert_close,
    corpus_file,
    dataset,
    may_be_empty,
    model,
    needs_corpus,
    nothing_computed,
)
from xteos import TeosError, TeosWarning, UnitError
from xteos.cli import main

NAN = np.nan
seeds = given(st.integers(0, 10**6))
quickly = settings(max_examples=12, deadline=None, derandomize=True)


def column(depth, cells=False, **fields):
    """With `cells`, the depths are those of the interfaces."""
    depth = np.asarray(depth, float)
    centres = (depth[:-1] + depth[1:]) / 2 if cells else depth
    ds = dataset(depth=centres, SA=35 + 0 * centres, CT=20 - centres / 100, lat=30.0)
    if cells:
        ds["dz"] = "level", np.diff(depth), {"units": "m", "standard_name": "cell_thickness"}
    return ds.assign({name: ("level", np.asarray(v, float)) for name, v in fields.items()})


def with_cells(seed=0):
    ds = model(seed=seed)
    edges = np.r_[0, (ds.lev.size + 0.0) * np.arange(1, ds.lev.size + 1) ** 2]
    ds = ds.assign_coords(depth=ds.depth.copy(data=(edges[:-1] + edges[1:]) / 2))
    ds.depth.attrs["bounds"] = "depth_bnds"
    flow = np.random.default_rng(seed).standard_normal(ds.SP.shape) + 0 * ds.SP
    return ds.assign(
        depth_bnds=(("lev", "nv"), np.c_[edges[:-1], edges[1:]]), flow=flow.drop_attrs()
    )


@may_be_empty
def test_samples_are_linear_and_the_top_one_is_held():
    ds = column([100, 10, 50, 50, 70], f=[200, 20, 90, 110, NAN])  # 2 d, untidily
    assert_close(ds.teos.integrate("f"), 200 + 100**2 - 10**2)
    assert_close(ds.teos.integrate("f", 20, 60, mean=True), 80)
    assert np.isnan(ds.teos.integrate("f", bottom=150))
    assert np.isnan(ds.teos.integrate("f", max_extension=5))
    assert_close(ds.teos.integrate("f", 20, 150, partial=True), 100**2 - 20**2)


@may_be_empty
def test_cells_are_cut_at_the_limits_and_end_at_the_floor():
    ds = column([0, 10, 30, 60, 100], cells=True, f=[1, 2, 3, NAN], holed=[1, NAN, 3, 4])
    assert_close(ds.teos.integrate("f", 5, 40), 5 + 40 + 30)
    assert_close(ds.teos.integrate("f", bottom=700), 10 + 40 + 90)
    assert ds.teos.integrate("f", 80, 700) == 0
    assert np.isnan(ds.teos.integrate("holed"))
    assert_close(ds.teos.integrate("holed", bottom=10), 10)
    assert_close(ds.teos.integrate("holed", partial=True), 10 + 90 + 160)


def test_a_selection_of_levels_does_not_pass_for_the_whole_column():
    with pytest.warns(TeosWarning, match="leave gaps"):
        assert with_cells().isel(lev=slice(3, None)).teos.heat_content().isnull().all()
    ds = with_cells()
    ds["e3t"] = (ds.depth_bnds.diff("nv").squeeze() + 0 * ds.SP).assign_attrs(
        units="m", standard_name="cell_thickness"
    )
    assert_close(ds.teos.heat_content(), with_cells().teos.heat_content(), rtol=1e-9)
    with pytest.warns(TeosWarning, match="cannot be summed|leave gaps"):
        assert ds.isel(lev=slice(3, None)).teos.heat_content().isnull().all()


@needs_corpus
@pytest.mark.filterwarnings("ignore:.* has no units")
def test_an_integral_starts_at_the_base_of_an_ice_shelf():
    ds = corpus_file("more/roms_iceshelf_zice")
    ones = xr.ones_like(ds.temp).drop_attrs()
    assert_close(ds.teos.integrate(ones), ds.teos.thickness().sum("s_rho"), 1e-9)


@quickly
@seeds
def test_integrals_add_up(seed):
    for ds in (with_cells(seed), model(seed=seed)):
        upper, lower, whole = (
            ds.teos.heat_content(top=a, bottom=b, partial=True)
            for a, b in ((0, 300), (300, 700), (0, 700))
        )
        assert_close(upper + lower, whole, rtol=1e-13)


@pytest.mark.parametrize("chunks", [{"lev": 1}, {"lev": 5, "x": 4}, {"time": 1}])
def test_cells_give_the_same_bits_in_any_chunks(chunks):
    ds, names = with_cells(), ["heat_content", "potential_energy_anomaly", "rho", "Nsquared"]
    with nothing_computed():
        lazy = ds.chunk(chunks).teos.assign(*names, bottom=700)
    xr.testing.assert_identical(lazy.compute(), ds.teos.assign(*names, bottom=700))
    assert not any(
        "rechunk" in name for name in ds.chunk(chunks).teos.heat_content().data.dask.layers
    )


def test_a_limit_may_be_a_map_and_a_bad_column_harms_no_other():
    ds = with_cells()
    base = ds.teos.depth_of("pt", 15)
    ones = xr.ones_like(ds.SP).drop_attrs().where(ds.SP > 0)
    assert_close(ds.teos.integrate(ones, bottom=base), base)
    assert ds.teos.integrate("CT", top=float(base.median()), bottom=base).isnull().mean() < 0.6


def test_land_stored_as_zeros_is_no_part_of_a_variable():
    ds = with_cells()
    zeros = ds.assign({name: ds[name].fillna(0) for name in ("SP", "pt", "flow")})
    assert_close(zeros.teos.integrate("flow", mean=True), ds.teos.integrate("flow", mean=True))


def test_crossings_are_true_ones_even_with_an_inversion_or_a_gap():
    ds = column([0, 10, 20, 30], s=[3, 1, 2, 4], f=[10, 20, 30, 40], holed=[1, NAN, 3, 4])
    assert_close(ds.teos.interp_to("s", [1.5, 0.5, 4], "f").f, [17.5, NAN, 40])
    assert_close(ds.teos.interp_to("s", 1.5, "f", crossing="last").f, 25)
    assert_close(ds.teos.depth_of("holed", [2, 3.5]), [10, 25])
    assert_close(ds.teos.depth_of("holed", [2, 3, 3.5], max_gap=15), [NAN, 20, 25])


def test_values_may_have_units():
    ds = column([0, 100, 1000])
    assert_close(ds.teos.depth_of("CT", pint.Quantity(288.15, "K")), 500, 1e-9)
    with pytest.raises(UnitError):
        ds.teos.depth_of("CT", pint.Quantity(3, "m"))


def test_standard_levels_follow_each_curve(casts):
    cast, levels = casts.isel(cast=0), [15.0, 333.0, 1234.0]
    SA, CT, p = (getattr(cast.teos, name)().values for name in ("SA", "CT", "p"))
    expected = {
        "linear": np.interp(levels, p, CT),
        "pchip": PchipInterpolator(p, CT)(levels),
        "mrst": gsw.sa_ct_interp(SA, CT, p, levels)[1],
    }
    for interp, values in expected.items():
        result = cast.teos.interp_to("p", levels, "CT", interp=interp)
        assert_close(result.CT, values, 1e-9)
        assert_close(cast.teos.depth_of("CT", values[1:], interp=interp), result.depth[1:], 1e-6)


def test_a_new_dimension_may_have_the_name_of_the_old():
    ds = model().swap_dims(lev="depth")
    result = ds.teos.interp_to("depth", [100, 200], "pt")
    assert_close(result.pt, ds.pt.interp(depth=[100, 200]))
    assert list(result.depth) == [100, 200]


def test_the_bottom_is_the_deepest_valid_sample():
    ds = model()
    floor = ds.teos.interp_to("p", "bottom", "pt")
    assert_close(floor.pt[:, 1, 1], ds.pt[:, 5, 1, 1])
    assert_close(floor.depth[:, 3, 3], ds.depth[-1], 1e-8)


@quickly
@seeds
def test_classes_conserve_whichever_way_the_edges_run(seed):
    edges = np.sort(np.random.default_rng(seed).uniform(34, 37, 9))
    cells = with_cells(seed)
    for ds in (cells, cells.drop_vars("depth_bnds").assign_coords(depth=model().depth)):
        binned = ds.teos.bin_by("sigma2", edges, "CT", totals=["flow"])
        sums = binned.assign(CT=binned.CT * binned.thickness).sum("sigma2", min_count=1)
        assert_close(sums.flow, ds.flow.sum("lev", min_count=1))
        assert_close(sums.CT, ds.teos.integrate("CT"), rtol=1e-12)
        assert_close(sums.thickness, ds.teos.integrate(0 * ds.flow + 1), rtol=1e-12)
        falling = ds.teos.bin_by("sigma2", edges[::-1], "CT", totals=["flow"])
        xr.testing.assert_equal(falling.flow.isel(sigma2=slice(None, None, -1)), binned.flow)


def test_a_uniform_cell_on_an_edge_counts_once_and_no_water_is_dropped():
    ds = column([0, 10, 30], cells=True, s=[2, 2], wide=[0, 9])
    assert_close(ds.teos.bin_by("s", [1, 2, 3]).thickness, [0, 30])
    assert_close(ds.teos.bin_by("wide", [1, 1.5, 2]).thickness, [5, 25])
    assert ds.teos.bin_by("s", [1, 2, 3]).s_bounds.values.tolist() == [[1, 2], [2, 3]]


@pytest.mark.filterwarnings("ignore")
def test_xgcm_agrees_where_it_is_right():
    s, edges = np.array([1, 1.5, 3, 3.2, 5]), np.linspace(0, 6, 8)
    ds = column(np.arange(0, 60, 10), cells=True, s=s, f=[3, 1, 4, 1, 5])
    axis = {"Z": {"center": "level", "outer": "edge"}}
    grid = xgcm.Grid(ds.assign_coords(edge=np.arange(6)), coords=axis, autoparse_metadata=False)
    outer = xr.DataArray(np.r_[s[0], (s[:-1] + s[1:]) / 2, s[-1]], dims="edge", name="s")
    theirs = grid.transform(ds.f, "Z", edges, target_data=outer, method="conservative")
    assert_close(ds.teos.bin_by("s", edges, totals="f").f, theirs.fillna(0))
    assert_close(
        ds.teos.interp_to("s", edges, "f").f, grid.transform(ds.f, "Z", edges, target_data=ds.s)
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda ds: ds.teos.integrate("CT", 700, 300), "lies below"),
        (lambda ds: ds.teos.integrate("CT", bottom=-700), "positive"),
        (lambda ds: ds.teos.bin_by("sigma0", [1, 3, 2]), "all rise or all fall"),
        (lambda ds: ds.teos.depth_of("sigmaO", 27), "Did you mean"),
        (lambda ds: ds.teos.integrate(ds.flow.rename(y="yq")), "not the grid"),
        (lambda ds: ds.teos.bin_by("sigma0", [1, 2], "flow", totals=["flow"]), "twice"),
    ],
)
def test_bad_input_is_refused_before_any_computing(call, words):
    with nothing_computed(), pytest.raises(TeosError, match=words):
        call(with_cells().chunk())


def test_a_tree_and_the_command_line_take_operators(tmp_path):
    ds = with_cells()
    expected = ds.teos.bin_by("sigma2", [34, 35, 37], "CT", totals=["flow"])
    tree = xr.DataTree.from_dict({"a": ds}).teos.bin_by("sigma2", [34, 35, 37], "CT")
    assert_close(tree["a"].CT, expected.CT)
    ds.to_netcdf(source := tmp_path / "in.nc")
    options = "--vars bin_by --what sigma2 --edges 34,35,37 --fields CT --totals flow -q -o"
    assert main(["compute", str(source), *options.split(), str(tmp_path / "out.nc")]) == 0
    written = xr.load_dataset(tmp_path / "out.nc")
    assert_close(written.flow, expected.flow)
    assert_close(written.sigma2_bounds, expected.sigma2_bounds)


@needs_corpus
@pytest.mark.filterwarnings("ignore:.* has no units")
def test_a_model_s_heat_content_is_gsw_s_weighted_sum():
    ds = corpus_file("mom6_cm4_historical_stride4")
    SA, CT, p = (getattr(ds.teos, name)() for name in ("SA", "CT", "p"))
    dz = xr.DataArray(np.diff(ds.z_i.clip(max=700)), dims="z_l")
    expected = (gsw.rho(SA, CT, p) * CT * 3991.86795711963 * dz).sum("z_l", min_count=1)
    assert_close(ds.teos.heat_content(bottom=700), expected, 1e-3, 1e-12)


def test_results_put_back_in_the_dataset_pass_for_no_input():
    for ds in (with_cells(), model()):
        more = ds.assign(
            d20=ds.teos.depth_of("t", 20),
            several=ds.teos.depth_of("CT", [10, 15]),
            upper=ds.teos.integrate("SA", bottom=100, mean=True),
            level=ds.teos.interp_to("p", 100, "CT").CT,
            on_levels=ds.teos.interp_to("p", [100, 200], "SA").SA,
            classes=ds.teos.bin_by("sigma0", [20, 26, 30]).thickness,
            **ds.teos.assign("heat_content", "barrier_layer_thickness").drop_vars(ds.variables),
        )
        for name in ("rho", "Nsquared", "heat_content"):
            assert_close(getattr(more.teos, name)(), getattr(ds.teos, name)(), 0)
