"""Importing, and the disk cache of compiled kernels."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import gsw
import pytest

import xteos

DENSITY = "import xteos; print(float(xteos.arrays.rho(35, 10, 1000)))"
EXPECTED = pytest.approx(gsw.rho(35, 10, 1000), abs=1e-11)


def start(code, folder, **environment):
    inherited = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    return subprocess.Popen(
        [sys.executable, "-c", code],
        cwd=folder,
        env=inherited | environment,
        stdout=subprocess.PIPE,
        text=True,
    )


def printed(process):
    output, _ = process.communicate()
    assert process.returncode == 0
    return output.strip()


@pytest.fixture
def install(tmp_path):
    """A copy of the package, which a process started in this folder imports."""
    source = Path(xteos.__file__).parent
    shutil.copytree(source, tmp_path / "xteos", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def cached(install):
    return {path: path.stat().st_mtime_ns for path in install.rglob("*.nbc")}


def test_importing_loads_neither_numba_nor_pint(tmp_path):
    code = "import sys, xteos; print({'numba', 'pint', 'matplotlib'} & set(sys.modules))"
    assert printed(start(code, tmp_path)) == "set()"


def test_the_user_s_pint_registry_is_left_alone(tmp_path):
    code = """if True:
        import pint, xteos
        before = pint.get_application_registry().get()
        ds = xteos.example_casts()
        ds.pressure.attrs["units"] = "kPa"
        ds.teos.rho()
        print(pint.get_application_registry().get() is before, hasattr(before, "psu"))
    """
    assert printed(start(code, tmp_path)) == "True False"


def test_workers_that_start_together_share_a_cache_that_survives_damage(install):
    for process in [start(DENSITY, install) for _ in range(3)]:
        assert float(printed(process)) == EXPECTED
    files = cached(install)
    assert files
    assert float(printed(start(DENSITY, install))) == EXPECTED
    assert cached(install) == files
    for path in files:
        path.write_bytes(path.read_bytes()[:100])
    assert float(printed(start(DENSITY, install))) == EXPECTED


def test_cached_kernels_run_without_the_compiler_s_libraries(install):
    code = """if True:
        import sys, xteos
        ds = xteos.example_casts()
        more = ds.teos.assign("Nsquared", "dynamic_height", "mixed_layer_depth", sort=True)
        print("numba.np.linalg" in sys.modules, more.sum().to_array().values.tolist())
    """
    first, second = (printed(start(code, install)).split(maxsplit=1) for _ in range(2))
    assert (first[0], second[0]) == ("True", "False")
    assert first[1] == second[1]


def test_an_upgrade_is_not_served_old_kernels(install):
    before = float(printed(start(DENSITY, install)))
    table = install / "xteos" / "kernels" / "tables" / "specvol_75term.csv"
    table.write_text(table.read_text().rstrip() + "\n0,0,0,1e-6\n")
    assert 1 / float(printed(start(DENSITY, install))) == pytest.approx(1 / before + 1e-6)


def test_no_writable_folder_is_needed(install):
    # A file in the place of each folder stops even a user whom permissions do not.
    blocked = install / "xteos" / "engine" / "__pycache__"
    blocked.touch()
    process = start(DENSITY, install, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert float(printed(process)) == EXPECTED
    assert not cached(install)


def test_many_threads_can_make_their_first_call_at_once(install):
    code = """if True:
        import concurrent.futures, sys, threading, xteos
        sys.setswitchinterval(1e-5)
        ds, gate = xteos.example_casts(), threading.Barrier(8)
        ds.pressure.attrs["units"] = "10000 Pa"
        def first_call(_):
            gate.wait()
            return ds.teos.assign("rho", "Nsquared")
        results = list(concurrent.futures.ThreadPoolExecutor(8).map(first_call, range(8)))
        print(all(r.identical(ds.teos.assign("rho", "Nsquared")) for r in results))
    """
    assert printed(start(code, install)) == "True"


COLUMNS = "import xteos; print(float(xteos.example_casts().teos.dynamic_height().sum()))"


def test_numba_s_switch_for_debugging_does_not_stop_it(install):
    expected = float(xteos.example_casts().teos.dynamic_height().sum())
    assert float(printed(start(COLUMNS, install, NUMBA_DISABLE_JIT="1"))) == expected


def test_it_compiles_without_numba_s_private_cache_classes(install):
    code = f"from xteos.engine import jit; del jit._use_quick_cache; {DENSITY}"
    assert float(printed(start(code, install))) == EXPECTED
