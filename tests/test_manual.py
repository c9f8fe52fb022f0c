"""The code in the README and the manual, and the examples."""

import re
import shlex
import subprocess
import sys

import pytest

from examples import made_up
from tests.support import CORPUS, ROOT, needs_corpus
from xteos.cli import main

BLOCK = re.compile(r"^```(.*?)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = {
    path.name: BLOCK.findall(text)
    for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    if re.search("```(python|console)", text := path.read_text(encoding="utf-8"))
}


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Those that the pages name."""
    monkeypatch.chdir(tmp_path)
    ds = made_up.model_output(warming=0.1).isel(lon=slice(20))
    ds.to_netcdf("model.nc")
    for name in ds:
        ds[[name]].to_netcdf(f"{name}.nc")
    (tmp_path / "argo").mkdir()
    made_up.argo_archive("argo", cycles=5)


@pytest.mark.parametrize("page", PAGES)
def test_a_page_s_code_runs_and_prints_what_the_page_shows(page, files, capsys):
    names, printed = {}, ""
    if page in ("gallery.md", "totals.md"):
        made_up.gallery_files()
    for language, text in PAGES[page]:
        if language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif language == "text":
            assert printed == text
        elif language == "console":
            for line in text.splitlines():
                assert main(shlex.split(line.removeprefix("$ xteos"))) == 0
        elif language == "{code-block} python":  # needs a cluster of its own
            compile(text, page, "exec")


def example(name, *arguments):
    script = ROOT / "examples" / f"{name}.py"
    return subprocess.check_output([sys.executable, script, *arguments], text=True)


@pytest.mark.parametrize(
    ("name", "shown", "own_files"),
    [
        ("cast", "enthalpy_diff", ["argo/9999999_0001.nc"]),
        ("steric_height", "Steric height runs from", ["so.nc", "thetao.nc"]),
        ("argo_archive", "9999999", ["argo/*.nc"]),
        ("multi_model", "mm by the last", ["model.nc", "*o.nc"]),
    ],
)
def test_an_example_runs_alone_and_on_the_user_s_files(files, name, shown, own_files):
    alone, given = example(name), example(name, *own_files)
    assert shown in alone
    assert shown in given
    assert given != alone


@needs_corpus
def test_the_cast_example_takes_a_real_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "1021.09" in example("cast", CORPUS / "argo_R2902746_001.nc")
    assert (tmp_path / "cast.png").stat().st_size > 10_000
