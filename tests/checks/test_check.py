"""`check` finds a wrong label by the dataset's own evidence, and its call mends it."""

import warnings

import dask
import dask.array as da
import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import ATTRS, CORPUS, assert_close, corpus_file, dataset, model, needs_corpus
from xteos import TeosWarning
from xteos.cli import main


def relabelled(ds, name, **attrs):
    return ds.assign({name: ds[name].assign_attrs(attrs)})


def with_density(ds, **keywords):
    return ds.assign(dens=(ds.SP.dims, ds.teos.rho(**keywords).values, {"units": "kg m-3"}))


def cast():
    p = np.arange(5.0, 4000, 50)
    t, SP = 2 + 20 * np.exp(-p / 600), 34.6 + np.exp(-p / 600)
    ds = dataset(SP=SP, t=t, p=p, lat=30.0, lon=-40.0).rename(SP="salt", t="temp")
    return ds.assign(
        depth=("level", -gsw.z_from_p(p, 30), ATTRS["depth"]),
        cond=("level", gsw.C_from_SP(SP, t, p), ATTRS["C"]),
    )


def grid():
    ds = with_density(model()).rename(SP="salt", pt="temp")
    return ds.assign(tmask=ds.salt.notnull().astype("i1").drop_attrs())


def upside_down(ds):
    return ds.assign(
        {n: ds[n].variable[{"level": slice(None, None, -1)}] for n in ("salt", "temp")}
    )


PLANTS = {
    "kind of salinity": (grid, lambda ds: relabelled(ds, "salt", **ATTRS["SA"])),
    "kind of temperature": (grid, lambda ds: relabelled(ds, "temp", **ATTRS["t"])),
    "unit of depth": (grid, lambda ds: relabelled(ds, "depth", units="ft")),
    "mask": (grid, lambda ds: ds.assign(tmask=1 - ds.tmask)),
    "unit of pressure": (cast, lambda ds: relabelled(ds, "p", units="bar")),
    "salinity beside conductivity": (cast, lambda ds: relabelled(ds, "salt", **ATTRS["SA"])),
    "levels": (lambda: cast().drop_vars("cond"), upside_down),
}


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("kind", PLANTS)
def test_a_wrong_label_is_found_and_the_call_mends_it(kind, lazy):
    make, spoil = PLANTS[kind]
    assert make().teos.check().ok
    ds = spoil(make()).chunk(5) if lazy else spoil(make())
    report = ds.teos.check()
    assert not report.ok
    assert report.findings[0].mend in str(report)
    with warnings.catch_warnings(action="ignore"):
        assert_close(eval(report.findings[0].mend, {"ds": ds}), make().teos.rho(), atol=1e-9)


def test_swapped_positions_are_found_where_they_lie_on_land():
    ds = cast()
    swapped = ds.assign(lat=ds.lat.copy(data=-10.0), lon=ds.lon.copy(data=-55.0))
    assert "ds['lat'].copy(data=ds['lon'].data)" in swapped.teos.check().findings[0].mend
    assert ds.assign(lat=ds.lat.copy(data=20.0), lon=ds.lon.copy(data=38.0)).teos.check().ok


def test_a_lazy_depth_of_the_wrong_sign_is_found():
    ds = model()
    ds = ds.assign(z=(ds.depth + 0 * ds.lat).assign_attrs(ATTRS["z"], positive="up"))
    assert not ds.drop_vars("depth").chunk().teos.check().ok


def test_a_model_s_own_equation_is_named_and_is_no_contradiction():
    report = with_density(model(), eos="roms").teos.check()
    assert report.ok
    assert "agree to" in str(report)
    assert "eos='roms'" in str(report)


