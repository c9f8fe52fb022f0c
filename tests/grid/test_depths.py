"""Which evidence places the samples, and what is said when none does."""

import dask.array as da
import gsw
import numpy as np
import pytest
import xarray as xr

from tests.grid.oceans import LAT, LON, M, assert_at, density, water
from tests.support import assert_close, nothing_computed
from xteos import MissingInputError, TeosError, TeosWarning

ZX = ("k", "x")
EDGES = np.array([0.0, 10, 30, 70, 150, 310])
LEVELS = EDGES[:-1] + 0.45 * np.diff(EDGES)
STRETCH = np.array([0.3, 1, 1.2])
THICK = np.diff(EDGES)[:, None] * STRETCH
MIDDLES = np.cumsum(THICK, 0) - THICK / 2
DOWN = {"standard_name": "depth", **M}
DENSITIES = ("k", np.arange(1030.0, 1035), {"units": "kg m-3", "axis": "Z", "positive": "down"})


def bounded(depth, **variables):
    ds = water(ZX, depth, edges=(("k", "two"), np.c_[EDGES[:-1], EDGES[1:]]), **variables)
    return ds.assign_coords(k=("k", LEVELS, DOWN | {"bounds": "edges"}))


def nemo():
    return bounded(LEVELS[:, None] * STRETCH, e3t=(ZX, THICK, M))


@pytest.mark.parametrize("step", [1, -1])
def test_a_sample_keeps_its_nominal_fraction_of_the_cell(step):
    assert_at(nemo().isel(k=slice(None, None, step)), (LEVELS[:, None] * STRETCH)[::step])


@pytest.mark.parametrize("step", [1, -1])
def test_the_order_may_be_known_only_to_a_lazy_coordinate(step):
    ds = nemo().rename_vars(k="lev").drop_indexes("lev").isel(k=slice(None, None, step))
    assert_at(ds, (LEVELS[:, None] * STRETCH)[::step])


def test_whole_cells_of_nemo_3_lie_at_their_nominal_depth():
    curve, slope = (lambda k: 80 * np.sinh(k / 8)), (lambda k: 10 * np.cosh(k / 8))
    k = np.arange(12.0)
    depth = curve(k + 0.5)[:, None] + [0, 0]
    ds = water(ZX, depth, e3t=(ZX, slope(k + 0.5)[:, None] + [0, 0], M))
    ds["edges"] = ("k", "two"), np.c_[curve(k), curve(k + 1)]
    assert_at(ds.assign_coords(k=("k", depth[:, 0], DOWN | {"bounds": "edges"})), depth)


def test_a_keyword_brings_back_the_nominal_depth():
    assert_close(nemo().teos.p(depth="k"), gsw.p_from_z(-LEVELS, LAT), atol=1e-8)


@pytest.mark.parametrize("levels", [slice(1, None), [0, 2, 4], [3], 2, [0, 1, 3]], ids=str)
@pytest.mark.parametrize("lazy", [False, True])
def test_a_selection_with_gaps_falls_back_to_the_nominal_depth(levels, lazy):
    ds = nemo().isel(k=levels)
    with pytest.warns(TeosWarning, match="'e3t' cannot be summed"):
        rho = (ds.chunk() if lazy else ds).teos.rho().compute()
    assert_close(rho, ds.teos.rho(depth="k"), atol=0)


@pytest.mark.parametrize("levels", [slice(2), [0], 0], ids=str)
def test_a_selection_that_keeps_the_top_is_summed(levels):
    assert_at(nemo().isel(k=levels), (LEVELS[:, None] * STRETCH)[levels])


@pytest.mark.parametrize("levels", [slice(1, None), slice(None, None, 2), slice(4, 7)], ids=str)
def test_gaps_show_in_the_nominal_depth_alone(levels):
    thick = np.outer(10 * 1.1 ** np.arange(10), [1, 1.01])
    depth = np.cumsum(thick, 0) - thick / 2
    ds = water(ZX, depth, thkcello=(ZX, thick, M)).assign_coords(k=("k", depth[:, 0], DOWN))
    assert_at(ds, depth)
    with pytest.warns(TeosWarning, match="thkcello"):
        ds.isel(k=levels).teos.rho()


