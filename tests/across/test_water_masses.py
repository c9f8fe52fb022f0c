"""Buoyancy flux and transformation."""

import gsw
import numpy as np
import pytest

import xteos
from tests.across.layouts import CP0, LAYOUTS, Ocean, cmip, nemo, pop, roms
from tests.support import assert_close, corpus_file, dataset, needs_corpus, nothing_computed

O = Ocean()  # noqa: E741
EDGES = np.array([20, 23, 24, 24.5, 25, 28])


def density_fluxes(o, p=0):
    _, alpha, beta = gsw.rho_alpha_beta(o.SA0, o.CT0, p)
    parts = {"heat": -alpha * o.Q / CP0, "water": -beta * o.SA0 * o.W, "salt": 1000 * beta * o.F}
    return parts | {"total": sum(parts.values())}


def in_classes(sigma, flux, edges=EDGES):
    by_time = zip(np.nan_to_num(sigma), np.nan_to_num(flux * O.area), strict=True)
    return [np.histogram(s, edges, weights=w)[0] / np.diff(edges) for s, w in by_time]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("is_lazy", [False, True])
def test_one_forcing_gives_one_transformation(layout, is_lazy):
    o = Ocean(stepped=layout is not roms)
    ds = layout(o)
    with nothing_computed():
        ds = ds.chunk(3) if is_lazy else ds
        rates, gain = ds.teos.transformation("sigma0", EDGES), ds.teos.buoyancy_flux(rho0=1025)
    fluxes = density_fluxes(o)
    for part in ("heat", "total") if layout in (pop, roms) else fluxes:  # theirs are virtual
        assert_close(rates[part], in_classes(gsw.sigma0(o.SA0, o.CT0), fluxes[part]), 1e-2)
        assert_close(gain[part], -gsw.grav(o.lat, 0) * fluxes[part] / 1025, 1e-16)


def test_the_coefficients_are_those_of_the_class_s_pressure():
    rates = cmip(O).teos.transformation("sigma2", EDGES + 8.5)
    expected = in_classes(gsw.sigma2(O.SA0, O.CT0), density_fluxes(O, 2000)["total"], EDGES + 8.5)
    assert_close(rates.total, expected, 1e-2)


@pytest.mark.parametrize("part", ["heat", "water", "salt"])
def test_an_even_density_flux_gives_one_sverdrup(part):
    sigma = 24 + 3 * (np.arange(300) + 0.5) / 300
    CT = gsw.CT_from_rho(1000 + sigma, 35, 0)[0]
    _, alpha, beta = gsw.rho_alpha_beta(35, CT, 0)
    flux = 3e-6 / {"heat": -alpha / CP0, "water": -35 * beta, "salt": 1000 * beta}[part]
    ds = dataset(("cell",), SA=35 + 0 * CT, CT=CT, flux=flux, size=1e12 / 300 + 0 * CT)
    with pytest.warns(xteos.TeosWarning, match="lack that part"):
        rates = ds.teos.transformation(
            "sigma0", np.arange(24, 27.1, 0.5), area="size", **{f"{part}_flux": "flux"}
        )
    assert list(rates) == [part, "total"]
    assert_close(rates.total, 1e6, 1e-3)


def test_rain_at_the_surface_temperature_has_no_heat_part():
    ds = cmip(O)
    ds["hfds"].values = CP0 * O.CT0 * O.W
    assert_close(ds.teos.buoyancy_flux().heat.fillna(0), 0, 1e-20)
    assert abs(ds.teos.buoyancy_flux(heat_flux="hfds").heat).max() > 1e-10


def test_the_surface_s_own_fields_come_before_the_top_cell():
    ds = cmip(O)
    surface = {"sos": ds.so[:, 0].variable, "tos": ds.thetao[:, 0].variable + 1}
    ds = ds.assign(surface)
    ds.sos.attrs["standard_name"] = "sea_surface_salinity"
    ds.tos.attrs = {"standard_name": "sea_surface_temperature", "units": "degC"}
    alone = ds.drop_dims("lev").teos.buoyancy_flux()
    assert_close(ds.teos.buoyancy_flux().total, alone.total, 1e-20)
    assert not np.allclose(
        alone.total.fillna(0), cmip(O).teos.buoyancy_flux().total.fillna(0), 0, 1e-12
    )


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda ds: ds.drop_vars(["qt", "wfo", "saltflx"]).teos.buoyancy_flux(), "heat_flux="),
        (lambda ds: ds.teos.transformation("CT", [0, 10]), "potential density"),
        (lambda ds: ds.teos.buoyancy_flux(heat_flux="wfo"), "cannot convert"),
        (lambda ds: ds.teos.buoyancy_flux(heat_flux=ds.qt.rename(x="i")), "not the grid"),
        (lambda ds: ds.isel(deptht=[3, 4]).teos.buoyancy_flux(), "far from the surface"),
        (lambda ds: ds.isel(deptht=3).teos.buoyancy_flux(), "far from the surface"),
    ],
)
def test_bad_input_is_explained(call, said):
    with pytest.raises(xteos.TeosError, match=said):
        call(nemo(O))


@needs_corpus
def test_a_real_january_gives_the_direct_sum():
    ds = corpus_file("runs/access_om3_surface").astype(float).squeeze()
    SA = gsw.SA_from_SP(ds.sos, 0, ds.xh, ds.yh)
    CT = gsw.CT_from_t(SA, ds.tos, 0)
    _, alpha, beta = gsw.rho_alpha_beta(SA, CT, 0)
    flux = -alpha * (ds.hfds / CP0 - CT * ds.wfo) + beta * (1000 * ds.sfdsi - SA * ds.wfo)
    sigma, amount = (np.nan_to_num(one) for one in (gsw.sigma0(SA, CT), flux * ds.teos.area()))
    expected = np.histogram(sigma, [-9, *range(21, 28), 99], weights=amount)[0]
    assert_close(ds.teos.transformation("sigma0", range(20, 29)).total, expected, 1)