def test_each_loss_has_its_cause():
    ds = model((1, 12, 3, 4))
    ds["SP_qc"] = xr.zeros_like(ds.SP, int).drop_attrs()
    ds.SP_qc.attrs = {"flag_values": [0, 1], "flag_meanings": "good bad"}
    ds.SP_qc[0, 2, 2, :2], ds.pt[0, 3, 2, 3] = 1, 999
    ds.SP[0, :, 0, 3] = ds.pt[0, :, 0, 3] = 0
    assert ds.teos.check().missing == {
        "absent in the file": 18,
        "land": 12,
        "a flag": 2,
        "a range": 1,
    }
    ds.SP[0, :3, 2, 2] = np.nan
    assert ds.teos.check("steric_height", p_ref=2000, surface=True).missing == {
        "absent in the file": 1,
        "land": 1,
        "starts too deep": 1,
        "too shallow for p_ref": 1,
    }
    report = ds.teos.check("mixed_layer_depth", threshold=50)
    assert (report.ok, report.missing["criterion never met"]) == (False, 10)


def test_an_archive_of_any_size_is_sampled():
    ds, shape, read = model(), (5000, 12, 700, 900), []

    def block(values):
        read.append(values.size)
        return values

    big = xr.Dataset(coords={"depth": ds.depth}).assign(lat=30.0, lon=-40.0)
    for name in ("SP", "pt"):
        values = da.broadcast_to(
            da.from_array(ds[name].values[:1, :, 3:4, 3:4], 1), shape, (1, 1, 700, 900)
        )
        big[name] = ds[name].dims, values.map_blocks(block, meta=values), ds[name].attrs
    with dask.config.set(scheduler="sync"):
        report = big.teos.check()
    assert report.ok
    assert "of 37,800,000,000 samples" in str(report)
    assert sum(read) < 2e8


def test_names_from_the_file_stay_text():
    ds = relabelled(cast(), "p", units="bar").rename(depth="<script>")
    assert "&lt;script&gt;" in ds.teos.check()._repr_html_()
    assert "<script>" not in ds.teos.check()._repr_html_()


def test_a_tree_has_one_report():
    tree = xr.DataTree.from_dict({"a": cast(), "b": relabelled(cast(), "p", units="bar")})
    assert [finding.node for finding in tree.teos.check().findings] == ["/b"]


def test_two_warnings_need_no_call():
    with pytest.warns(TeosWarning, match="'p' and the depth 'depth' disagree grossly"):
        relabelled(cast().isel(level=slice(9)), "p", units="bar").teos.rho()
    hidden = grid().assign(tmask=lambda ds: 0 * ds.tmask)
    with pytest.warns(TeosWarning, match="no value at all.*land"):
        hidden.teos.rho()
    with pytest.warns(TeosWarning, match="too shallow for p_ref"):
        cast().teos.assign("rho", "dynamic_height", p_ref=5000)
    assert model().isel(x=0, y=0).teos.rho().isnull().all()


@pytest.mark.filterwarnings("always::xteos.TeosWarning")
def test_the_command(tmp_path, capsys):
    path, out = str(tmp_path / "in.nc"), str(tmp_path / "out.nc")
    relabelled(cast(), "p", units="bar").to_netcdf(path)
    assert main(["check", path]) == 1
    assert "Use --units p=dbar" in capsys.readouterr().out
    assert main(["check", path, "--units", "p=dbar"]) == 0
    grid().assign(tmask=lambda ds: 0 * ds.tmask).to_netcdf(path)
    assert main(["inspect", path]) == 0
    assert "no value at all" in capsys.readouterr().out
    assert main(["compute", path, "--vars", "rho", "-o", out]) == 0
    said = capsys.readouterr()
    assert "rho has no value at all" in said.err
    assert "rho: 0 of 1,512" in said.out


@needs_corpus
@pytest.mark.parametrize("folder", ["", "more/", "runs/"])
def test_real_files_raise_no_false_alarm(folder):
    for path in sorted((CORPUS / folder).glob("*.nc")):
        keywords = {"CT": "CT", "p": "p_db"} if "lenapy" in path.name else {}
        assert not corpus_file(folder + path.stem).load().teos.check(**keywords).findings, path.name
