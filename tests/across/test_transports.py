"""Transports in classes, and the overturning."""

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.across.layouts import LAYOUTS, Ocean, cmip, mitgcm, mom6, nemo, roms
from tests.support import assert_close, corpus_file, needs_corpus, nothing_computed

O = Ocean()  # noqa: E741
EDGES = np.linspace(32, 37, 21)


def direct(o, inside=True):
    sigma = gsw.sigma2(o.SA, o.CT)
    on_faces = (sigma + np.roll(sigma, -1, -2)) / 2
    return np.stack([(o.V * inside * (on_faces < edge)).sum((1, 3)) for edge in EDGES], 1)


def northern_faces(result, layout, axis=-1):
    first = int(layout in (mom6, mitgcm))
    return result.isel({result.dims[axis]: slice(first, first + 7)})


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("is_lazy", [False, True])
def test_one_flow_gives_one_streamfunction(layout, is_lazy):
    o = Ocean(stepped=layout is not roms)
    ds = layout(o)
    with nothing_computed():
        ds = ds.chunk(3) if is_lazy else ds
        whole = ds.teos.overturning("sigma2", EDGES, spread=False)
        spread = ds.teos.overturning("sigma2", EDGES)
        by_depth = ds.teos.overturning("depth", [0, 30, 200, 1000])
    assert_close(northern_faces(whole, layout), direct(o)[..., :7], 1e-3)
    expected = cmip(o).teos.overturning("sigma2", EDGES)[..., :7]
    assert_close(northern_faces(spread, layout), expected, 1e-2)
    shares = [[0] * 5, [1, 0.5, 0, 0, 0], [1, 1, 1, 0, 0], [1] * 5]
    expected = np.einsum("ez,tzyx->tey", shares, o.V)[..., :7]
    assert_close(northern_faces(by_depth, layout), expected, 1e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("spread", [False, True])
def test_the_classes_add_up_to_each_face_s_transport(layout, spread):
    o = Ocean(stepped=layout is not roms)
    flow = layout(o).teos.class_transports("sigma2", [35.5, 35, 34.5], spread=spread)
    u, v = flow.u.sum("sigma2"), flow.v.sum("sigma2")
    assert_close(northern_faces(u, layout), o.U.sum(1)[..., :7], 1e-3)
    assert_close(northern_faces(v, layout, -2), o.V.sum(1)[:, :7], 1e-3)


def test_a_face_belongs_to_a_region_if_both_its_cells_do():
    ds, inside = nemo(O), (O.lon < 322) & (O.lat < 32)
    region = xr.DataArray(inside, dims=("y", "x"))
    psi = ds.teos.overturning("sigma2", EDGES, spread=False, region=region)
    assert_close(psi, direct(O, inside & np.roll(inside, -1, 0)), 1e-3)


def test_rows_stored_from_the_north_keep_their_faces():
    ds = mom6(O)
    turned = ds.isel(yh=slice(None, None, -1), yq=slice(None, None, -1)).transpose()
    expected = ds.teos.overturning("sigma2", EDGES)
    assert_close(turned.teos.overturning("sigma2", EDGES).sortby("yq"), expected, 1e-3)


@pytest.mark.parametrize(("spread", "error"), [(False, 0.34), (True, 0.03)])
def test_a_closed_form_is_met(spread, error):
    s = np.linspace(0, 1, 41)
    ones = xr.DataArray(np.ones((2, 2)), dims=("yh", "xh"))
    sigma = xr.DataArray(30 + 3.5 * (s[1:] + s[:-1]), dims="z_l") * ones
    flow = xr.DataArray(np.diff(5e6 * (1 - np.cos(2 * np.pi * s))) / 2, dims="z_l") * ones[:1]
    ds = xr.Dataset(
        {"so": 35 + 0 * sigma, "thetao": 5 + 0 * sigma, "sigma": sigma},
        {"z_l": 2000 * (s[1:] + s[:-1]), "z_i": 4000 * s},
    ).assign(vmo=flow.rename(yh="yq").assign_attrs(units="m3/s"))
    ds.z_l.attrs = ds.z_i.attrs = {"units": "m"}
    psi = ds.teos.overturning("sigma", np.linspace(30, 37, 36), spread=spread)[:, 0] / 1e6
    assert_close(psi, 5 * (1 - np.cos(2 * np.pi * (psi.sigma - 30) / 7)), error)


def test_a_missing_transport_in_open_water_gives_a_warning():
    ds = cmip(O)
    ds["vmo"][0, 0, 1, 1] = np.nan
    with pytest.warns(xteos.TeosWarning, match="faces in open water have no vmo"):
        ds.teos.overturning("sigma2", EDGES)


@pytest.mark.parametrize(
    ("ds", "said"),
    [
        (cmip(O).drop_vars("vmo"), "Merge in the file.*transport="),
        (cmip(O).drop_vars("lat_v"), "Nothing tells which two cells"),
        (nemo(O).drop_vars(["e1v", "e1t"]), "no widths"),
        (cmip(O).stack(cell=("j", "i")), "a mesh or a section are not supported"),
        (xr.concat([nemo(O)] * 2, "face", data_vars="all", coords="all"), "tiles"),
    ],
)
def test_what_is_missing_or_unsupported_is_named(ds, said):
    with pytest.raises(xteos.TeosError, match=said):
        ds.teos.overturning("sigma2", EDGES)


def test_bin_by_warns_of_a_total_on_faces():
    with pytest.warns(xteos.TeosWarning, match="'vmo' lies on the faces"):
        cmip(O).teos.bin_by("sigma2", EDGES, totals="vmo")


@pytest.mark.parametrize("layout", [nemo, mitgcm])
def test_richardson_number_finds_staggered_velocities(layout):
    ds, dims = layout(O), cmip(O).so.dims
    u, v = (
        xr.DataArray((speed + np.roll(speed, 1, axis)) / 2, dims=dims)
        for speed, axis in ((O.speed(O.U, O.dy), -1), (O.speed(O.V, O.dx), -2))
    )
    assert_close(ds.teos.richardson_number(), cmip(O).teos.richardson_number(u, v), rtol=1e-9)


@needs_corpus
def test_veros_s_own_overturning():
    ds = corpus_file("runs/veros_acc_day90")
    psi = ds.teos.overturning("sigma_model", [*ds.sigma.values, 1e4], spread=False)
    denser = psi.isel(sigma_model=-1) - psi.isel(sigma_model=slice(-1))
    assert_close(denser.squeeze().T, ds.trans.squeeze(), 1e-6)