@pytest.mark.parametrize("levels", [2, slice(2, None)], ids=str)
def test_without_a_nominal_depth_a_gap_is_an_error(levels):
    ds = water(ZX, MIDDLES, layerThickness=(ZX, THICK, M)).assign_coords(k=np.arange(1, 6))
    assert_at(ds, MIDDLES)
    with pytest.raises(MissingInputError, match="select levels after"):
        ds.isel(k=levels).teos.rho()


def test_levels_selected_from_a_file_with_nothing_to_tell_by_warn(tmp_path):
    water(ZX, MIDDLES, h=(ZX, THICK, M)).to_netcdf(tmp_path / "a.nc")
    with pytest.warns(TeosWarning, match="fewer levels than its file"):
        xr.load_dataset(tmp_path / "a.nc").isel(k=slice(1, None)).teos.rho()


def test_one_level_a_chunk_reads_no_level_below():
    ds, read = nemo(), []

    def spy(block, block_id):
        read.append(block_id[0])
        return block

    for name in ("SP", "pt", "e3t"):
        ds[name].data = da.from_array(ds[name].values, (1, 3)).map_blocks(
            spy, meta=np.empty((0, 0))
        )
    rho = ds.teos.rho()
    assert rho.chunks == ds.SP.chunks
    rho[1].compute()
    assert set(read) == {0, 1}


def test_fixed_thicknesses_serve_only_without_a_nominal_depth():
    drF = ("k", np.diff(EDGES), M)
    assert_at(bounded(LEVELS[:, None] + 0 * THICK, drF=drF), LEVELS[:, None] + 0 * THICK)
    assert_at(water("k", MIDDLES[:, 1], drF=drF), MIDDLES[:, 1])


def test_partial_cells_are_thinner():
    ds = bounded(LEVELS[:, None] + 0 * THICK)
    assert_close(ds.teos.thickness(), np.diff(EDGES))
    floor = np.array([20.0, 100, 400])
    cut = np.diff(np.minimum(EDGES[:, None], floor), axis=0)
    assert_close(ds.assign(deptho=("x", floor, M)).teos.thickness(), cut)
    assert_close(ds.assign(hFacC=(ZX, cut / np.diff(EDGES)[:, None])).teos.thickness(), cut)


def test_point_samples_have_no_thickness(casts):
    with pytest.raises(MissingInputError, match="no thickness"):
        casts.teos.thickness()


@pytest.mark.parametrize("masked", [False, True])
def test_an_empty_layer_changes_nothing_about_the_others(masked):
    ds = water(ZX, MIDDLES, h=(ZX, THICK, M)).assign_coords(k=DENSITIES)
    more = ds.isel(k=[0, 1, 1, 2, 3, 4]).assign_coords(k=("k", np.arange(6.0), DENSITIES[2]))
    more = more.copy(deep=True)
    more.h[2], more.SP[2], more.pt[2] = (np.nan,) * 3 if masked else (0, 20, 30)
    for name in ("rho", "dynamic_height", "geo_strf_dyn_height_pc"):
        results = [getattr(one.teos, name)() for one in (more, ds)]
        assert_close(results[0][[0, 1, 3, 4, 5]], results[1].values)


def test_water_of_unknown_thickness_hides_the_depth_below_it():
    ds = water(ZX, MIDDLES, h=(ZX, THICK.copy(), M))
    ds.h[2, 0] = np.nan
    assert np.argwhere(ds.teos.rho().isnull().values).tolist() == [[2, 0], [3, 0], [4, 0]]


@pytest.mark.parametrize(("units", "per_dbar"), [("Pa", 1e4), ("kg m-2", 1e4 / 9.7963)])
def test_a_thickness_of_mass_gives_pressure(units, per_dbar):
    ds = water(ZX, MIDDLES, h=(ZX, per_dbar * THICK, {"units": units}))
    assert_at(ds, MIDDLES, p=MIDDLES)
    z = gsw.z_from_p(EDGES[:, None] * STRETCH, LAT)
    assert_close(ds.teos.thickness(), -np.diff(z, axis=0), atol=1e-8)


