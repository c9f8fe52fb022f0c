"""What a variable is called, by its attributes or by the header of a table's column."""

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
            long_name = attribute(variable, "long_name") or (short if is_phrase else "")
            found[name] = Labels(short, tidy(stated.get(name))[:500], tidy(long_name[:500]))
    return found


@lru_cache(maxsize=4096)
def header_of(name: Hashable) -> tuple[str, str]:
    """A name as the vocabulary has it, and the unit in a header such as "Pressure [kPa]"."""
    header = _HEADER.fullmatch(str(name))
    if header and units.is_spelling(unit := header[2] or header[3]):
        return tidy(header[1]), unit
    return re.sub(words.NAME_PREFIX, "", tidy(name)), ""


def with_units(variable: xr.Variable, unit: str) -> xr.Variable:
    """The variable, with this unit if it states none."""
    if unit and not units_of(variable):
        variable = variable.copy(deep=False)
        variable.attrs["units"] = unit
    return variable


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
