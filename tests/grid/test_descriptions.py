"""One ocean, written in every vertical description, is the same ocean."""

import gsw
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.grid.oceans import LAT, M, assert_at, water
from tests.support import assert_close, nothing_computed

ZX, WX = ("k", "x"), ("w", "x")


def formula(ds, form, terms, values, **attrs):
    attrs |= {"standard_name": form, "formula_terms": terms}
    return ds.assign_coords(k=("k", values, attrs))


def descriptions(edges, floor, surface):
    """Terrain-following layers, whose interfaces lie at the fractions `edges` of each column."""
    faces = edges[:, None] * (floor + surface)
    sigma, depth = -(edges[1:] + edges[:-1]) / 2, (faces[1:] + faces[:-1]) / 2
    ds = water(ZX, depth)
    tidal = ds.assign(zeta=("x", surface, M), h=("x", floor, M))
    thickness = (ZX, np.diff(faces, axis=0), M)
    stretched = tidal.assign(C=("k", sigma), hc=((), 0.0, M))
    pressure = gsw.p_from_z(-depth, LAT)
    return depth, {
        "pressure": ds.assign(pres=(ZX, pressure, {"units": "dbar"})),
        "depth": ds.assign(gdept_0=(ZX, depth, M)),
        "height": tidal.assign(zcor=(ZX, surface - depth, M)),
        "interfaces": ds.assign(e=(WX, surface - faces, M)),
        "thickness": ds.assign(layerThickness=thickness),
        "thickness and nominal depth": ds.assign(e3t=thickness).assign_coords(
            k=("k", -2000 * sigma, {"standard_name": "depth", **M})
        ),
        "sigma": formula(tidal, "ocean_sigma_coordinate", "sigma: k eta: zeta depth: h", sigma),
        "sigma from the bed": formula(
            tidal.assign(bed=-tidal.h.assign_attrs(M)),
            *("ocean_sigma_coordinate", "sigma: k eta: zeta bedlevel: bed", 1 + sigma),
            positive="up",
        ),
        "s": formula(tidal, "ocean_s_coordinate", "s: k eta: zeta depth: h", sigma),
        **{
            form: formula(
                stretched, f"ocean_s_coordinate_{form}", "s: k C: C eta: zeta depth: h", sigma
            )
            for form in ("g1", "g2")
        },
        "sigma over z": formula(
            tidal.assign(sig=("k", sigma), hc=((), 9000.0, M), zlev=("k", np.nan * sigma, M)),
            "ocean_sigma_z_coordinate",
            "sigma: sig eta: zeta depth: h depth_c: hc zlev: zlev",
            np.arange(sigma.size) * 1.0,
        ),
    }


@settings(max_examples=12)
@given(st.integers(0, 2**32 - 1), st.integers(3, 9), st.booleans(), st.integers(0, 4))
def test_every_description_gives_the_same_results(seed, levels, upside_down, chunk):
    rng = np.random.default_rng(seed)
    edges = np.cumsum([0, *np.sort(rng.uniform(1, 1.3, levels)) ** np.arange(levels)])
    depth, described = descriptions(
        edges / edges[-1], rng.uniform(50, 5000, 3), rng.uniform(-2, 2, 3)
    )
    names, expected = ["rho", "Nsquared", "dynamic_height"], None
    for name, ds in described.items():
        step = -1 if upside_down and name != "thickness" else 1
        ds = ds.isel({dim: slice(None, None, step) for dim in "kw" if dim in ds.dims})
        with nothing_computed():
            result = (ds.chunk(k=chunk) if chunk else ds).teos.assign(*names, max_extension=1e4)
        values = [result[one].values[::step] for one in names]
        expected = expected or values
        for ours, truth, tolerance in zip(values, expected, (1e-9, 1e-12, 1e-8), strict=True):
            np.testing.assert_allclose(ours, truth, rtol=0, atol=tolerance, err_msg=name)
    assert_at(ds.isel(k=slice(None, None, step)), depth)


EDGES, FLOOR, SURFACE = np.array([0, 0.1, 0.3, 0.6, 1]), np.array([80.0, 3000]), np.array([1, -1.0])
DEPTH, DESCRIBED = descriptions(EDGES, FLOOR, SURFACE)


