"""Areas, volumes, and sums over them."""

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.across.layouts import CP0, LAYOUTS, PT, SP, Ocean, cmip, roms
from tests.support import CORPUS, assert_close, corpus_file, dataset, needs_corpus, nothing_computed
from xteos.cli import main

O = Ocean()  # noqa: E741
VOLUME = np.where(O.wet, O.h * O.area, np.nan)


def close(actual, expected, rtol=1e-10):
    assert_close(actual, expected, atol=0, rtol=rtol)


def sphere(step=4.0):
    lat, lon = np.arange(step / 2 - 90, 90, step), np.arange(0, 360, step)
    S, T = (np.full((2, lat.size, lon.size), value) for value in (35.0, 10.0))
    ds = dataset(("lev", "lat", "lon"), SA=S, CT=T, depth=[1000.0, 3000])
    return ds.merge(dataset(lat=("lat", lat), lon=("lon", lon))).assign(
        dz=("lev", [2000.0, 2000], {"standard_name": "cell_thickness", "units": "m"})
    )


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("is_lazy", [False, True])
def test_every_layout_gives_the_direct_sums(layout, is_lazy):
    o = Ocean(stepped=layout is not roms)
    ds, volume = layout(o), o.h * o.area
    with nothing_computed():
        ds = ds.chunk(3) if is_lazy else ds
        area, cells, mean = ds.teos.area(), ds.teos.volume(), ds.teos.average("CT")
        heat = ds.teos.total("heat_content", rho0=1030, bottom=700)
    close(area.sum(area.dims[-2:]), o.area[o.wet[0]].sum())
    close(cells.sum(cells.dims[-3:]), volume.sum())
    close(mean, np.nansum(o.CT * volume, (1, 2, 3)) / volume.sum())
    upper = np.minimum(o.h, np.maximum(700 - o.edges[:-1], 0)[:, None, None]) * o.area
    close(heat, 1030 * CP0 * np.nansum(o.CT * upper, (1, 2, 3)))
    assert (heat.units, heat.bottom) == ("J", 700)


def test_a_sphere_has_its_area_and_its_mean():
    ds = sphere(1.0)
    close(ds.teos.area().sum(), 4 * np.pi * 6371e3**2)
    close(ds.teos.average(np.sin(np.radians(ds.lat)) ** 2 + 0 * ds.lon), 1 / 3, 1e-4)


@pytest.mark.parametrize("more", [1, 2])
def test_repeated_columns_count_once(more):
    ds = sphere()
    area = ds.teos.area().drop_attrs().assign_attrs(units="m2")
    wrapped = ds.assign(areacello=area).isel(lon=np.arange(90 + more) % 90)
    close(wrapped.teos.total("CT"), ds.teos.total("CT"))
    close(wrapped.drop_vars("areacello").teos.total("CT"), ds.teos.total("CT"))
    close(wrapped.chunk(20).teos.volume().sum(), ds.teos.volume().sum())


def test_the_folded_row_counts_once():
    lon, lat = np.meshgrid(np.arange(0, 360, 30.0), [0.0, 20, 40, 60, 60])
    lon[-1] = lon[-2, ::-1]
    ones = np.ones(lon.shape)
    ds = dataset(("y", "x"), SA=35 * ones, CT=ones, lat=lat, lon=lon).assign(
        area=(("y", "x"), ones)
    )
    assert ds.teos.total("CT", area="area") == 48


def test_regions_that_tile_the_ocean_add_up_to_it():
    ds = cmip(O)
    flags = {"flag_values": [1, 2, 7], "flag_meanings": "south north nowhere"}
    labels = (1 + (ds.lat > 22)).drop_attrs().assign_attrs(flags)
    sums = ds.teos.total("thetao", region=labels)
    assert list(sums.region_name) == ["south", "north", "nowhere"]
    close(sums.sum("region"), ds.teos.total("thetao"))
    close(sums.sel(region=2), np.nansum(O.T * VOLUME * (O.lat > 22), (1, 2, 3)))
    close(ds.teos.total("thetao", region=ds.lat > 22), sums.sel(region=2))
    stack = xr.concat([labels == 2, labels > 0], xr.Variable("basin", ["north", "all"]))
    means = ds.chunk(3).teos.average("thetao", region=stack.chunk(2))
    close(means.sel(region="all"), ds.teos.average("thetao"))
    assert ds.teos.average("thetao", region=labels).sel(region=7).isnull().all()


def test_a_mean_divides_by_the_water_that_has_data():
    ds = cmip(O)
    ones = (1 + 0 * ds.thetao).where(ds.lat > 22).rename("ones")
    with pytest.warns(xteos.TeosWarning, match="columns with water have no ones"):
        close(ds.teos.average(ones), 1)
    close(ds.teos.average(ones, region=ds.lat > 22), 1)