@pytest.mark.parametrize("evidence", ["landIceDraft", "ssh", "zMid", "e"])
def test_ice_weighs_on_the_water_below(evidence):
    draft = np.array([0.0, 300, 700])
    depth = MIDDLES + draft
    ds = water(ZX, depth, layerThickness=(ZX, THICK, M))
    if evidence == "e":
        ds["e"] = ("w", "x"), -EDGES[:, None] * STRETCH - draft, M
    else:
        ds["ssh" if evidence == "zMid" else evidence] = "x", -draft, M
    assert_at(ds.assign(zMid=(ZX, -depth, M)) if evidence == "zMid" else ds, depth)


def test_fixed_heights_above_a_datum_lie_under_the_tide():
    tide = np.array([2.0, 0, -1])
    depth = LEVELS[:, None] + tide
    ds = water(ZX, depth, s1=("x", tide, {"standard_name": "sea_surface_height", **M}))
    assert_at(ds.assign(layer_z=("k", -LEVELS, {"standard_name": "altitude", **M})), depth)


def test_a_measured_pressure_beats_a_better_labelled_depth_unless_it_is_the_air_s():
    ds = water("time", [50.0, 60], depth=((), 55.0, DOWN))
    assert_close(ds.assign(pressure=("time", [50.0, 60], {"units": "dbar"})).teos.p(), [50, 60])
    air = ds.assign(pressure=("time", [1010.0, 1012], {"units": "hPa"}))
    assert_close(air.teos.z(), -55)
    assert_close(air.teos.p(), gsw.p_from_z(-55, LAT), atol=1e-8)


def test_the_repr_cites_the_rules():
    assert "rule 'varying thickness'" in repr(nemo().teos)
    assert "rule 'nominal depth'" in repr(nemo().drop_vars("e3t").teos)
    assert "rule 'nearest kind'" in repr(nemo().assign(CT=nemo().teos.CT()).teos)


@pytest.mark.parametrize("attrs", [{"long_name": "Bathymetry"}, {"standard_name": "depth"}])
def test_the_sea_floor_is_no_depth_and_is_not_advised_as_one(attrs):
    ds = water(("layer", "node"), MIDDLES, depth=("node", [90.0, 310, 400], attrs | M))
    with pytest.raises(MissingInputError, match=r"'depth' is the sea floor.*thickness") as caught:
        ds.teos.rho()
    assert "p=0" not in str(caught.value)


@pytest.mark.parametrize("units", ["kg m-3", "layer", "1"])
def test_an_axis_that_is_no_length_is_never_advised_as_one(units):
    ds = water("lev", LEVELS).assign_coords(
        lev=("lev", DENSITIES[1], DENSITIES[2] | {"units": units})
    )
    with pytest.raises(MissingInputError, match="thickness") as caught:
        ds.teos.rho()
    assert "attrs['units']" not in str(caught.value)


@pytest.mark.parametrize(
    "attrs",
    [
        {"standard_name": "ocean_sigma_coordinate", "formula_terms": "sigma: s depth: absent"},
        {"standard_name": "ocean_hybrid_coordinate", "formula_terms": "a: s"},
    ],
)
def test_an_undecodable_coordinate_is_no_reason_to_take_the_nominal_depth(attrs):
    with pytest.raises(MissingInputError, match="'s'"):
        bounded(MIDDLES, s=("k", -LEVELS / 310, attrs)).teos.rho()


def test_bounds_in_units_of_their_own_and_levels_outside_them():
    ds = bounded(MIDDLES)
    ds["edges"] = (ds.edges / 1000).assign_attrs(units="km")
    assert_close(ds.teos.thickness(), np.diff(EDGES))
    ds.edges.attrs["units"] = "m"
    with pytest.warns(TeosWarning, match="outside their bounds 'edges'"):
        ds.chunk().teos.rho().compute()


def test_a_mesh_is_never_the_vertical():
    ds = water("nSCHISM_hgrid_node", LEVELS, zcor=("nSCHISM_hgrid_node", -LEVELS, M))
    with pytest.raises(TeosError, match="no vertical dimension"):
        ds.teos.Nsquared()


