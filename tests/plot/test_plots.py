import gsw
import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray as xr
from matplotlib.collections import PathCollection, QuadMesh

import xteos
from examples.made_up import model_output
from tests.support import assert_close, check_values, corpus_file, model, needs_corpus

cv = check_values()


def drawn(ax, kind):
    ax.figure.canvas.draw()
    (artist,) = (c for c in ax.collections if isinstance(c, kind))
    return artist


@pytest.mark.parametrize("plot", ["ts", "profile", "section"])
def test_each_draws_on_the_given_axes_and_returns_them(casts, plot):
    _, ax = plt.subplots()
    assert getattr(casts.teos.plot, plot)(ax=ax) is ax
    assert ax.has_data()
    assert ax.yaxis_inverted() == (plot != "ts")


def test_the_diagram_has_the_samples_labelled_contours_and_the_freezing_line(casts):
    ax = casts.teos.plot.ts(color="pressure")
    points, valid = drawn(ax, PathCollection), np.isfinite(cv["SA_chck_cast"])
    expected = np.c_[cv["SA_chck_cast"][valid], cv["CT_chck_cast"][valid]]
    assert_close(np.ma.compress_rows(points.get_offsets()), expected, atol=1e-9)
    assert (ax.get_xlabel(), ax.get_ylabel()) == (
        "Absolute Salinity [g kg⁻¹]",
        "Conservative Temperature [°C]",
    )
    labels = [text for text in ax.texts if text.get_text() != "freezing"]
    assert len(labels) > 3
    for text in labels:
        assert gsw.sigma0(*text.get_position()) == pytest.approx(float(text.get_text()), abs=0.05)
    SA, CT = ax.lines[0].get_data()
    assert_close(CT, gsw.CT_freezing(SA, 0, 0))
    assert ax.get_ylim()[0] < CT.min()


def test_lazy_data_is_binned_without_being_gathered(monkeypatch):
    ds = model((4, 12, 30, 30))
    monkeypatch.setattr("dask.array.Array.__array__", None)
    counts = drawn(ds.chunk(time=1).teos.plot.ts(), QuadMesh).get_array()
    assert counts.sum() == ds.SP.count()


def test_bins_can_be_weighted_by_volume():
    ds = model_output(years=1)
    area = 6371e3**2 * np.radians(3) ** 2 * np.cos(np.radians(ds.lat))
    volume = (ds.so.notnull() * area * ds.lev.copy(data=np.gradient(ds.lev))).sum()
    total = drawn(ds.teos.plot.ts(weights="volume"), QuadMesh).get_array().sum()
    assert total == pytest.approx(float(volume), rel=2e-4)  # the cosine is only near a band's area


def test_a_profile_of_Nsquared_lies_on_its_midpoints(casts):
    ax = casts.teos.plot.profile("Nsquared")
    assert_close(ax.lines[0].get_xydata(), np.c_[cv["n2"][:, 0], cv["p_mid_n2"][:, 0]])
    assert ax.get_xlabel().endswith("[s⁻²]")


def test_a_section_has_a_cmocean_map_and_every_value():
    ds = model().isel(time=0, y=1)
    mesh = drawn(ds.teos.plot.section("rho"), QuadMesh)
    assert mesh.cmap.name == "dense"
    assert_close(np.sort(mesh.get_array().compressed()), np.unique(ds.teos.rho())[:-1])


def test_a_section_of_a_whole_model_asks_for_a_selection():
    with pytest.raises(xteos.TeosError, match="isel"):
        model().teos.plot.section()


@needs_corpus
@pytest.mark.parametrize("name", ["argo_2901746_prof", "cchdo_33RR20220430_bottle"])
def test_real_files_can_be_drawn(name):
    plot = corpus_file(name).teos.plot
    assert drawn(plot.section("sigma0"), QuadMesh).get_array().count() > 500
    assert len(plot.profile("SA").lines) > 20
    assert plot.ts(color="p").get_xlim()[1] < 38


def test_a_section_draws_isopycnals_and_the_mixed_layer(casts):
    ax = casts.teos.plot.section("CT", isopycnals=[26], mixed_layer=True)
    isopycnal, base = (line.get_ydata() for line in ax.lines)
    for drawn, depth in (
        (isopycnal, casts.teos.depth_of("sigma0", 26)),
        (base, casts.teos.mixed_layer_depth()),
    ):
        np.testing.assert_allclose(drawn, gsw.p_from_z(-depth, casts.lat), atol=1e-3)


def test_outliers_do_not_flatten_a_plot():
    ds = model((1, 30, 7, 40)).isel(time=0, y=3)
    ds["spiky"] = (1 + ds.pt).drop_attrs()
    ds["spiky"][5, 5] = 1e4
    assert drawn(ds.teos.plot.section("spiky"), QuadMesh).norm.vmax < 30
    assert drawn(ds.teos.plot.section("spiky", robust=False), QuadMesh).norm.vmax == 1e4
    assert ds.teos.plot.profile("spiky").get_xlim()[1] < 40
    N2 = drawn(ds.teos.plot.section("Nsquared", robust=True), QuadMesh)
    assert N2.norm.vmax == pytest.approx(float(ds.teos.Nsquared().quantile(0.98)))
    assert ds.teos.plot.ts(color="spiky", robust=True).collections[0].norm.vmax < 30


def test_a_signed_field_has_a_diverging_map_but_polar_water_does_not():
    ds = model().isel(time=0, y=3)
    mesh = drawn(ds.teos.plot.section(ds.pt - ds.pt.mean("x")), QuadMesh)
    assert (mesh.cmap.name, mesh.norm(0)) == ("balance", 0.5)
    polar = ds.pt.copy(data=ds.pt.values / 8 - 2)
    assert drawn(ds.teos.plot.section(polar), QuadMesh).cmap.name == "thermal"


def test_a_little_brine_does_not_squeeze_the_volumetric_diagram():
    ds = model_output(years=1).copy(deep=True)
    ds["so"][0, 0, 20, :2] = [0.5, 56]
    low, high = ds.teos.plot.ts(weights="volume").get_xlim()
    assert 34 < low < 34.87 < 35.5 < high < 37


def test_shallow_repeat_casts_leave_no_stripes():
    ds = model().isel(time=0, y=3)
    repeats = ds.isel(x=[2, 5]).where(ds.depth < 100)
    both = xr.concat([ds, repeats.assign_coords(lon=repeats.lon + 1e-3)], "x")
    values = drawn(both.teos.plot.section("pt", x="lon"), QuadMesh).get_array()
    assert_close(values[:, ::2].filled(np.nan), ds.pt)
