"""The sea surface: its state, and the heat, water and salt that cross it."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.engine.program import Value
from xteos.errors import (
    Keyword,
    MissingInputError,
    TeosError,
    UnitError,
    Words,
    phrase,
    quoted,
    setting,
)
from xteos.execute.labels import values_of
from xteos.grid.terms import downward_values
from xteos.inputs import keywords, sources, units
from xteos.inputs.roles import FIELD, GROUP_OF
from xteos.inputs.variables import attribute, units_of
from xteos.inputs.vocabulary import FLUXES
from xteos.kernels import budgets, cells
from xteos.kernels.constants import CP0
from xteos.plan.planner import Planner
from xteos.producers.record import Trait

_DEEPEST_TOP = 60.0  # m
_FRESH_WATER = 1000.0  # kg/m³
_SALINITY = re.compile(r"psu|ppt|g/kg|(?<!k)g kg-1|1e-3|0\.001", re.IGNORECASE)
_DEGREES = re.compile(r"deg(ree)?s?[ _]?[CK]\b|celsius", re.IGNORECASE)
_USUAL = {"heat": "hfds", "water": "wfo", "salt": "sfdsi"}


def _refuse_deep(depths: Array) -> None:
    if (top := np.nanmin(depths)) > _DEEPEST_TOP:
        raise TeosError(
            f"The top level is at {top:g}, far from the surface. Keep the top cell, or merge in "
            "tos and sos."
        )


def _top_level(planner: Planner) -> int:
    column, dim = planner.column, planner.dim
    if (nominal := column.layers.nominal) and not column.depths.parametric:
        _refuse_deep(depths := downward_values(nominal).values)
        return int(np.nanargmin(depths))
    if (
        column.depths.parametric
        and dim in planner.ds.xindexes
        and planner.ds[dim].dtype.kind == "f"
    ):
        return int(np.argmin(abs(planner.ds.variables[dim].values)))
    depth = str(planner.water.get("depth"))
    field = values_of(planner, {depth: "float64"})[depth].isel({dim: [0, -1]})
    first = field.isel(
        {d: 0 for d in field.dims if d != dim and d not in planner.finder.position_dims}
    )
    ends = first.fillna(0).transpose(dim, ...).values.reshape(2, -1).sum(axis=1)
    return -int(ends[0] > ends[1])


def at_surface(planner: Planner) -> Planner:
    """A plan for the dataset's own surface fields, or else for its top cell."""
    finder, ds, dim = planner.finder, planner.ds, planner.levels
    inputs = {
        k: v
        for k, v in planner.request.inputs.items()
        if GROUP_OF.get(k) != "vertical" and k != "thickness"
    }
    groups = ("salinity", "temperature")
    if dim is not None:
        has_own = all(
            group not in finder.given
            and any(finder.is_of_surface(c) and dim not in c.dims for c in finder.found[group])
            for group in groups
        )
        top = {dim: _top_level(planner)}
        if has_own:
            ds = ds.drop_vars(
                [c.name for group in groups for c in finder.found[group] if dim in c.dims]
            )
        else:
            chosen = [finder.source(group) for group in groups]
            inputs |= {
                s.role.name: s.candidate.name
                for s in chosen
                if GROUP_OF[s.role.name] not in finder.given
            }
        ds = ds.isel(top, drop=True)
        inputs = {
            k: v.isel(top, drop=True, missing_dims="ignore") if isinstance(v, xr.DataArray) else v
            for k, v in inputs.items()
        }
    elif finder.has("vertical") and not finder.at_surface and not planner.column.samples().dims:
        _refuse_deep(downward_values(planner.column.samples()).values)
    if "producer" not in inputs and len(finder.known.evidence) == 1:
        inputs["producer"] = next(iter(finder.known.evidence))  # the levels may have been its sign
    surface = Planner(ds, replace(planner.request, inputs=inputs, dim=None))
    surface.levels = None
    surface.water.provide("p", 0.0)
    surface.water.provide("depth", 0.0)
    return surface


