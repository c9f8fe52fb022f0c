"""What is built on the operators, on profiles whose answers are known."""

import gsw
import numpy as np
import pytest
from scipy.optimize import brentq

from tests.support import assert_close, dataset, may_be_empty
from xteos import TeosError

DEPTH = np.arange(0.0, 201.0)
P = gsw.p_from_z(-DEPTH, 30)
G = gsw.grav(30, 0)


def profile(SA=35.0, **temperature):
    fields = {name: values + 0 * DEPTH for name, values in {"SA": SA, **temperature}.items()}
    return dataset(**fields, depth=DEPTH, lat=30.0, lon=-40.0)


def below(depth):
    return np.maximum(DEPTH - depth, 0)


def test_heat_and_salt_content():
    ds = profile(CT=20 - DEPTH / 20)
    assert_close(ds.teos.heat_content(1026, bottom=100), 1026 * 3991.86795711963 * 1750, rtol=1e-13)
    assert_close(
        ds.teos.salt_content(), np.trapezoid(gsw.rho(35, ds.CT.values, P) * 0.035, DEPTH), 1e-9
    )


@may_be_empty
def test_fresh_water_ends_at_the_isohaline_or_the_given_bottom():
    ds = dataset(SP=33.8 + DEPTH / 100, depth=DEPTH)
    assert_close(ds.teos.freshwater_content(), 50 / 34.8)
    assert_close(ds.teos.freshwater_content(bottom=200), 0)
    assert ds.teos.freshwater_content(30) == 0
    assert np.isnan(ds.teos.freshwater_content(40))


def test_cyclone_heat_potential():
    t = 29 - DEPTH / 20
    heat = gsw.rho_t_exact(35, t, P) * gsw.cp_t_exact(35, t, P) * (t - 26)
    assert_close(profile(t=t).teos.cyclone_heat_potential(), np.trapezoid(heat[:61]), rtol=1e-6)
    assert profile(t=25 + below(50) / 50).teos.cyclone_heat_potential() == 0


def test_potential_energy_anomaly_of_uniform_stratification():
    CT = gsw.CT_from_rho(1024 + DEPTH / 100, 35, 0)[0]
    assert_close(
        profile(CT=CT).teos.potential_energy_anomaly(bottom=100), G * 0.01 * 100**2 / 12, 1e-7
    )
    mixed = profile(CT=CT).teos.mixed_layer_depth(method="energy")
    assert_close(mixed, (25 * 12 / (G * 0.01)) ** (1 / 3), 1e-7)


def test_the_energy_of_cells_is_that_of_their_anomaly():
    ds = profile(CT=20 - below(30) / 20).isel(level=slice(5, None, 10))
    ds["dz"] = "level", np.full(20, 10.0), {"units": "m"}
    depth = ds.teos.mixed_layer_depth(method="energy")
    assert_close(depth * ds.teos.potential_energy_anomaly(bottom=depth), 25, 1e-7)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_temperature_method_sees_a_change_either_way(sign):
    ds = profile(pt=10 + sign * below(40) / 50)
    assert_close(ds.teos.mixed_layer_depth(method="temperature"), 50, 1e-4)
    assert_close(ds.teos.mixed_layer_depth(0.4, method="temperature"), 60, 1e-4)
    labelled = ds.assign(step=((), 0.4, {"units": "degC"}))
    assert_close(labelled.teos.mixed_layer_depth("step", method="temperature"), 60, 1e-4)


@may_be_empty
def test_variable_density_and_the_barrier_layer():
    ds = profile(SA=34 + below(20) / 100, pt=28 - below(60) / 20)

    def sigma(SA, pt):
        return gsw.sigma0(SA, gsw.CT_from_pt(SA, pt))

    base = brentq(lambda d: sigma(34 + (d - 20) / 100, 28) - sigma(34, 27.8), 20, 60)
    assert_close(ds.teos.mixed_layer_depth(method="variable_density"), base, 1e-4)
    assert_close(ds.teos.barrier_layer_thickness(), 64 - base, 1e-4)
    fresh = profile(SA=2 + DEPTH / 100, pt=1.0)
    assert np.isnan(fresh.teos.mixed_layer_depth(method="variable_density"))


def test_the_largest_Nsquared():
    ds = profile(CT=15 - 5 * np.tanh((DEPTH - 70.5) / 4))
    assert_close(ds.teos.mixed_layer_depth(method="max_N2"), 70.5, 1e-4)
    with pytest.raises(TeosError, match="takes no threshold"):
        ds.teos.mixed_layer_depth(0.1, method="max_N2")


def test_potential_vorticity_and_the_richardson_number():
    ds = profile(CT=20 - DEPTH / 20)
    ds = ds.assign(east=("level", 0.3 * DEPTH, {"units": "cm/s"}), north=("level", 0.004 * DEPTH))
    N2, p_mid = gsw.Nsquared(ds.SA.values, ds.CT.values, P, 30)
    assert_close(ds.teos.potential_vorticity(), gsw.f(30) * N2 / gsw.grav(30, p_mid), 0, 1e-8)
    assert_close(ds.teos.richardson_number(u="east", v="north"), N2 / 0.005**2, 0, 1e-8)
