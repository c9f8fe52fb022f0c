"""Neutral surfaces and gamma_GP."""

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import (
    assert_close,
    corpus_file,
    dataset,
    may_be_empty,
    needs_corpus,
    nothing_computed,
)
from xteos import TeosError, TeosWarning
from xteos.execute import omega

PIN = {"lon": 30, "lat": 10, "p": 800}


def ocean(helical=False):
    """Periodic, with an island. With uniform salinity, isotherms are exactly neutral."""
    p, lat, lon = np.linspace(0, 3000, 31), np.arange(-50.0, 51, 10), np.arange(0.0, 360, 15)
    P, y, x = np.meshgrid(p, np.radians(lat), np.radians(lon), indexing="ij")
    CT = 2 + (14 * np.cos(y) ** 2 + 2 * np.sin(x)) * np.exp(-P / 900)
    SA = 35 + helical * 0.2 * np.sin(3 * y) * np.cos(x) + 0 * CT
    SA[:, :, 12] = SA[:, 3:5, 5:8] = np.nan
    return dataset(("lev", "y", "x"), SA=SA, CT=CT, oxygen=P, p=p, lat=("y", lat), lon=("x", lon))


def rms_error(surface, lon, lat):
    """As the literature defines it, on a periodic grid of (y, x)."""
    state = np.array([surface[name].values for name in ("SA", "CT", "p")])
    dx = np.radians(lon[1] - lon[0]) * 6371e3 * np.cos(np.radians(lat))[:, None]
    dy = np.radians(np.gradient(lat))[:, None] * 6371e3
    squares = area = 0
    for axis, length, width in ((2, dx, dy), (1, dy, dx)):
        other = np.roll(state, -1, axis)
        if axis == 1:
            other[:, -1] = np.nan
        v_SA, v_CT, _ = gsw.specvol_first_derivatives(*(state + other) / 2)
        error = (v_SA * (other - state)[0] + v_CT * (other - state)[1]) / length
        squares += np.nansum(error**2 * length * width)
        area += np.sum(np.isfinite(error) * length * width)
    return np.sqrt(squares / area)


def test_is_exact_without_helicity_and_goes_round_the_world():
    surface = ocean().teos.neutral_surface("oxygen", through=PIN)
    assert surface.p[6, 2] == 800
    assert surface.p[3:8, 13:].notnull().all()  # reached only across the seam
    assert abs(surface.CT - surface.CT[6, 2]).max() < 1e-9
    assert surface.neutrality_error.max() < 1e-20
    assert_close(surface.oxygen, surface.p, 1e-9)


def test_beats_potential_density_and_is_lazy_over_time():
    ds = ocean(helical=True)
    surface = ds.teos.neutral_surface(through=PIN)
    sigma = float(ds.teos.pot_rho(800)[8, 6, 2])
    isopycnal = ds.teos.interp_to("pot_rho", sigma, "SA", "CT", "p", p_ref=800)
    ours, theirs = (rms_error(s, ds.lon.values, ds.lat.values) for s in (surface, isopycnal))
    assert 0 < ours < theirs
    twice = ds.assign({name: ds[name].expand_dims(time=2) for name in ("SA", "CT")})
    with nothing_computed():
        lazy = twice.assign(SA=twice.SA.chunk(time=1, lev=7, x=9)).teos.neutral_surface(through=PIN)
    assert lazy.p.chunksizes["time"] == (1, 1)
    assert_close(lazy.p[1], surface.p, 0)


