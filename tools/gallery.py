"""Runs the gallery's code and keeps its pictures. Run as `python -m tools.gallery`."""

import contextlib
import re
import shutil
import tempfile
from pathlib import Path

from examples import made_up

DOCS = Path(__file__).resolve().parent.parent / "docs"

if __name__ == "__main__":
    page = (DOCS / "gallery.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        made_up.gallery_files()
        exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
        for picture in Path().glob("*.png"):
            shutil.copy(picture, DOCS / "images")
