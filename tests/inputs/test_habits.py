"""Other layouts and labels, and what people do to a dataset before they ask for a quantity."""

import gsw
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from tests.support import ATTRS, assert_close, dataset, gsw_rho, model, nothing_computed
from xteos import AmbiguousInputError, MissingInputError, TeosError, TeosWarning, UnitError

PLACE = {"lat": 30.0, "lon": -40.0}
RHO = gsw_rho(35, 100, -40, 30, t=10)


def parcel(**attrs):
    ds = dataset(SP=35.0, t=10.0, p=100.0, **PLACE)
    for name, more in attrs.items():
        ds[name].attrs |= more
    return ds


@pytest.mark.parametrize(
    ("name", "units"),
    [
        ("t", "degrees Celsius (ITS-90)"),
        ("t", "Celsius (degC)"),
        ("t", "degC, in situ"),
        ("SP", "PSU [practical]"),
        ("SP", "1e-3 (psu)"),
        ("p", "dbar (sea pressure)"),
        ("p", "dbar relative to the surface"),
        ("lat", "degrees (north)"),
    ],
)
def test_a_gloss_beside_a_unit_is_passed_over(name, units):
    assert_close(parcel(**{name: {"units": units}}).teos.rho(), RHO)


@pytest.mark.parametrize("units", ["dbar (x10)", "dbar (Pa)", "dbar (anomaly)"])
def test_a_gloss_that_changes_the_numbers_is_refused(units):
    with pytest.raises(UnitError):
        parcel(p={"units": units}).teos.rho()


@pytest.mark.parametrize(
    ("attrs", "factor"),
    [
        ({"long_name": "Temperature (IPTS-68)"}, 1.00024),
        ({"scale": "IPTS-68"}, 1.00024),
        ({"comment": "on the ITS68 scale"}, 1.00024),
        ({"comment": "converted from IPTS-68 to ITS-90"}, 1),
        ({"comment": "the sensor reports IPTS-68", "temperature_scale": "ITS-90"}, 1),
    ],
)
def test_the_1968_scale_is_heeded_wherever_it_is_stated(attrs, factor):
    assert_close(parcel(t=attrs).teos.t(), 10 / factor)


def test_a_table_has_its_units_in_its_headers():
    headers = [
        "Salinity [PSU]",
        "sea_water_temperature (K)",
        "pres (kPa)",
        "Latitude (deg N)",
        "lon",
    ]
    ds = pd.DataFrame([[35, 283.15, 1000, 30, -40]], columns=headers).to_xarray()
    assert_close(ds.teos.rho(), RHO)


def test_a_position_may_be_known_by_its_long_name_alone():
    ds = parcel().rename(lat="a", lon="b")
    ds.a.attrs, ds.b.attrs = ({"long_name": f"Measured GPS {w}"} for w in ("Latitude", "Longitude"))
    assert_close(ds.teos.rho(), RHO)


@pytest.mark.parametrize(
    "attrs",
    [
        {"cell_methods": "time: maximum"},
        {"cell_methods": "area: mean time: standard_deviation (interval: 1 h)"},
        {"long_name": "temperature anomaly"},
        {"long_name": "Horizontal mean of temperature"},
    ],
)
def test_a_statistic_is_never_an_input(attrs):
    with pytest.raises(MissingInputError, match="no temperature"):
        parcel(t=attrs).teos.rho()


def test_surface_fields_serve_where_nothing_else_does():
    ds = model()
    for name, of, kind in (("sos", "SP", "salinity"), ("tos", "pt", "temperature")):
        ds[name] = ds[of][:, 0].variable.copy()
        ds[name].attrs["standard_name"] = f"sea_surface_{kind}"
    expected = gsw_rho(ds.sos, 0, ds.lon, ds.lat, t=ds.tos)
    assert_close(ds.teos.rho(), model().teos.rho())
    assert_close(ds.drop_vars(["SP", "pt"]).teos.rho(), expected)
    assert_close(ds.teos.rho(SP="sos", t="tos"), expected)
    with pytest.raises(MissingInputError, match="surface alone"):
        ds.drop_vars("pt").teos.rho()


