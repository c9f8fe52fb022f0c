"""Where each sample lies: the first of a few rules that the dataset can satisfy."""

import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from xteos.errors import (
    Keyword,
    MissingInputError,
    TeosError,
    Words,
    advice,
    either,
    phrase,
    quoted,
    setting,
)
from xteos.grid import layers, parametric
from xteos.grid.dimensions import Dimensions
from xteos.grid.interfaces import bounds_of
from xteos.grid.layers import Layers
from xteos.grid.terms import as_formula, derived, downward, stored_shape
from xteos.inputs import sources, units
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Absence
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import ROLES, Role
from xteos.inputs.sources import Derived, Source, fields_of, label_of
from xteos.inputs.variables import is_lazy, units_of
from xteos.kernels import cells
from xteos.producers.record import Trait

_DENSITY = Role("rho", "density", "density", "kilogram/meter^3", (0, math.inf))
_OWN_DEPTHS: Words = (
    *(
        "pass each sample's own ",
        either(map(Keyword, ("depth", "z", "p"))),
        advice(" as a DataArray.", " by name."),
    ),
)


class Depths:
    """`prefer` names the kind to take, of p, depth and z, where the dataset has several."""

    def __init__(self, dimensions: Dimensions) -> None:
        self.dimensions, self.finder, self.ds = dimensions, dimensions.finder, dimensions.ds
        self._layers: dict[Hashable, Layers] = {}

    def source(self, prefer: str | None) -> Source:
        for rule in _RULES:
            if found := rule.find(self, prefer):
                return replace(found, rules=[f"rule {rule.name!r}: {rule.reason}", *found.rules])
        raise self._missing()

    def exist(self) -> bool:
        return bool(
            "vertical" in self.finder.given
            or self.candidates
            or self.parametric
            or self.finder.on_data(self.finder.contradicted["vertical"])
            or self.thicknesses
            or self._by_interfaces()
            or self.finder.at_surface
        )

    @cached_property
    def parametric(self) -> list[Hashable]:
        data = self.finder.data_dims
        names = parametric.coordinates(self.finder)
        fitting = [n for n in names if parametric.dims_of_coordinate(self.ds, n) <= data]
        return sorted(fitting if data else names, key=lambda n: n not in self.ds.dims)

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The dataset's own pressures, depths and heights that could be the samples'."""
        finder, found = self.finder, self.finder.own_candidates("vertical")
        if found and found[0].strength == Strength.REMEMBERED:
            return found
        formulas = {*parametric.coordinates(finder), *parametric.terms(finder)}
        found = [c for c in found if c.name not in formulas and not self._is_floor(c)]
        deeper = [] if finder.at_surface else [c for c in found if c.dims > finder.data_dims]
        return finder.on_data(found) or deeper

    def _is_floor(self, candidate: Candidate) -> bool:
        dimensions, dims = self.dimensions, self.finder.dims_of(candidate.variable)
        if any(map(dimensions.are_levels, dims)):
            return len(dims) > 1 and candidate.name in self.finder.showing(words.FLOOR)
        is_labelled = candidate.strength <= Strength.CF or candidate.label == "p"
        are_layers = dimensions.are_levels if is_labelled else dimensions.may_be_levels
        if dims and not any(map(dimensions.may_be_levels, dims)):
            if any(are_layers(d) and self.ds.sizes.get(d, 0) > 1 for d in self.finder.data_dims):
                return True
            if not is_labelled and sum(map(dimensions.is_horizontal, dims)) > 1:
                return True  # a map
        return candidate.name in self.finder.showing(words.FLOOR)

    @cached_property
    def thicknesses(self) -> list[Source]:
        found = layers.thicknesses(self.dimensions)
        return [one for one in found if self.layers(self._level_dimension(one)).accepts(one)]

    def _covers_samples(self, candidate: Candidate) -> bool:
        data = self.finder.data_variables()
        spanned = {dim for variable in data for dim, size in variable.sizes.items() if size > 1}
        return spanned <= self.finder.dims_of(candidate.variable)

    def _is_field(self, candidate: Candidate) -> bool:
        dims = self.finder.dims_of(candidate.variable)
        if candidate.name in self.ds.xindexes:
            return False
        if not self.dimensions.levels_among(self.finder.data_dims):
            return bool(dims) and self._covers_samples(candidate)
        if not self.dimensions.levels_among(dims):
            return False
        stored = sources.as_stored(self.ds, candidate, candidate.role, self.finder.data_dims, False)
        return layers.varies(self.dimensions, stored)

    def beside(self, pressure: Source) -> Source | None:
        """The depth of samples whose pressure was measured, if the dataset has both."""
        is_measured = pressure.role.name == "p" and pressure.formula is None
        depths = [c for c in self.candidates if c.label != "p"]
        if not is_measured or pressure.candidate.strength <= Strength.REMEMBERED or not depths:
            return None
        with suppress(TeosError):
            depth = self.finder.best_of("vertical", depths, "depth")
            return depth if depth.dims <= pressure.dims else None
        return None

    def nominal(self, prefer: str | None = None) -> Source | None:
        rest = [c for c in self.candidates if not self._is_field(c)]
        levelled = [c for c in rest if self.dimensions.levels_among(c.dims)]
        return self.finder.best_of("vertical", levelled or rest, prefer) if rest else None

    def layers(self, dim: Hashable) -> Layers:
        """`dim` is None for a single layer that a selection has left."""
        if dim not in self._layers:
            nominal = self.nominal("depth")
            fits = nominal and nominal.dims == ({dim} if dim is not None else set())
            self._layers[dim] = Layers(self.dimensions, dim, nominal if fits else None)
        return self._layers[dim]

    def _level_dimension(self, source: Source) -> Hashable | None:
        found = self.dimensions.levels_among(source.dims)
        return (
            self.dimensions.vertical(source.dims, source.label)
            if found[1:]
            else next(iter(found), None)
        )

    # The rules.

    def chosen(self, prefer: str | None) -> Source | None:
        first = self.finder.candidates("vertical")[:1]
        if not first or first[0].strength > Strength.REMEMBERED:
            return None
        return self._below_surface(self.finder.source("vertical", prefer))

    def measured(self, prefer: str | None) -> Source | None:
        covering = list(filter(self._covers_samples, self.candidates))
        pressures = [c for c in covering if c.label == "p" and self._is_sea_pressure(c)]
        if not pressures or (prefer in ("depth", "z") and any(c.label != "p" for c in covering)):
            return None
        if all(c.name in self.ds.xindexes for c in pressures) and self.candidates[1:]:
            return None  # an axis is nominal
        return self.finder.best_of("vertical", pressures, prefer)

    def _is_sea_pressure(self, candidate: Candidate) -> bool:
        """Beside a depth, a mere "pressure" in the barometer's units, or in counts, is not."""
        unit = units_of(candidate.variable)
        if candidate.strength <= Strength.CF or not unit or not self.candidates[1:]:
            return True
        return units.measures(unit, ROLES["p"]) and units.conversion(unit, ROLES["p"]).scale != 0.01

    def stated(self, prefer: str | None) -> Source | None:
        fields = [c for c in self.candidates if self._is_field(c)]
        fields = [c for c in fields if c.label != "p" or self._is_sea_pressure(c)]
        if len(axes := [name for name in self.parametric if name in self.finder.data_dims]) > 1:
            raise TeosError(
                f"The samples lie along both of {axes}. Select from one, or ", _OWN_DEPTHS
            )
        try:
            if self.parametric:
                return parametric.depth_source(self.dimensions, self.parametric[0])
        except TeosError:
            if not fields:
                raise
        if fields:
            return self._below_surface(self.finder.best_of("vertical", fields, prefer))
        return self._by_interfaces()

    def _by_interfaces(self) -> Source | None:
        if self.ds.sizes.keys() <= self.finder.data_dims or self.finder.named("thickness"):
            return None
        for dim in self.dimensions.levels_among(self.finder.data_dims):
            if faces := (stack := self.layers(dim)).moving_faces:
                top, thickness = stack.extent(faces)
                depth = derived(cells.within, top, thickness, stack.known("fraction"))
                role = "p" if faces.one.role.name == "p" else "depth"
                return as_formula(faces.one, depth, role, "between these interfaces")
        return None

    def summed_if_varying(self, prefer: str | None) -> Source | None:
        varying = [
            one
            for one in self.thicknesses
            if DERIVED not in one.candidate.variable.attrs and layers.varies(self.dimensions, one)
        ]
        return self._summed(varying, prefer)

    def summed(self, prefer: str | None) -> Source | None:
        return self._summed(self.thicknesses, prefer)

    def _summed(self, found: list[Source], prefer: str | None) -> Source | None:
        if not found:
            return None
        thickness = layers.fullest(found, in_metres=prefer in ("depth", "z"))
        stack = self.layers(self._level_dimension(thickness))
        role = "p" if thickness.role.measure == "pressure" else "depth"
        is_whole, nominal = stack.known("is_whole"), stack.nominal
        cut = (
            f"The levels do not run from the surface without a gap, so {thickness.label} cannot be "
            "summed"
        )
        if nominal is None and (is_whole == 0.0 or stack.dim is None):
            raise MissingInputError(
                f"{cut}, and there is no nominal depth. Compute first and select levels after, or ",
                _OWN_DEPTHS,
            )
        depth = stack.summed_depth(thickness)
        if nominal and is_whole != 1.0:
            cut = phrase(
                f"{cut} and the nominal depth {nominal.label} is used. Compute first and select "
                "levels after, or pass ",
                *(Keyword(nominal.role.name, nominal.candidate.name), " to confirm."),
            )
            if is_whole == 0.0:
                return replace(nominal, warnings=[*nominal.warnings, cut])
            instead = downward(nominal) if (nominal.role.name == "p") == (role == "p") else math.nan
            depth = Derived(cells.unless_cut, (is_whole, depth, instead), cut)
        source = as_formula(thickness, depth, role, "summed from the surface")
        if nominal is None and self._lacks_levels(thickness, stack.dim):
            source.warnings.append(
                f"{thickness.label} has fewer levels than its file, and is summed as if they began "
                "at the surface. If they do not, compute first and select levels after."
            )
        return source

    def _lacks_levels(self, thickness: Source, dim: Hashable) -> bool:
        shape = stored_shape(thickness.candidate.variable)
        return shape is not None and self.ds.sizes[dim] not in shape

    def nominal_checked(self, prefer: str | None) -> Source | None:
        if (source := self.nominal(prefer)) is None:
            return None
        source = replace(source, warnings=[*source.warnings, *self._doubts(source)])
        faces = bounds_of(self.finder, source)
        is_data_lazy = any(map(is_lazy, self.finder.data_variables()))
        if (below := self._below_surface(source)) is not source or not faces:
            return below
        if faces.one.dims != source.dims or (is_lazy(faces.one.stored.values) and not is_data_lazy):
            return source
        doubt = phrase(
            f"{source.label} has levels that lie outside their bounds {faces.one.origin!r}. ",
            setting(
                source.stored.name,
                "units",
                "UNIT",
                "Check the values and the attrs['units'] of both",
            ),
            " if one is in another unit.",
        )
        checked = Derived(cells.checked_level, (source, *faces[:2]), doubt, checks=True)
        return as_formula(source, checked, source.role.name)

    def _doubts(self, nominal: Source) -> list[str]:
        finder, sizes = self.finder, self.ds.sizes
        lacking = [d for d in finder.data_dims - nominal.dims if sizes.get(d, 0) > 1]
        shown = self.dimensions.may_be_levels if nominal.dims else self.dimensions.are_levels
        if nominal.role.name == "p":  # such as 0 dbar, for all the samples of a table
            lacking = [dim for dim in lacking if dim in self.ds.variables]
        if not (own := self.dimensions.levels_among(nominal.dims)):
            return [
                phrase(
                    f"{nominal.label} gives one level to all the samples along {dim!r}. If that is "
                    "the vertical, ",
                    _OWN_DEPTHS,
                )
                for dim in filter(shown, lacking)
            ]
        return [
            f"{name!r} would place the samples better than {nominal.label}, but it is on "
            f"{variable.dims}. If it is of the same grid, rename those dimensions to the samples'."
            for name, variable in self.ds.variables.items()
            if variable.ndim > 2
            and finder.has_trait(name, Trait.MOVES)
            and name not in finder.showing(words.INTERFACE_HEIGHTS)
            and sizes[own[0]] in variable.shape
            and not finder.fits(variable)
        ][:1]

    def surface(self, prefer: str | None) -> Source | None:
        if not self.finder.at_surface:
            return None
        source = self.finder.argument(ROLES["p"], 0.0)
        return replace(source, candidate=source.candidate._replace(evidence="a surface field"))

    def _below_surface(self, source: Source) -> Source:
        if (surface := layers.surface_over(self.dimensions, source)) is None:
            return source
        note = f"below the free surface {next(fields_of(surface)).name}"
        return as_formula(source, derived(cells.plus, downward(source), surface), "depth", note)

    def _missing(self) -> TeosError:
        finder = self.finder
        for candidate in finder.on_data(finder.contradicted["vertical"]):
            is_density = units.measures(units_of(candidate.variable), _DENSITY)
            if not is_density and candidate.label != words.LEVEL:
                sources.conversion_of(candidate.variable, candidate.role, label_of(candidate))
        said: list[Words] = []
        passed_over = finder.on_data(finder.own_candidates("vertical"))
        if floors := [label_of(c) for c in passed_over if self._is_floor(c)]:
            said.append(f"{floors[0]} is the sea floor. ")
        levels = list(filter(self.dimensions.are_levels, sorted(finder.data_dims, key=str)))
        if not levels:
            choices = either(map(Keyword, ("p", "depth", "z")))
            said += ["Pass ", choices, " (a name, a DataArray or a number; ", Keyword("p", 0)]
            return Absence("vertical", [said, " for samples at the surface)."]).error(finder)
        unit = units_of(self.ds.variables[levels[0]]) if levels[0] in self.ds.variables else ""
        if unit and units.measures(unit, _DENSITY):
            said.append(f"{levels[0]!r} holds densities, not depths. ")
        elif unit:
            said.append(
                f"{levels[0]!r} has units {quoted(unit)}, which are no length or pressure. "
            )
        said.append(
            f"The layers along {levels[0]!r} need their thickness or the heights of their "
            "interfaces: merge in the file that has those, or "
        )
        return Absence("vertical", [said, _OWN_DEPTHS]).error(finder)


class _Rule(NamedTuple):
    name: str
    reason: str
    find: Callable[[Depths, str | None], Source | None]


_RULES = (
    _Rule("your choice", "a keyword or with_inputs decides", Depths.chosen),
    _Rule("measured pressure", "it varies with the samples", Depths.measured),
    _Rule("stated depth", "each sample or interface has its own", Depths.stated),
    _Rule("varying thickness", "the cells differ between columns", Depths.summed_if_varying),
    _Rule("nominal depth", "nothing says that the levels move", Depths.nominal_checked),
    _Rule("fixed thickness", "there is no other depth", Depths.summed),
    _Rule("surface field", "the dataset gives it no depth", Depths.surface),
)