class Fluxes:
    """In SI units and positive into the ocean. None if it is missing, 0 if another holds it."""

    def __init__(self, planner: Planner, rho0: float, **given: Any) -> None:
        self.planner, self.finder, self.rho0 = planner, planner.finder, rho0
        self.traits = dict.fromkeys(_USUAL, Trait.NONE)
        self.parts: dict[str, Value | None] = {
            part: self._part(part, given[f"{part}_flux"]) for part in _USUAL
        }
        for part, other in (("salt", "water"), ("water", "salt")):
            if Trait.HOLDS_DILUTION in self.traits[part]:
                self.parts[other if given[f"{other}_flux"] is None else part] = 0.0
        missing = [part for part, value in self.parts.items() if value is None]
        advice: Words = [
            [" " * bool(n), f"Merge in {_USUAL[part]}, or pass ", Keyword(f"{part}_flux"), "."]
            for n, part in enumerate(missing)
        ]
        if len(missing) == len(_USUAL):
            raise MissingInputError(
                "Found no flux of heat, water or salt through the surface. ", advice
            )
        if missing:
            said = f"Found no flux of {' or '.join(missing)}, so the results lack that part. "
            planner.water.warnings.append(phrase(said, advice))

    def _part(self, part: str, given: Any) -> Value | None:
        finder, builder = self.finder, self.planner.builder
        if given is not None:
            return self._read(part, given, is_named=True)
        found = [n for n in finder.showing(FLUXES[part]) if finder.fits(finder.ds.variables[n])]
        adding = [name for name in found if finder.has_trait(name, Trait.ADDS)]
        main = [name for name in found if name not in adding][:1]
        if not main and part == "heat":
            return None
        value: Value | None = None
        for name in (*main, *adding):
            for trait in (Trait.HOLDS_WATER_HEAT, Trait.HOLDS_DILUTION):
                self.traits[part] |= trait if finder.has_trait(name, trait) else Trait.NONE
            one = self._read(part, name, is_named=False)
            value = (
                one
                if value is None
                else builder.apply(cells.plus, value, builder.apply(budgets.or_zero, one))
            )
        return value

    def _read(self, part: str, given: Any, is_named: bool) -> Value:
        finder, role = self.finder, FIELD._replace(name=f"{part}_flux")
        candidate = keywords.given(finder.ds, role, given)
        if not finder.fits(candidate.variable) and not finder.data_dims <= candidate.dims:
            raise TeosError(
                Keyword(role.name),
                f" is on {candidate.variable.dims}, which is not the grid of the cells.",
            )
        source = sources.as_stored(finder.ds, candidate, role, finder.data_dims, finder.qc)
        scale = (
            1.0
            if candidate.name is None
            else self._scale(part, candidate.name, units_of(candidate.variable))
        )
        is_upward = "_out_of_" in attribute(candidate.variable, "standard_name") or (
            finder.has_trait(candidate.name, Trait.UPWARD)
            and "attribute" not in finder.known.evidence.get("cmip", "")
        )
        source.conversion = units.Conversion(-scale if is_upward and not is_named else scale)
        return self.planner.water.reader.read(source)

    def _scale(self, part: str, name: Any, text: str) -> float:
        choices = {
            "heat": {"W m-2": 1.0, "K m s-1": self.rho0 * CP0},
            "water": {"kg m-2 s-1": 1.0, "m s-1": _FRESH_WATER},
            "salt": {"kg m-2 s-1": 1.0, "m s-1": self.rho0 / 1000},
        }[part]
        plain = text
        if part == "salt":  # a salinity times a flux of water is in grams of salt
            plain, is_in_grams = _SALINITY.subn(" ", text)
            choices["kg m-2 s-1"] = 1e-3 if is_in_grams else 1.0
        plain = _DEGREES.sub("K", plain).strip(" *")
        for unit, factor in choices.items():
            with suppress(units.UnknownUnit, units.WrongUnit):
                return factor * units.between(plain or unit, unit).scale
        raise UnitError(
            f"{name!r}, the flux of {part}, has units {quoted(text)}, which xteos cannot convert. ",
            setting(name, "units", next(iter(choices))), " if that is what they are.",
        )  # fmt: skip
