"""Sphinx's settings, and the table of quantities, which is written from the records."""

from pathlib import Path

import xteos
from xteos.producers import PRODUCERS
from xteos.quantities import SECTIONS
from xteos.quantities.from_gsw import EXCLUDED
from xteos.records.describe import arguments_of, summary
from xteos.records.parameters import REQUIRED

project, release = "xteos", xteos.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build", "_generated"]
html_theme, html_title = "furo", "xteos"
html_show_copyright = False
default_role = "py:obj"
myst_heading_anchors = 3
autodoc_typehints = "none"
add_module_names = False
napoleon_use_ivar = True


def _row(quantity):
    units, meaning = summary(quantity)
    state = [name for name in arguments_of(quantity) if name not in quantity.keywords]
    keywords = [f"**{k}**" if v is REQUIRED else k for k, v in quantity.keywords.items()]
    standard_names = [f"`{o.standard_name}`" for o in quantity.outputs if o.standard_name]
    cells = (
        f"{{py:meth}}`~xteos.TeosAccessor.{quantity.name}`",
        "<br>".join([meaning, *standard_names]),
        units,
        ", ".join(state),
        ", ".join(keywords),
        quantity.eos,
    )
    return f"| {' | '.join(cells)} |"


def _tables():
    for title, records in SECTIONS.items():
        yield f"\n## {title}\n"
        yield "| Name | Meaning, and CF standard name | Units | Needs | Keywords | eos |"
        yield "|---" * 6 + "|"
        yield from map(_row, records)
    yield "\n## Functions of gsw that are left out\n\n| Name | Why |\n|---|---|"
    yield from (f"| `{name}` | {reason} |" for name, reason in EXCLUDED.items())


def _producers():
    yield "| Producer | `producer=` | What to know | Sources |\n|---|---|---|---|"
    for key, one in PRODUCERS.items():
        yield f"| {one.title} | `{key}` | {one.notes} | {'<br>'.join(one.facts)} |"


_generated = Path(__file__).parent / "_generated"
_generated.mkdir(exist_ok=True)
(_generated / "quantities.md").write_text("\n".join(_tables()) + "\n", encoding="utf-8")
(_generated / "producers.md").write_text("\n".join(_producers()) + "\n", encoding="utf-8")