def test_a_time_without_data_is_not_zero():
    ds = cmip(O)
    ds["thetao"][1] = ds["so"][1] = np.nan
    assert list(ds.teos.total("thetao").isnull()) == [False, True]


def test_a_column_without_an_area_is_not_lost_in_silence():
    ds = cmip(O)
    ds["areacello"][2, 2] = np.nan
    for call in (lambda: ds.teos.total("CT"), lambda: ds.teos.census({"CT": [0, 30]})):
        with pytest.warns(xteos.TeosWarning, match="have no (area|volume)"):
            call()


def test_large_fields_in_memory_give_the_same_sums(monkeypatch):
    ds = cmip(O)
    whole = ds.teos.census({"CT": [0, 10, 30]}), ds.teos.overturning("sigma2", [33, 35, 36])
    monkeypatch.setattr("xteos.execute.run._SLAB", 100)
    cut = ds.teos.census({"CT": [0, 10, 30]}), ds.teos.overturning("sigma2", [33, 35, 36])
    for one, other in zip(whole, cut, strict=True):
        xr.testing.assert_allclose(one, other, atol=1e-6)
        assert not other.chunks


def test_census_is_the_histogram_with_open_ends():
    classes = {"SA": [35.0, 35.2, 35.5, 35.6], "CT": [20.0, 12, 8, 6]}
    census = cmip(O).chunk(2).teos.census(classes)
    points = [field[0][O.wet] for field in (O.SA, O.CT)]
    open_ends = [[0, 35.2, 35.5, 99], [-9, 8, 12, 99]]
    expected = np.histogram2d(*points, open_ends, weights=VOLUME[O.wet])[0]
    close(census.volume[0], expected[:, ::-1])
    assert census.CT_bounds.values.tolist() == [[20, 12], [12, 8], [8, 6]]
    close(census.volume.sum("SA"), cmip(O).teos.census({"CT": classes["CT"]}).volume)


def test_two_warmed_layers_rise_as_published():
    ds = sphere(30.0).rename(SA="so", CT="thetao")
    ds = xr.concat([ds, ds.assign(thetao=ds.thetao + 0.1)], "time", data_vars=["so", "thetao"])
    ds.so.attrs, ds.thetao.attrs = SP, PT
    rise = ds.teos.global_steric_height(
        eos="wright", p=(ds.depth + 10.1325).drop_attrs().assign_attrs(units="dbar")
    )
    close(rise.thermosteric, [0, 0.08260441], 1e-3)
    close(rise.steric, rise.thermosteric)
    assert not rise.halosteric.any()


@pytest.mark.parametrize("reference", [1, -1, "2000-02", "dataset"])
def test_steric_rise_has_the_reference_s_volumes(reference):
    ds = cmip(O).chunk(2)
    with nothing_computed():
        rise = ds.teos.global_steric_height(
            ds.isel(time=1) if reference == "dataset" else reference
        )
    depth = np.nansum(VOLUME) / O.area[O.wet[0]].sum()
    mass = [np.nansum(gsw.rho(O.SA[s], O.CT[t], O.p) * VOLUME) for s, t in np.ndindex(2, 2)]
    for name, first in (("steric", mass[0]), ("thermosteric", mass[2]), ("halosteric", mass[1])):
        assert_close(rise[name], [depth * np.log(mass[3] / first), 0], 1e-9)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda ds: ds.drop_vars("areacello").teos.total("CT"), "Merge in the static.*area="),
        (lambda ds: ds.teos.total("CT", area=ds.areacello[1:]), "area"),
        (lambda ds: ds.teos.total("CT", area=ds.areacello.rename(j="y")), "not on the grid"),
        (lambda ds: ds.teos.total("CT", region=(ds.lat > 0)[1:]), "region"),
        (lambda ds: ds.teos.total("CT", region=(ds.lat > 0).rename(j="y")), "not the grid"),
        (lambda ds: ds.teos.total("CT", region=(ds.lat > 0).rename(j="y", i="x")), "not the grid"),
        (lambda ds: ds.teos.total("CT", region=ds.lat / 7), "whole numbers"),
        (lambda ds: ds.teos.total("CT", region=ds.so > 0), "varies along 'lev'"),
        (lambda ds: ds.teos.total("hfds", bottom=700), "no bearing"),
        (lambda ds: ds.teos.census(["CT"]), "edges for each field"),
        (lambda ds: ds.teos.global_steric_height("1999"), "not one of the times"),
        (lambda ds: ds.teos.global_steric_height(ds), "one state"),
        (lambda ds: ds.teos.global_steric_height(ds.isel(time=0, i=[1])), "not on the grid"),
        (lambda ds: xteos.example_casts().teos.total("CT"), "no cell areas"),
    ],
)
def test_bad_input_is_explained(call, said):
    with pytest.raises(xteos.TeosError, match=said):
        call(cmip(O))