def test_anomalies_that_kept_their_attributes_warn():
    ds = model()
    with xr.set_options(keep_attrs=True), pytest.warns(TeosWarning, match="anomal"):
        (ds - ds.mean("time")).teos.rho()


def test_a_result_of_gsw_is_never_converted_twice():
    ds = parcel()
    ds["SA"] = ds.SP.copy(data=gsw.SA_from_SP(35, 100, -40, 30))
    assert_close(ds.teos.rho(), RHO)
    with pytest.raises(AmbiguousInputError, match="SA='SA'"):
        ds.drop_vars("SP").teos.rho()
    assert_close(ds.drop_vars("SP").teos.rho(SA="SA"), RHO)


@pytest.mark.parametrize(
    ("land", "sea", "units"), [(273.15, 283, "K"), (-273.15, 9, "degC"), (32, 50, "degF")]
)
@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_land_stored_as_zeros_is_land_after_a_change_of_units(land, sea, units, dtype):
    ds = dataset(SA=[0, 35, 0], CT=np.array([land, sea, sea], dtype), p=0.0)
    ds.CT.attrs["units"] = units
    assert np.isnan(ds.teos.rho()).values.tolist() == [True, False, False]


@pytest.mark.parametrize("lazy", [False, True])
def test_positions_and_samples_on_different_rows_warn(lazy):
    here, there = np.array([1, np.nan]), np.array([np.nan, 1])
    ds = dataset(SP=35 * here, t=10 * here, p=100 * here, lat=30 * there, lon=30 * there)
    with pytest.warns(TeosWarning, match="never have a value at the same point.*Interpolate"):
        (ds.chunk() if lazy else ds).teos.rho().compute()


def test_a_merge_on_axes_that_differ_by_round_off_warns_even_one_level_a_chunk():
    ds = model().swap_dims(lev="depth").isel(depth=slice(1, 4))
    rounded = ds.pt.assign_coords(depth=ds.depth.astype("f4").astype(float).variable)
    merged = xr.merge([ds.SP, rounded], join="outer", compat="override")
    with pytest.warns(TeosWarning, match="round-off"), nothing_computed():
        merged.chunk(depth=1).teos.rho()


def test_a_salinometer_needs_its_bath_s_temperature():
    with pytest.warns(TeosWarning, match="bath"):
        parcel().teos.SP_salinometer(Rt=1)
    assert_close(parcel().teos.SP_salinometer(Rt=0.9, t=24), gsw.SP_salinometer(0.9, 24))


def test_bounds_that_concat_gave_a_time_dimension():
    ds = dataset(SA=[35.0, 35], CT=[9.0, 5], depth=[5.0, 20], lat=30.0).set_coords("depth")
    ds = ds.assign(ends=(("level", "two"), [[0, 10.0], [10, 30]]))
    ds.depth.attrs["bounds"] = "ends"
    assert_close(xr.concat([ds, ds], "time", data_vars="all").teos.thickness(), [10, 20])


def test_a_time_series_of_stations_has_no_column():
    ds = dataset(("a", "b"), SA=np.full((3, 2), 35.0), CT=np.ones((3, 2)), p=np.ones((3, 2)))
    with pytest.raises(TeosError, match="no vertical dimension"):
        ds.assign_attrs(featureType="timeSeries").teos.Nsquared()