def test_a_mesh_file_on_other_dimensions_is_pointed_out():
    ds = bounded(MIDDLES).assign(gdept_0=(("nav_lev", "y", "x"), np.stack([MIDDLES] * 2, 1), M))
    with pytest.warns(TeosWarning, match="'gdept_0' would place"):
        ds.teos.rho()


def bare(dims, salinity, temperature, **variables):
    """As a producer that writes no standard names would."""
    ds = water(dims, MIDDLES)
    named = {salinity: (dims, ds.SP.values, {"units": "1e-3"})}
    named[temperature] = dims, ds.pt.values, {"units": "degC"}
    return xr.Dataset(named | variables)


def places(dim, lat, lon, convert=float, **attrs):
    return {name: (dim, [convert(x)] * 3, attrs) for name, x in ((lat, LAT), (lon, LON))}


PREFIX, MPAS, LAYERS = "timeMonthly_avg_", ("nVertLevels", "nCells"), ("Layer", "X")
PRODUCERS = {
    "MPAS means": bare(
        MPAS, f"{PREFIX}activeTracers_salinity", f"{PREFIX}activeTracers_temperature",
        **{f"{PREFIX}layerThickness": (MPAS, THICK, M)},
        **places("nCells", "latCell", "lonCell", np.radians),
    ),
    "ICON-O": bare(
        ("depth", "ncells"), "so", "to", prism_thick_c=(("depth", "ncells"), THICK, M),
        depth=("depth", MIDDLES[:, 1], M), **places("ncells", "clat", "clon", np.radians),
    ),
    "BLOM": bare(
        ("sigma", "x"), "saln", "temp", dz=(("sigma", "x"), THICK, M),
        sigma=("sigma", *DENSITIES[1:]), depth=("depth", LEVELS, M),
        templvl=(("depth", "x"), THICK), salnlvl=(("depth", "x"), THICK),
        **places("x", "plat", "plon"),
    ),
    "HYCOM": bare(
        LAYERS, "salin", "temp", thknss=(LAYERS, THICK, M), **places("X", "Latitude", "Longitude"),
        Layer=("Layer", np.arange(1, 6), {"units": "layer", "axis": "Z", "positive": "down"}),
    ),
    "MOM5": bare(
        ("st_ocean", "x"), "salt", "pot_temp", dzt=(("st_ocean", "x"), THICK, M),
        st_ocean=("st_ocean", MIDDLES[:, 1], M), st_edges_ocean=("st_edges_ocean", EDGES, M),
        **places("x", "geolat_t", "geolon_t"),
    ),
}  # fmt: skip


@pytest.mark.parametrize("producer", PRODUCERS)
def test_a_layered_model_needs_no_keyword(producer):
    assert_at(PRODUCERS[producer], MIDDLES)
    assert (PRODUCERS[producer].teos.Nsquared() > 0).all()


def test_mpas_levels_outside_the_wet_range_are_land():
    ds = PRODUCERS["MPAS means"].assign(maxLevelCell=("nCells", [5, 3, 0]))
    with nothing_computed():
        rho = ds.chunk(2).teos.rho()
    assert_close(rho, np.where(np.arange(5)[:, None] < [5, 3, 0], density(MIDDLES), np.nan), 1e-8)


def test_ucla_roms_has_only_attributes_and_so_cannot_follow_a_selection():
    s, floor = np.array([-5, -3, -1]) / 6, np.array([50.0, 800])
    depth = -floor * (25 * s[:, None] + floor * -(s[:, None] ** 2)) / (25 + floor)
    ds = water(("s_rho", "x"), depth, h=("x", floor, M), zeta=("x", [0.0, 0], M))
    ds.attrs = {"VertCoordType": "SM09", "hc": 25.0, "Cs_r": -(s**2)}
    assert_at(ds, depth)
    assert_close(ds.assign_attrs(Cs_w=[-1, -0.4, -0.1, 0]).teos.thickness().sum("s_rho"), floor)
    with pytest.raises(MissingInputError, match="which levels"):
        ds.isel(s_rho=[1, 2]).teos.rho()
