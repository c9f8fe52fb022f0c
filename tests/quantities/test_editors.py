"""What editors and type checkers see without running the package."""

import ast
import inspect

import jedi
import mypy.api

from tests.support import ROOT
from tools import stubs
from xteos.quantities import QUANTITIES


def meaning(text):
    tree = ast.parse(text).body[-1]
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = inspect.cleandoc(node.value).strip()
    return ast.dump(tree)


def test_the_stub_is_fresh():
    is_fresh = meaning(stubs.STUB.read_text(encoding="utf-8")) == meaning(stubs.stub())
    assert is_fresh, "run `make stubs`"


def test_jedi_completes_every_method_with_its_signature_and_docstring():
    code = "import xteos\nxteos.TeosAccessor(ds)."
    found = {one.name: one for one in jedi.Script(code, project=jedi.Project(ROOT)).complete()}
    assert {*QUANTITIES, "assign", "plot"} <= set(found)
    assert "t_Ih" in found["rho_ice"].get_signatures()[0].to_string()
    assert "density of ice" in found["rho_ice"].docstring().lower()


def test_mypy_knows_the_results_and_refuses_a_misspelling(monkeypatch):
    monkeypatch.chdir(ROOT)
    code = (
        "import xarray as xr, xteos\nteos = xteos.TeosAccessor(xr.Dataset())\n"
        "reveal_type(teos.cabbeling())\nreveal_type(teos.Turner_Rsubrho())\n"
        "teos.rhoo()\nteos.Nsquared(at='level')"
    )
    lines = mypy.api.run(["--config-file", "", "--follow-imports", "silent", "-c", code])[0]
    assert 'DataArray"' in lines.splitlines()[0]
    assert 'Dataset"' in lines.splitlines()[1]
    assert 'no attribute "rhoo"' in lines
    assert 'Argument "at"' in lines