@pytest.mark.parametrize("lazy", [False, True])
def test_ragged_samples_beyond_the_counts_are_unused_unless_they_hold_data(lazy):
    some = np.array([1, 1, 1, np.nan])
    ds = dataset(
        ("obs",), SP=35 * some, t=10 * some, p=100 * some, lat=("n", [30.0] * 2), lon=-40.0
    )
    ds = ds.assign(count=("n", [2, 1], {"sample_dimension": "obs"}))
    ds = ds.chunk(2) if lazy else ds
    assert_close(ds.teos.rho(), RHO * some)
    assert ds.teos.to_profiles().SP.shape == (2, 2)
    for call in (lambda ds: ds.teos.rho().compute(), lambda ds: ds.teos.to_profiles()):
        with pytest.raises(TeosError, match="Selecting from a ragged array"):
            call(ds.isel(n=[1]))


@pytest.mark.parametrize("dims", [("y", "x"), ("lev", "y", "x")])
def test_compression_by_gathering(dims):
    ds = model()
    points = np.arange(3, ds.SP.isel(time=0, lev=0 if len(dims) == 2 else slice(None)).size, 5)
    places = np.unravel_index(points, [ds.sizes[dim] for dim in dims])
    index = {dim: xr.Variable("wet", place) for dim, place in zip(dims, places, strict=True)}
    gathered = ds.assign({name: ds[name].variable.isel(index) for name in ds})
    gathered["wet"] = "wet", points, {"compress": " ".join(dims)}
    assert_close(gathered.chunk(4).teos.rho(), ds.teos.rho().variable.isel(index), atol=0)


@pytest.mark.parametrize(
    "seconds",
    [np.repeat([0, 900], 4), np.r_[0:4, 5000:5004], np.r_[0:8:2, 1e6 : 1e6 + 8 : 2] * 500],
    ids=["one time a cast", "scans", "bottles"],
)
def test_repeated_casts_at_one_station_stay_apart(seconds):
    ds = dataset(
        ("row",), SP=np.full(8, 35.0), t=np.full(8, 9.0), p=np.tile([1.0, 2, 3, 4], 2), **PLACE
    )
    ds = ds.assign(
        station=("row", [7] * 8), time=("row", seconds, {"units": "seconds since 2000-1-1"})
    )
    assert ds.teos.to_profiles().p.values.tolist() == [[1, 2, 3, 4]] * 2


def test_a_node_sees_the_root_s_attributes_and_position():
    ds = parcel().rename(t="temperature")
    del ds.temperature.attrs["standard_name"]
    root = ds[["lat", "lon"]].assign_attrs(featureType="point")
    tree = xr.DataTree.from_dict({"/": root, "a/b": ds.drop_vars(["lat", "lon"])})
    assert_close(tree.teos.rho()["a/b"].rho, RHO)


def test_p_ref_reaches_the_mixed_layer_only_if_nothing_else_takes_it(casts):
    def depth(*names, **keywords):
        return casts.teos.assign("mixed_layer_depth", *names, **keywords).mixed_layer_depth

    assert_close(depth("steric_height", p_ref=1000), casts.teos.mixed_layer_depth())
    assert_close(depth("rho", p_ref=30), casts.teos.mixed_layer_depth(p_ref=30))
    own = depth("pot_rho", p_ref=1000, mixed_layer_depth={"p_ref": 30})
    assert_close(own, casts.teos.mixed_layer_depth(p_ref=30))
    with pytest.raises(TeosError, match="'interp' is not a keyword of mixed_layer_depth"):
        depth("steric_height", mixed_layer_depth={"interp": "linear"})


def test_a_threshold_for_each_column(casts):
    thresholds = [0.03, 0.5, 0.1]
    each = [casts.teos.mixed_layer_depth(t)[i] for i, t in enumerate(thresholds)]
    assert_close(casts.teos.mixed_layer_depth(xr.DataArray(thresholds, dims="cast")), each)


def test_an_array_of_another_library_is_refused_in_plain_words():
    class Other:
        shape, ndim, dtype = (2,), 1, np.dtype(float)
        __array_namespace__ = __array_function__ = __array_ufunc__ = lambda *_: NotImplemented

    with pytest.raises(TeosError, match="only on NumPy and dask"):
        parcel().assign(SP=xr.Variable("x", Other(), ATTRS["SP"])).teos.rho()