@pytest.mark.parametrize("name", DESCRIBED)
def test_selecting_one_column_changes_nothing(name):
    assert_at(DESCRIBED[name].isel(x=0), DEPTH[:, 0])


@pytest.mark.parametrize("name", ["interfaces", "thickness", "thickness and nominal depth"])
def test_thickness_is_that_of_the_cells(name):
    assert_close(DESCRIBED[name].teos.thickness(), np.diff(EDGES)[:, None] * (FLOOR + SURFACE))


@pytest.mark.parametrize("how", ["bounds", "interfaces"])
def test_a_parametric_coordinate_gives_thicknesses(how):
    ds = DESCRIBED["sigma"].copy()
    if how == "bounds":
        ds["k_bnds"] = (("k", "two"), -np.c_[EDGES[:-1], EDGES[1:]])
        ds.k.attrs["bounds"] = "k_bnds"
    else:
        ds = ds.assign_coords(w=("w", -EDGES, ds.k.attrs))
    assert_close(ds.teos.thickness(), np.diff(EDGES)[:, None] * (FLOOR + SURFACE))


def test_ocean_s_coordinate_with_terms_in_other_units():
    s, a, b = -(EDGES[1:] + EDGES[:-1])[:, None] / 2, 4.0, 0.7
    C = (1 - b) * np.sinh(a * s) / np.sinh(a) + b * (
        np.tanh(a * (s + 0.5)) / np.tanh(a / 2) - 1
    ) / 2
    depth = SURFACE - (SURFACE * (1 + s) + 20 * s + (FLOOR - 20) * C)
    ds = water(ZX, depth, a=a, b=b, hc=((), 0.02, {"units": "km"}), h=("x", FLOOR, M))
    ds["zeta"] = "x", 100 * SURFACE, {"units": "cm"}
    terms = "s: k eta: zeta depth: h a: a b: b depth_c: hc"
    assert_at(formula(ds, "ocean_s_coordinate", terms, s[:, 0]), depth)


def test_ocean_double_sigma_coordinate():
    sigma = np.array([0.25, 0.75, 1.25, 1.75])[:, None]
    f = 35 - 15 * np.tanh(2 * 0.1 / -30 * (FLOOR - 200))
    depth = np.where(sigma < 1, sigma * f, f + (sigma - 1) * (FLOOR - f))
    ds = water(ZX, depth, h=("x", FLOOR, M), z1=20.0, z2=50.0, a=0.1, href=200.0, kc=2)
    terms = "sigma: k depth: h z1: z1 z2: z2 a: a href: href k_c: kc"
    ds = formula(ds, "ocean_double_sigma_coordinate", terms, sigma[:, 0])
    assert_at(ds, depth)
    assert_at(ds.isel(k=[2, 3]), depth[2:])


@pytest.mark.parametrize("sign", [1, -1])
def test_miroc_s_sigma_over_z_also_after_a_selection(sign):
    levels = np.array([5.0, 25, 100, 900])
    depth = levels[:, None] + np.where(levels < 50, levels / 50, 1)[:, None] * SURFACE
    ds = water(ZX, depth, eta=("x", SURFACE, M), depth=("x", [2000.0, 3000], M), nsigma=2, dc=50.0)
    ds = ds.assign(sigma=("k", -np.where(levels < 50, levels / 50, 0)), zlev=("k", sign * levels))
    terms = "sigma: sigma eta: eta depth: depth depth_c: dc nsigma: nsigma zlev: zlev"
    ds = formula(ds, "ocean_sigma_z", terms, levels, positive="up", axis="Z")
    assert_at(ds, depth)
    assert_at(ds.isel(k=[2, 3]), depth[2:])
    assert_at(ds.isel(k=1), depth[1])


def test_sigma_that_is_lazy_may_run_either_way():
    sigma = (EDGES[1:] + EDGES[:-1]) / 2
    for values, positive in ((sigma, "down"), (1 - sigma, "up"), (-sigma, "up")):
        ds = DESCRIBED["sigma"]
        attrs = ds.k.attrs | {"positive": positive, "formula_terms": "sigma: s eta: zeta depth: h"}
        assert_at(ds.drop_vars("k").assign(s=xr.Variable("k", values, attrs).chunk(1)), DEPTH)
