"""Other ways to read a dataset, and the calls that ask for them."""

import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos import calls
from xteos.checks.sample import Sample
from xteos.errors import Keyword, TeosError, Words, advice, setting
from xteos.inputs import units
from xteos.inputs.roles import GROUP_OF, ROLES
from xteos.inputs.sources import Source

RIVAL = "rival"  # among a reading's keywords: the kind of the variable that is compared
# The likeliest first.
_UNITS = {
    "pressure": ("dbar", "bar", "Pa", "kPa", "hPa", "MPa", "psi"),
    "length": ("m", "cm", "ft", "km", "fathom", "dm", "mm"),
    "conductivity": ("mS/cm", "S/m", "uS/cm", "S/cm", "mS/m"),
}
_KINDS = {"salinity": ("SP", "SA"), "temperature": ("pt", "t", "CT")}


class Reading(NamedTuple):
    """A departure from the labels. With no fields, it is the dataset as xteos reads it."""

    cause: str = ""
    keywords: Mapping[str, Any] = {}
    label: tuple[Hashable, str, str] | None = None  # a variable, an attribute, and its true value
    flipped: tuple[Sequence[Hashable], Hashable] | None = None  # variables, and along what
    swapped: tuple[Hashable, Hashable] | None = None  # two variables
    inverted: Hashable | None = None  # a mask
    is_unlikely: bool = False

    def applied(self, sample: Sample) -> Sample:
        ds, changed = sample.ds, {}
        if self.label:
            name, key, value = self.label
            changed[name] = ds.variables[name].copy(deep=False)
            changed[name].attrs[key] = value
        if self.flipped:
            names, dim = self.flipped
            changed = {name: ds.variables[name][{dim: slice(None, None, -1)}] for name in names}
        for one, other in (self.swapped, self.swapped[::-1]) if self.swapped else ():
            changed[one] = ds.variables[one].to_base_variable().copy(data=ds[other].values)
        more = {} if self.inverted is None else {"mask": abs(ds[self.inverted]) < 0.5}
        ds = ds.assign(changed) if changed else ds
        return sample._replace(
            ds=ds, keywords=overridden(sample.keywords, {**self.keywords, **more})
        )

    def call(self, name: str, keywords: Mapping[str, Any]) -> Words:
        """In Python, an expression of `ds` that gives the quantity as it should be."""
        own = {key: value for key, value in self.keywords.items() if key != RIVAL}
        shell: list[Words] = [[Keyword(*pair), " "] for pair in own.items()]
        given = {k: v for k, v in overridden(keywords, own).items() if np.isscalar(v)}
        arguments, changes = [f"{key}={value!r}" for key, value in given.items()], []
        if self.label:
            variable, key, value = self.label
            changes = [f"{variable!r}: ds[{variable!r}].assign_attrs({key}={value!r})"]
            shell.append(setting(*self.label).shell.removeprefix("Pass "))
        if self.flipped:
            turn = f".variable[{{{self.flipped[1]!r}: slice(None, None, -1)}}]"
            changes = [f"{one!r}: ds[{one!r}]{turn}" for one in self.flipped[0]]
            shell.append(f"a copy with {', '.join(map(str, self.flipped[0]))} reversed")
        if self.swapped:
            pairs = (self.swapped, self.swapped[::-1])
            changes = [f"{a!r}: ds[{a!r}].copy(data=ds[{b!r}].data)" for a, b in pairs]
            shell.append(f"a copy with {' and '.join(map(str, self.swapped))} swapped")
        if self.inverted is not None:
            arguments.append(f"mask=abs(ds[{self.inverted!r}]) < 0.5")
            shell.append(f"--no-mask, or a copy with {self.inverted} inverted")
        ds = f"ds.assign({{{', '.join(changes)}}})" if changes else "ds"
        return advice(f"{ds}.teos.{name}({', '.join(arguments)})", shell)


def overridden(keywords: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, Any]:
    groups = {GROUP_OF.get(key, key) for key in others}
    return {k: v for k, v in keywords.items() if GROUP_OF.get(k, k) not in groups} | {**others}


def tried(sample: Sample, name: str, **keywords: Any) -> xr.Variable:
    """A quantity through the ordinary plan, with nothing said; NaN if it is refused."""
    try:
        with warnings.catch_warnings(action="ignore"):
            result = calls.compute(sample.ds, name, overridden(sample.keywords, keywords))
            first = result if isinstance(result, xr.DataArray) else next(iter(result.values()))
            return first.variable.to_base_variable().compute(scheduler="sync")
    except TeosError:
        return xr.Variable((), np.nan)


def is_named(source: Source | None) -> bool:
    """Whether it is one variable of the dataset, which a call can relabel."""
    return bool(source and source.own and source.candidate.name is not None)


def other_kinds(source: Source | None) -> Iterator[Reading]:
    if source and is_named(source) and source.role.name != "C":
        name = source.candidate.name
        name = source.adjusted.name if source.adjusted else name
        for kind in _KINDS[GROUP_OF[source.role.name]]:
            if kind != source.role.name:
                yield Reading(f"{name!r} is {ROLES[kind].description}", {kind: name})


def other_units(source: Source | None) -> Iterator[Reading]:
    if not source or not is_named(source) or source.role.measure not in _UNITS:
        return
    name = source.candidate.name
    for place, unit in enumerate(_UNITS[source.role.measure]):
        if units.conversion(unit, source.role).scale != source.conversion.scale:
            yield Reading(
                f"{name!r} is in {unit}", label=(name, "units", unit), is_unlikely=place > 0
            )
    if source.role.name in ("depth", "z"):
        way = "up" if source.role.name == "depth" else "down"
        yield Reading(f"{name!r} is positive {way}wards", label=(name, "positive", way))
