import numpy as np
import pytest
import xarray as xr

import xteos
from examples.made_up import argo_profile, write_argo
from tests.support import CORPUS, assert_close, needs_corpus, nothing_computed


@pytest.fixture
def archive(tmp_path):
    """Three files that differ in their levels, modes and variables."""
    flagged = argo_profile("11", 1, 30)
    flagged.PSAL_ADJUSTED_QC[0, 4] = b"4"
    with_oxygen = argo_profile("11", 2, 50, "R").assign(DOXY=lambda ds: ds.PRES.drop_attrs())
    unsalted = argo_profile("22", 1, 40)
    unsalted = unsalted.drop_vars([name for name in unsalted if name.startswith("PSAL")])
    for name, ds in zip("abc", (flagged, with_oxygen, unsalted), strict=True):
        write_argo(ds, tmp_path / f"{name}.nc")
    return tmp_path


def assert_as_each_file(ds, paths):
    with nothing_computed():
        rho = ds.teos.rho()
    rho, start = rho.compute(), 0
    for path in paths:
        with xr.open_dataset(path) as file:
            alone = file.teos.rho()
        rows = rho[start : start + len(alone)]
        assert_close(rows[:, : alone.shape[1]], alone, atol=0)
        assert rows[:, alone.shape[1] :].isnull().all()
        start += len(alone)
    assert rho[start:].isnull().all()


def test_files_that_differ_make_one_lazy_dataset(archive):
    with nothing_computed():
        ds = xteos.open_argo(archive / "*.nc")
    assert ds.PRES.shape == (3, 50)
    assert ds.PLATFORM_NUMBER.values.tolist() == ["11", "11", "22"]
    assert ds.CYCLE_NUMBER.values.tolist() == [1, 2, 1]
    assert ds.DATA_MODE.values.tolist() == ["D", "R", "D"]
    assert ds.JULD.dtype.kind == "M"
    assert ds.DOXY.count("N_LEVELS").values.tolist() == [0, 50, 0]
    assert ds.teos.rho().count("N_LEVELS").values.tolist() == [29, 50, 0]
    assert_as_each_file(ds, [archive / "a.nc", archive / "b.nc"])


def test_it_can_be_stored_and_used_again(archive):
    ds = xteos.open_argo(sorted(archive.iterdir()))
    ds.to_netcdf(archive / "all")
    assert_close(xr.load_dataset(archive / "all").teos.rho(), ds.teos.rho(), atol=0)


DAMAGES = {
    "truncated": lambda path: path.write_bytes(path.read_bytes()[:-200]),
    "no header": lambda path: path.write_bytes(path.read_bytes()[:50]),
    "text": lambda path: path.write_text("<html>Not found</html>"),
    "empty": lambda path: path.write_text(""),
    "absent": lambda path: path.unlink(),
    "not Argo": lambda path: xr.Dataset({"a": 1}).to_netcdf(path),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_an_unreadable_file_is_named(archive, damage):
    paths = sorted(archive.iterdir())
    DAMAGES[damage](paths[1])
    with pytest.raises(xteos.TeosError, match=r"b\.nc.*errors='skip'"):
        xteos.open_argo(paths)
    with pytest.warns(xteos.TeosWarning, match=r"b\.nc"):
        assert xteos.open_argo(paths, errors="skip").FILE_NAME.values.tolist() == ["a.nc", "c.nc"]


def test_a_pattern_that_matches_nothing_is_an_error(tmp_path):
    with pytest.raises(xteos.TeosError, match="No file matches"):
        xteos.open_argo(tmp_path / "*.nc")


@needs_corpus
def test_real_core_and_synthetic_files_mix():
    paths = [CORPUS / f"argo_{name}.nc" for name in ("2902746_Sprof", "2901746_prof")]
    ds = xteos.open_argo([CORPUS / "argo_R2902746_001.nc", *paths])  # the first is in the second
    assert np.unique(ds.PLATFORM_NUMBER).tolist() == ["2901746", "2902746"]
    assert_as_each_file(ds, paths)
