"""The salinity anomaly table against gsw's own lookup."""

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close
from xteos import arrays
from xteos.kernels import atlas

COUNT = 200_000
REGIONS = {
    "everywhere": (-720, 720, -90, 90),
    "Panama": (255, 297, -2, 26),
    "Baltic": (4, 48, 48, 72),
    "north pole": (0, 360, 85, 90),
    "Antarctica": (0, 360, -90, -70),
    "date line": (175, 185, -80, 80),
    "Greenwich": (-5, 5, -80, 80),
}


def assert_as_gsw(rng, lon, lat):
    SP, p = rng.uniform(0, 42, lon.size), rng.uniform(-20, 12000, lon.size)
    p[::3] = rng.uniform(-20, 300, p[::3].size)
    p[::7] = rng.choice(atlas._LEVELS, p[::7].size)
    SA = gsw.SA_from_SP(SP, p, lon, lat)
    assert_close(arrays.SA_from_SP(SP, p, lon, lat), SA, atol=1e-10)
    assert_close(arrays.SP_from_SA(SA, p, lon, lat), gsw.SP_from_SA(SA, p, lon, lat), atol=1e-10)


@pytest.mark.parametrize("region", REGIONS)
def test_agrees_with_gsw_in(region):
    rng = np.random.default_rng(1)
    west, east, south, north = REGIONS[region]
    assert_as_gsw(rng, rng.uniform(west, east, COUNT), rng.uniform(south, north, COUNT))


def test_agrees_with_gsw_on_and_beside_the_edges_of_cells():
    rng = np.random.default_rng(2)
    nudges = rng.choice([0, 0, 1e-14, -1e-14, 1e-12, -1e-12, 1e-7, -1e-7, 2], (2, COUNT))
    lon = 4.0 * rng.integers(-90, 91, COUNT) + nudges[0]
    lat = np.clip(-86 + 4.0 * rng.integers(0, 45, COUNT) + nudges[1], -90, 90)
    assert_as_gsw(rng, lon, lat)


def test_another_atlas_is_followed_not_approximated(monkeypatch):
    def finer(p, lon, lat):
        return 1e-4 * np.sin(lon) * np.cos(lat) * np.sqrt(p + 100)

    fresh = atlas._Atlas()
    monkeypatch.setattr(gsw, "SAAR", finer)
    monkeypatch.setattr(atlas, "_new_atlas", lambda: fresh)
    p, lon, lat = np.random.default_rng(3).uniform([0, 150, -40], [5000, 200, 40], (500, 3)).T
    assert_close(arrays.SA_from_SP(35, p, lon, lat), 35.16504 * (1 + finer(p, lon, lat)))


@pytest.mark.parametrize("region", ["everywhere", "Panama"])
def test_fixed_levels_find_their_layer_on_either_side_of_the_atlas_s_own(region):
    west, east, south, north = REGIONS[region]
    lon, lat = np.random.default_rng(4).uniform([west, south], [east, north], (1500, 2)).T
    z = np.r_[gsw.z_from_p(atlas._LEVELS, 45), -9000][:, None]
    ds = xr.Dataset(
        {"SP": (("z", "n"), 35 + 0 * z * lon, {"standard_name": "sea_water_practical_salinity"})},
        {"z": ("z", z[:, 0], {"units": "m", "positive": "up"})},
    )
    ds.SP.attrs["units"] = "1"
    SA = ds.teos.SA(lon=xr.DataArray(lon, dims="n"), lat=xr.DataArray(lat, dims="n"))
    assert_close(SA, gsw.SA_from_SP(35, gsw.p_from_z(z, lat), lon, lat), atol=1e-10)
