"""What a variable is called, by its attributes or by the header of a table's column."""

import math
import re
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import xarray as xr

from xteos.inputs import units
from xteos.inputs import vocabulary as words
from xteos.inputs.remembered import DERIVED
from xteos.inputs.variables import attribute, units_of
from xteos.inputs.vocabulary import among, tidy
from xteos.producers import PRODUCERS

_PREFIX = re.compile("|".join(f"^{one.prefix}" for one in PRODUCERS.values() if one.prefix))
_HEADER = re.compile(r"([^(\[]{1,200}?)[\s_]*(?:\((.{1,200})\)|\[(.{1,200})\])\s*")


class Labels(NamedTuple):
    """All tidied."""

    name: str
    standard_name: str
    long_name: str

    @property
    def is_of_surface(self) -> bool:
        stated = self.standard_name or self.long_name
        return bool(re.fullmatch(words.SURFACE_FIELD, stated)) or (
            self.name in words.SURFACE_NAMES and self.standard_name not in words.STANDARD_NAMES
        )


def long_name_of(variable: xr.Variable) -> str:
    texts = (attribute(variable, key) for key in ("long_name", "longname", "description"))
    return next(filter(None, texts), "") if variable.attrs else ""


def labels_of(ds: xr.Dataset) -> dict[Hashable, Labels]:
    """Of every variable but bounds."""
    import cf_xarray  # noqa: F401  (registers .cf)

    try:
        stated = {name: text for text, names in ds.cf.standard_names.items() for name in names}
    except (TypeError, ValueError):  # a standard_name that is not text
        stated = {name: attribute(v, "standard_name") for name, v in ds.variables.items()}
    bounds = {attribute(ds.variables[name], "bounds") for name in ds.coords}
    found = {}
    for name, variable in ds.variables.items():
        if name not in bounds:
            short, unit = header_of(name)
            is_phrase = unit or " " in short
            long_name = long_name_of(variable) or (short if is_phrase else "")
            found[name] = Labels(short, tidy(stated.get(name))[:500], tidy(long_name[:500]))
    return found


@lru_cache(maxsize=4096)
def header_of(name: Hashable) -> tuple[str, str]:
    """A name as the vocabulary has it, and the unit in a header such as "Pressure [kPa]"."""
    header = _HEADER.fullmatch(str(name))
    if header and units.is_spelling(unit := header[2] or header[3]):
        return tidy(header[1]), unit
    return _PREFIX.sub("", tidy(name)), ""


def with_units(variable: xr.Variable, unit: str) -> xr.Variable:
    """The variable, with this unit if it states none."""
    if unit and not units_of(variable):
        variable = variable.copy(deep=False)
        variable.attrs["units"] = unit
    return variable


def degrees(text: object) -> float:
    """A latitude or longitude as people type it: 44.68, "44 41.05 N", "W63 38.6", "44°41'3\"N"."""
    typed = re.fullmatch(
        r"([nsew]?)\s*([+-]?)(\d{1,3}(?:\.\d*)?)(?:[^\w.]+(\d{1,2}(?:\.\d*)?))?"
        r"(?:[^\w.]+(\d{1,2}(?:\.\d*)?))?[^\w.]*([nsew]?)",
        re.sub(r"deg(rees?)?_?|min(utes)?|(?<=[ns])o[ru]th|(?<=[ew])[ae]st", " ", tidy(text)[:60])
        .replace(",", ".")
        .strip(),
    )
    if not typed or any(float(part or 0) >= 60 for part in typed.group(4, 5)):
        return math.nan
    value = sum(float(part or 0) / 60**n for n, part in enumerate(typed.group(3, 4, 5)))
    return -value if typed[2] == "-" or {typed[1], typed[6]} & {"s", "w"} else value


def is_statistic(variable: xr.Variable, labels: Labels) -> bool:
    if DERIVED in variable.attrs:
        return False
    methods = re.sub(r"\([^()]*\)", " ", attribute(variable, "cell_methods"))
    return bool(
        re.search(words.STATISTIC_IN_NAME, labels.name)
        or re.search(words.STATISTIC_IN_LONG_NAME, labels.long_name)
        or any(
            among(m, words.STATISTIC_METHODS) for m in re.findall(r":\s*(\w+)(?![\w:])", methods)
        )
    )
