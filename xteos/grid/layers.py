"""Cells: how thick each is and where its top lies, from whatever the dataset says of them."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import xarray as xr

from xteos.grid import boundaries, stacking
from xteos.grid.dimensions import Dimensions
from xteos.grid.interfaces import Faces, bounds_of, interfaces
from xteos.grid.terms import as_formula, derived, downward, downward_values, field, stored_shape
from xteos.inputs import sources, units
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import THICKNESS, Role
from xteos.inputs.sources import Derived, Field, Source, Term
from xteos.inputs.variables import is_lazy, units_of
from xteos.inputs.vocabulary import among
from xteos.kernels import cells
from xteos.kernels.constants import MEAN_GRAVITY, PA_PER_DBAR

_IN_PRESSURE = THICKNESS._replace(measure="pressure", unit="decibar")
# As in MOM6 without the Boussinesq approximation.
_IN_MASS = THICKNESS._replace(measure="mass", unit="kilogram/meter^2")


class Cells(NamedTuple):
    top: Term  # below the free surface
    thickness: Source
    can_vanish: bool = False

    @property
    def in_pressure(self) -> bool:
        """Whether both are in dbar, not in m."""
        return self.thickness.role.measure == "pressure"


def thicknesses(dimensions: Dimensions) -> list[Source]:
    """The variables of thickness that fit the samples: those that vary most come first."""
    finder, found = dimensions.finder, []
    for name in finder.showing(words.THICKNESS):
        variable, labels = finder.ds.variables[name], finder.labels[name]
        dims = finder.dims_of(variable)
        has_levels = bool(dimensions.levels_among(dims))
        if not finder.fits(variable) or (
            dimensions.levels_among(finder.data_dims) and not has_levels
        ):
            continue
        says_so = "thick" in labels.standard_name + labels.long_name
        if labels.name == "h" and not says_so and not any(map(dimensions.are_levels, dims)):
            continue  # many models' sea floor
        if labels.name in ("dp", "dz") and not (says_so or (has_levels and units_of(variable))):
            continue
        if role := _role_of(variable, labels.name):
            candidate = Candidate(name, variable, "depth", Strength.NAME, "a cell thickness")
            source = sources.described(finder.ds, candidate, role, finder.data_dims, qc=False)
            if role is _IN_MASS:
                scale = source.conversion.scale * MEAN_GRAVITY / PA_PER_DBAR
                source.role, source.conversion = _IN_PRESSURE, units.Conversion(scale)
            found.append(source)
    return sorted(found, key=lambda one: (DERIVED in one.candidate.variable.attrs, -len(one.dims)))


def fullest(found: list[Source], in_metres: bool) -> Source:
    """Of thicknesses in order, the first; or its twin of the wanted kind, as BLOM has both."""
    as_full = [one for one in found if len(one.dims) == len(found[0].dims)]
    return min(as_full, key=lambda one: (one.role.measure == "length") != in_metres)


def _role_of(variable: xr.Variable, name: str) -> Role | None:
    text = units_of(variable)
    roles = (THICKNESS, _IN_PRESSURE, _IN_MASS)
    if not text:
        return None if name in ("dp", "thknss") else THICKNESS
    known = next((role for role in roles if units.measures(text, role)), None)
    return known or (None if units.contradict(text, THICKNESS) else THICKNESS)


def varies(dimensions: Dimensions, source: Source, field_names: str) -> bool:
    """Whether a variable differs between columns or times, or did before one column was left."""
    if len(source.dims) > 1:
        return True
    if not dimensions.is_one_column and dimensions.levels_among(source.dims):
        return False
    if (shape := stored_shape(source.candidate.variable)) is not None:
        return sum(size > 1 for size in shape) > 1
    return among(dimensions.finder.labels[source.candidate.name].name, field_names)


class Layers:
    """The layers along one dimension. `nominal` is their one-dimensional depth, if there is one."""

    def __init__(self, dimensions: Dimensions, dim: Hashable, nominal: Source | None) -> None:
        self.dimensions, self.finder, self.dim = dimensions, dimensions.finder, dim
        self.nominal = nominal

    @cached_property
    def all_faces(self) -> list[Faces]:
        if self.dim is None:
            return []
        return list(interfaces(self.dimensions, self.dim, self.nominal))

    @cached_property
    def moving_faces(self) -> Faces | None:
        """Interfaces that differ from column to column."""
        return next((faces for faces in self.all_faces if self._moves(faces)), None)

    def _moves(self, faces: Faces) -> bool:
        assert faces.whole
        return faces.whole.formula is not None or (
            faces.whole.candidate.name not in self.finder.ds.indexes
            and varies(self.dimensions, faces.whole, words.INTERFACE_FIELDS)
        )

    @cached_property
    def nominal_faces(self) -> Faces | None:
        bounds = bounds_of(self.finder.ds, self.nominal) if self.nominal else None
        return bounds or next((faces for faces in self.all_faces if not self._moves(faces)), None)

    @cached_property
    def stacking(self) -> stacking.Stacking:
        if self.nominal is None:
            found = stacking.of_index(self.finder.ds, self.dim)
            return stacking.Stacking(
                *(xr.Variable((), float(n)) for n in (*found, 0.5, 0, math.nan))
            )
        faces = self.nominal_faces
        bounds = (downward_values(faces.one), downward_values(faces.other)) if faces else None
        return stacking.of_nominal(downward_values(self.nominal), bounds)

    def known(self, name: str) -> Term:
        """A part of the stacking: a number if it is one and is at hand."""
        values = getattr(self.stacking, name)
        return Field(f"[~{name}]", values) if values.ndim or is_lazy(values) else float(values)

    def summed_depth(self, thickness: Source) -> Term:
        """The depth of each sample, if the layers are whole."""
        if self.nominal_faces and self.finder.labels[thickness.candidate.name].name[:3] == "e3t":
            nominal = self.known("thickness"), self.known("slope")
            formula = derived(cells.nominal_if_slope, thickness, *nominal)
            thickness = replace(as_formula(thickness, formula, "depth"), role=thickness.role)
        return derived(cells.within, self._summed_top(thickness), thickness, self.known("fraction"))

    def _summed_top(self, thickness: Source) -> Term:
        draft = boundaries.ice_draft(self.dimensions)
        # The cells that ice fills have their thickness still, unless the model drops them.
        drops_cells = draft is not None or self.finder.showing(words.FIRST_WET_LEVEL)
        salinity = self.finder.as_stored("salinity")
        summand = derived(
            cells.summand,
            thickness,
            0.0 if drops_cells else self.known("thickness"),
            salinity.stored
            if salinity and salinity.own and salinity.dims <= thickness.dims
            else 0.0,
        )
        after, before = (
            Derived(kernel, (summand,), down=self.dim)
            for kernel in (cells.sum_after, cells.sum_before)
        )
        top: Term = derived(cells.choose, self.known("bottom_first"), after, before)
        if isinstance(bottom_first := self.known("bottom_first"), float):
            top = after if bottom_first else before
        if self.dim is None:
            top = 0.0
        if draft is None and (surface := boundaries.surface(self.dimensions, thickness.dims)):
            draft = derived(cells.draft_of_surface, surface)
        if draft is None or thickness.role.measure == "pressure":
            return top
        return derived(cells.plus, top, draft)

    def from_thickness(self, thickness: Source, samples: Source | None) -> Cells:
        """`samples` is where the samples lie, which places the cells if they cannot be summed."""
        top, is_whole = self._summed_top(thickness), self.known("is_whole")
        level: Term = math.nan
        if samples and (samples.role.name == "p") == (thickness.role.measure == "pressure"):
            level = downward(samples)
        if varies(self.dimensions, thickness, words.THICKNESS_FIELDS) or self.nominal is None:
            if is_whole != 1.0:
                around = derived(cells.top_around, level, thickness, self.known("fraction"))
                top = derived(cells.choose, is_whole, top, around)
            return Cells(top, thickness, can_vanish=True)
        top = derived(cells.if_centred, top, thickness, downward(self.nominal))
        return self._partial(Cells(top, thickness))

    def from_faces(self, faces: Faces) -> Cells:
        ends = [downward(end) for end in faces[:2]]
        moves = faces.one.formula is not None or len(faces.one.dims) > 1
        floor = None if moves or faces.one.role.name == "p" else boundaries.floor(self.dimensions)
        if (surface := self._surface_over(faces)) is not None:
            if floor is not None:
                ends, floor = [derived(cells.above_floor, end, floor) for end in ends], None
            ends = [derived(cells.plus, end, surface) for end in ends]
        role = _IN_PRESSURE if faces.one.role.name == "p" else THICKNESS
        thickness = as_formula(faces.one, derived(cells.thickness_of, *ends), "depth")
        found = Cells(derived(cells.top_of, *ends), replace(thickness, role=role), moves)
        return found if moves or surface is not None else self._partial(found)

    def _surface_over(self, faces: Faces) -> Term | None:
        surface = surface_over(self.dimensions, faces.one)
        if surface is not None or faces.whole is None or faces.one.role.name != "z":
            return surface
        if faces.whole.formula is not None or not self._moves(faces):
            return None
        # The highest interface is the surface itself.
        (own,) = faces.whole.dims - faces.one.dims
        stored = faces.whole.stored
        first, last = (
            replace(faces.whole, stored=Field(f"{stored.name}[~at {i}]", stored.values[{own: i}]))
            for i in (0, -1)
        )
        surface = derived(cells.open_surface, derived(cells.higher, first, last))
        is_whole = self.known("is_whole")
        return surface if is_whole == 1.0 else derived(cells.choose, is_whole, surface, 0.0)

    def _partial(self, level: Cells) -> Cells:
        """Fixed cells, cut short where the sea floor passes through them."""
        finder, thickness = self.finder, level.thickness
        fractions = [
            n for n in finder.showing(words.OPEN_FRACTION) if finder.fits(finder.ds.variables[n])
        ]
        if fractions:
            open_part = derived(cells.times, thickness, field(finder, fractions[0]))
        elif not level.in_pressure and (floor := boundaries.floor(self.dimensions)) is not None:
            bottom = derived(cells.plus, level.top, thickness)
            ends = [derived(cells.above_floor, end, floor) for end in (level.top, bottom)]
            open_part = derived(cells.thickness_of, *ends)
        else:
            return level
        cut = replace(as_formula(thickness, open_part, "depth"), role=thickness.role)
        return level._replace(thickness=cut)


def surface_over(dimensions: Dimensions, source: Source) -> Term | None:
    """What to add to minus a height, if that is measured from a datum and not from the surface."""
    variable = source.candidate.variable
    if source.role.name != "z" or not source.own or DERIVED in variable.attrs:
        return None
    if source.formula is not None:
        return None
    labels = dimensions.finder.labels[source.candidate.name]
    if among(labels.standard_name, words.ABOVE_A_DATUM):
        surface = boundaries.surface(dimensions)
    elif varies(dimensions, source, f"{words.DEPTH_FIELDS} {words.INTERFACE_FIELDS}"):
        # A height that does not move with the surface is one for the sea at rest.
        surface = boundaries.surface(dimensions, source.dims)
    else:
        return None
    return None if surface is None else derived(cells.open_surface, surface)
