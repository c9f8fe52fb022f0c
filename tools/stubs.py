"""Writes the accessor's stub from the records. Run as `make stubs`."""

import inspect
import textwrap
from collections.abc import Hashable
from pathlib import Path

import xteos
from xteos.quantities import QUANTITIES

STUB = Path(xteos.__file__).parent / "accessor" / "methods.pyi"
_TYPES = {bool: "bool", int: "int", Hashable: "Hashable", str: "str | xr.DataArray"}
_HEAD = """# Written from the records by `make stubs`.

from collections.abc import Hashable, Mapping
from typing import Any, Generic, Literal, Unpack

import xarray as xr

from xteos.accessor.base import Input, Keywords, One, Several

class Methods(Generic[One, Several]):
    def _compute(self, name: str, keywords: Mapping[str, Any]) -> Any: ...
"""


def _annotation(parameter):
    if parameter.choices:
        return f"Literal{list(parameter.choices)}"
    if not isinstance(parameter.kind, type):
        return "Input"
    if parameter.is_several and not parameter.is_variadic:
        return "Any"
    text = _TYPES.get(parameter.kind, "Any")
    return f"{text} | None" if parameter.default is None and text != "Any" else text


def _method(quantity):
    method, listed = getattr(xteos.TeosAccessor, quantity.name), ["self"]
    for name, shown in list(inspect.signature(method).parameters.items())[1:-1]:
        if shown.kind == shown.KEYWORD_ONLY and not any(part[0] == "*" for part in listed):
            listed.append("*")
        star = "*" * (shown.kind == shown.VAR_POSITIONAL)
        default = "" if shown.default is shown.empty else f" = {shown.default!r}"
        listed.append(f"{star}{name}: {_annotation(quantity.parameters[name])}{default}")
    by_count = "Several" if len(quantity.outputs) > 1 else "One"
    returns = {"": by_count, "Dataset": "Several", "either": "Any"}[quantity.returns]
    head = f"def {quantity.name}({', '.join(listed)}, **keywords: Unpack[Keywords]) -> {returns}:"
    return textwrap.indent(f"{head}\n" + textwrap.indent(f'"""{method.__doc__}"""', "    "), "    ")


def stub():
    return "\n".join([_HEAD, *map(_method, QUANTITIES.values())]) + "\n"


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