def test_edges_where_the_field_never_is_give_a_warning():
    ds = cmip(O)
    for method in (ds.teos.bin_by, ds.teos.overturning, ds.teos.transformation):
        with pytest.warns(xteos.TeosWarning, match="where sigma2 never is"):
            method("sigma2", [1028, 1033, 1038])


def test_explain_shows_the_steps_across_columns():
    said = cmip(O).teos.explain("overturning", what="sigma2", edges=[30, 36])
    assert "neighbouring columns" in said
    assert "summed over columns" in said


@needs_corpus
def test_mitgcm_s_volume_and_mean_temperature():
    ds = corpus_file("mitgcm_global_4deg")
    close(ds.teos.volume().sum(), 1.3226782e18, 1e-6)
    close(ds.teos.average("pt"), 3.9188156, 1e-6)


@pytest.mark.parametrize("is_lazy", [False, True])
def test_areas_that_masking_has_spread_over_the_levels_still_serve(is_lazy):
    ds = cmip(O).chunk(2) if is_lazy else cmip(O)
    close(ds.where(ds.so > 0).teos.average("CT"), ds.teos.average("CT"))
    close(ds.where(ds.so > 0).teos.volume(), ds.teos.volume())


@pytest.mark.parametrize("thinned", [lambda d: d.coarsen(lon=2).mean(), lambda d: d.thin(lat=3)])
def test_areas_that_were_averaged_or_skipped_give_a_warning(thinned):
    ds = sphere().set_coords("depth")
    ds["areacello"] = ds.teos.area().drop_attrs().assign_attrs(units="m2")
    with pytest.warns(xteos.TeosWarning, match="cover only a part"):
        thinned(ds).teos.total("CT")


def test_the_command_writes_totals_and_streamfunctions(tmp_path):
    ds, source, target = cmip(O), str(tmp_path / "in.nc"), str(tmp_path / "out.nc")
    ds.to_netcdf(source)

    def written(options):
        assert main(["compute", source, "-o", target, "--overwrite", *options.split()]) == 0
        return xr.load_dataset(target)

    psi = written("--vars overturning --what sigma2 --edges 32:37:2.5 --no-spread").overturning
    assert_close(psi, ds.teos.overturning("sigma2", [32, 34.5, 37], spread=False), 1e-6)
    close(psi.lat_row[:-1], O.y[:-1] + 2.5)
    assert written("--vars global_steric_height --reference 2000-02").steric[1] == 0
    close(written("--vars census --classes SA=34:36:1,CT=0,30").volume[0].sum(), np.nansum(VOLUME))
    clashing = ["--vars", "volume,census", "--classes", "CT=0,30", "--overwrite"]
    assert main(["compute", source, "-o", target, *clashing]) == 1


@needs_corpus
def test_real_runs_give_their_direct_sums():
    fesom = corpus_file("fesom_pi")
    volume = (fesom.nod_area[:-1].values * fesom.teos.thickness().squeeze()).sum()
    close(fesom.teos.volume().sum(), volume)
    parts = [
        "more/nemo42_gyre_vvl.nc",
        "runs/nemo42_gyre_grid_V.nc",
        "runs/nemo42_gyre_mesh_mask.nc",
    ]
    gyre = xteos.open_dataset([CORPUS / part for part in parts])
    close(gyre.teos.total("heat_content", CT="toce", rho0=1026), 1.6605009e22, 1e-7)
    close(gyre.teos.overturning("sigma2", np.linspace(28, 38, 41)).max(), 6.03e6, 1e-3)
    mom6 = xteos.open_dataset([CORPUS / f"runs/mom6_z_{part}.nc" for part in ("prog", "static")])
    close(mom6.teos.total("temp"), (mom6.temp.astype(float) * mom6.h * mom6.areacello).sum(), 1e-6)
    flow = mom6.teos.class_transports("sigma2", [30, 35, 38])
    h, dx = (one.rolling(yh=2).mean().values[..., 1:, :] for one in (mom6.h, mom6.dxt))
    direct = np.nansum(mom6.v.values[:, :, 1:-1] * h * dx, 1)
    assert_close(flow.v.sum("sigma2")[:, 1:-1], direct, 1e-3 * abs(direct).max())