@pytest.mark.parametrize(("last_row", "pivot"), [(0.5, 0.5), (0, 0), (-1, 0)])
def test_crosses_the_fold_of_a_tripolar_grid(last_row, pivot):
    """Elliptic coordinates round the pole, with two walls that part the ocean but for the fold."""
    rows, columns = 0.15 * (last_row + np.arange(8.0))[::-1], (np.arange(40) + pivot) * np.pi / 20
    place = 15 * np.cosh(rows[:, None] + 1j * columns)
    P = np.linspace(0, 3000, 31)[:, None, None] + 0 * place.real
    CT = 2 + (8 + 0.1 * place.real + 0.1 * place.imag) * np.exp(-P / 900)
    SA = 35 + 0 * CT
    SA[:, :, [0, 20]] = np.nan
    lat, lon = 90 - abs(place), np.angle(place, deg=True)
    position = {"lat": (("y", "x"), lat), "lon": (("y", "x"), lon)}
    ds = dataset(("lev", "y", "x"), SA=SA, CT=CT, p=P, **position)
    surface = ds.teos.neutral_surface(through={"lon": lon[2, 9], "lat": lat[2, 9], "p": 800})
    assert (surface.p.notnull() == ds.SA[0].notnull()).all()
    assert abs(surface.CT - surface.CT[2, 9]).max() < 1e-9
    south = ds.isel(y=slice(0, 4)).teos.neutral_surface(
        through={"lon": lon[2, 9], "lat": lat[2, 9], "p": 800}
    )
    assert south.p[:, 20:].isnull().all()


def test_does_not_jump_a_wall_where_cells_are_long_and_narrow():
    ds = ocean().isel(y=slice(6, 10))
    ds = ds.assign(lon=ds.lon.copy(data=np.linspace(30, 31, 24)))
    surface = ds.teos.neutral_surface(through=PIN)
    assert surface.p[:, :12].notnull().all()
    assert surface.p[1:, 13:].isnull().all()


def test_a_section_gives_the_neutral_trajectory():
    surface = ocean(helical=True).isel(x=2).teos.neutral_surface(through=PIN)
    SA, CT, p = (surface[name].values for name in ("SA", "CT", "p"))
    middle = (p[:-1] + p[1:]) / 2
    assert np.isfinite(p).all()
    assert_close(gsw.rho(SA[1:], CT[1:], middle), gsw.rho(SA[:-1], CT[:-1], middle), 1e-9)


def test_a_bad_pin_is_an_error_or_a_warning():
    with pytest.raises(TeosError, match="outside the grid"):
        ocean().teos.neutral_surface(through=PIN | {"lat": 85})
    with pytest.raises(TeosError, match="lon, lat and p"):
        ocean().teos.neutral_surface(through={"lon": 3})
    for change in ({"lon": 180}, {"p": 4000}):
        with pytest.warns(TeosWarning, match="on land or beyond"):
            assert ocean().teos.neutral_surface(through=PIN | change).p.isnull().all()


def test_a_solve_that_does_not_converge_warns(monkeypatch):
    monkeypatch.setattr(omega, "_MOST_PASSES", 1)
    with pytest.warns(TeosWarning, match="not converged"):
        ocean(helical=True).teos.neutral_surface(through=PIN)


@needs_corpus
@pytest.mark.filterwarnings("ignore:.* has no units")
def test_a_climate_model_s_surface():
    ds = corpus_file("mom6_cm4_historical_stride4").squeeze()
    surface = ds.teos.neutral_surface(through={"lon": 180.5, "lat": -1.5, "p": 1513.768})
    assert surface.p.count() >= 2300
    assert rms_error(surface, ds.lon.values, ds.lat.values) <= 2.2e-15


@may_be_empty
def test_gamma_GP():
    ds = dataset(SP=[35.066, 34.729], pt=[12.25, 1.38], p=[1.0, 3000], lon=187.317, lat=-41.6667)
    assert_close(ds.teos.gamma_GP(), [26.66339976, 28.09071215], 1e-8)
    assert ds.teos.gamma_GP(lat=67).isnull().all()
    lon = xr.DataArray([-150.0, 210, 220, 70, 80, -30, -40], dims="x")
    pacific, same, also, indian, too, atlantic, likewise = ds.isel(level=1).teos.gamma_GP(
        lat=5, lon=lon
    )
    assert pacific == same == also != indian == too != atlantic == likewise
