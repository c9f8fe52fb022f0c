import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.support import (
    assert_close,
    check_casts,
    check_values,
    corpus_file,
    dataset,
    needs_corpus,
    nothing_computed,
)

cv = check_values()
RADIUS = 6371000.0


def ocean(lon, lat):
    """Smooth, with a front in each direction. `lon` and `lat` are DataArrays."""
    p = xr.DataArray(np.linspace(0, 1000, 101), dims="level")
    wave = np.sin(np.radians(2 * lon)) + np.cos(np.radians(3 * lat))
    CT, SA = 4 + (15 + 3 * wave) * np.exp(-p / 400), 35 + 0.3 * wave * np.exp(-p / 300)
    fields = {"SA": SA, "CT": CT, "p": p, "lon": lon, "lat": lat}
    return dataset(**{name: (field.dims, field.values) for name, field in fields.items()})


def regular(lon, lat):
    return ocean(xr.DataArray(lon, dims="x"), xr.DataArray(lat, dims="y"))


def section():
    lon, lat = np.array([176.0, 179, -178, -174]), np.array([30.0, 31, 33, 33])
    return ocean(xr.DataArray(lon, dims="station"), xr.DataArray(lat, dims="station"))


def test_across_a_section_it_is_gsw_s():
    ds = section()
    result = ds.teos.geostrophic_velocity(1000).transpose("level", ...)
    height = ds.teos.dynamic_height(1000).transpose("level", ...).values
    velocity, lon, lat = gsw.geostrophic_velocity(height, ds.lon.values, ds.lat.values)
    assert_close(result, velocity, atol=1e-12)
    assert_close(result.lon_mid % 360, lon % 360)
    assert_close(result.lat_mid, lat)


def test_it_meets_the_official_check_values():
    result = check_casts().isel(cast=[0, 1]).teos.geostrophic_velocity(interp="mrst")
    # The official distances shrink with depth. Like gsw's by default, ours are at the surface.
    shrinking = 1 + gsw.z_from_p(cv["p_chck_cast"][:, :1], result.lat_mid.values) / RADIUS
    assert_close(
        result / shrinking, cv["geo_strf_velocity"][:, :1], atol=cv["geo_strf_velocity_ca"]
    )


def test_stations_on_different_pressures_are_compared_on_common_ones():
    ds = section()
    thinned = ds.isel(
        level=xr.DataArray(np.arange(0, 96, 4)[:, None] + [0, 1, 2, 3], dims=("level", "station"))
    )
    result = thinned.teos.geostrophic_velocity(800, levels=[100, 300]).transpose("p_level", ...)
    expected = ds.teos.geostrophic_velocity(800).transpose("level", ...)[[10, 30]]
    assert_close(result, expected, atol=1e-3 * float(abs(expected).max()))


def test_on_a_grid_it_is_the_turned_gradient_and_wraps_round_the_globe():
    ds = regular(np.arange(0, 360, 5.0), np.arange(-40, 41, 2.0))
    with nothing_computed():
        result = ds.chunk(x=20, y=15, level=40).teos.geostrophic_velocity(1000, surface=True)
    height = ds.teos.dynamic_height(1000, surface=True)
    per_f = 1 / gsw.f(ds.lat).where(abs(ds.lat) >= 5)
    dx, dy = RADIUS * np.radians(10) * np.cos(np.radians(ds.lat)), RADIUS * np.radians(4)
    v = (height.roll(x=-1) - height.roll(x=1)) / dx * per_f
    u = (height.shift(y=1) - height.shift(y=-1)) / dy * per_f
    assert_close(result.v, v.transpose(*result.v.dims))
    assert_close(result.u.isel(y=slice(1, -1)), u.transpose(*result.u.dims).isel(y=slice(1, -1)))


def test_a_regional_grid_does_not_wrap():
    ds = regular(np.arange(0, 50, 5.0), np.array([30.0, 32]))
    height = ds.teos.dynamic_height(1000, surface=True).isel(y=0)
    one_sided = (height[1] - height[0]) / (RADIUS * np.radians(5) * np.cos(np.radians(30)))
    v = ds.teos.geostrophic_velocity(1000, surface=True).v.isel(x=0, y=0)
    assert_close(v, one_sided / gsw.f(30))


def test_a_rotated_grid_gives_eastward_and_northward_parts():
    steps = np.array([-0.01, 0, 0.01])
    i, j = xr.DataArray(steps, dims="x"), xr.DataArray(steps, dims="y")
    turned, straight = (
        ds.teos.geostrophic_velocity(1000, surface=True).isel(x=1, y=1)
        for ds in (ocean(20 + i + j, 40 - i + 2 * j), regular(20 + steps, 40 + steps))
    )
    assert_close(turned.to_dataarray(), straight.to_dataarray(), atol=0, rtol=1e-5)


@pytest.mark.parametrize("ds", [section(), regular(np.arange(10, 15.0), np.arange(30, 34.0))])
def test_thermal_wind_is_the_vertical_derivative_of_the_velocity(ds):
    velocity, shear = ds.teos.geostrophic_velocity(1000), ds.teos.thermal_wind()
    if isinstance(velocity, xr.Dataset):
        velocity, shear = velocity.to_dataarray(), shear.to_dataarray()
    by_P = velocity.assign_coords(level=1e4 * ds.p.values).differentiate("level")
    weight = ds.teos.rho() * ds.teos.grav()
    if "station" in ds.dims:
        weight = weight.rolling(station=2).mean().isel(station=slice(1, None))
        weight = weight.rename(station="station_mid")
    by_z = -by_P * weight
    inner = {dim: slice(1, -1) for dim in ("level", "x", "y") if dim in ds.dims}
    assert_close(shear.isel(inner), by_z.isel(inner), atol=5e-4 * float(abs(shear).max()))


def test_a_reference_that_is_no_pressure_surface_is_refused():
    with pytest.raises(xteos.TeosError, match="one pressure"):
        section().teos.geostrophic_velocity("bottom")


@needs_corpus
@pytest.mark.filterwarnings("ignore::xteos.TeosWarning")
def test_a_climate_model_has_an_eastward_circumpolar_current():
    ds = corpus_file("mom6_cm4_historical_stride4")
    u = ds.teos.geostrophic_velocity(2000, surface=True).u
    assert 0.02 < u.sel(lat=slice(-58, -45)).mean() < 0.2


@needs_corpus
@pytest.mark.filterwarnings("ignore::xteos.TeosWarning")
@pytest.mark.parametrize(
    "name",
    [
        "argo_2902746_Sprof",
        "cchdo_33RR20220430_bottle",
        "roms_nordic4km_scoord",
        "nemo36_gyre_grid_T",
    ],
)
def test_real_files_have_currents_of_an_ocean_s_size(name):
    ds = corpus_file(name)
    for result, largest in ((ds.teos.geostrophic_velocity(20), 1), (ds.teos.thermal_wind(), 1e-2)):
        values = result.to_dataarray() if isinstance(result, xr.Dataset) else result
        assert 0 < abs(values.where(values != 0)).median() < largest


def on_grid(ds):
    return ds.teos.geostrophic_velocity(1000, surface=True).to_dataarray()


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("columns", [np.r_[:24, 0], np.roll(np.r_[23, :24, 0], 7)], ids=len)
def test_a_grid_that_repeats_columns_still_wraps(columns, lazy):
    ds = regular(np.arange(5, 360, 15.0), np.array([-50.0, -45, -40]))
    repeated = ds.isel(x=columns)
    assert_close(on_grid(repeated.chunk() if lazy else repeated), on_grid(ds).isel(x=columns))


@pytest.mark.parametrize("lon", [np.arange(-20, 11, 5.0), np.arange(-20, 1, 5.0)], ids=len)
def test_a_gap_in_longitude_is_an_edge(lon):
    lat, order = np.array([30.0, 32]), np.argsort(lon % 360)
    assert_close(on_grid(regular(lon[order] % 360, lat)), on_grid(regular(lon, lat)).isel(x=order))


def test_each_tile_of_a_grid_is_differenced_by_itself():
    i, j = (xr.DataArray(np.arange(4.0), dims=dim) for dim in "xy")
    tiles = [ocean(10 + i + 0 * j, 30 + j + 0 * i), ocean(14 + j + 0 * i, 33 - i + 0 * j)]
    together = on_grid(xr.concat(tiles, "face", data_vars=["SA", "CT", "lon", "lat"]))
    for number, tile in enumerate(tiles):
        alone = on_grid(tile)
        assert_close(together.isel(face=number).transpose(*alone.dims), alone)
