"""What a dataset says of its layers: thicknesses, bounds and interfaces, each tested."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property

import xarray as xr

from xteos.errors import Keyword, TeosError, phrase
from xteos.grid import boundaries, evidence, measures, parametric, stacking
from xteos.grid.dimensions import Dimensions
from xteos.grid.interfaces import Faces, bounds_of, interfaces
from xteos.grid.terms import (
    as_formula,
    derived,
    downward,
    downward_values,
    field,
    stored_shape,
    with_formula,
)
from xteos.inputs import sources, units
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import THICKNESS, Role
from xteos.inputs.sources import Derived, Field, Source, Term
from xteos.inputs.variables import is_lazy, units_of
from xteos.inputs.vocabulary import among
from xteos.kernels import cells
from xteos.kernels.constants import MEAN_GRAVITY, PA_PER_DBAR
from xteos.producers.record import Trait

_IN_PRESSURE = THICKNESS._replace(measure="pressure", unit="decibar")
# As in models without the Boussinesq approximation.
_IN_MASS = THICKNESS._replace(measure="mass", unit="kilogram/meter^2")


def as_thickness(finder: Finder, candidate: Candidate, role: Role) -> Source:
    source = sources.described(finder.ds, candidate, role, finder.data_dims, qc=False)
    if role is _IN_MASS:
        scale = source.conversion.scale * MEAN_GRAVITY / PA_PER_DBAR
        source.role, source.conversion = _IN_PRESSURE, units.Conversion(scale)
    return source


def thicknesses(dimensions: Dimensions) -> list[Source]:
    """The variables of thickness that fit the samples: those that vary most come first."""
    finder, found = dimensions.finder, []
    if finder.does_without("thickness"):
        return []
    if named := finder.named("thickness"):
        if dimensions.levels_among(finder.data_dims) and not dimensions.levels_among(named.dims):
            raise TeosError(Keyword("thickness"), " must have a value for each level.")
        return [as_thickness(finder, named, _role_of(named.variable) or THICKNESS)]
    for name in finder.showing(words.THICKNESS):
        variable, labels = finder.ds.variables[name], finder.labels[name]
        dims = finder.dims_of(variable)
        has_levels = bool(dimensions.levels_among(dims))
        if not finder.fits(variable) or (
            dimensions.levels_among(finder.data_dims) and not has_levels
        ):
            continue
        says_so = "thick" in labels.standard_name + labels.long_name
        is_vague = not says_so and not finder.known.sure(labels.name)
        may_be_floor = len(labels.name) == 1 and not any(map(dimensions.are_levels, dims))
        if name in parametric.terms(finder) or (is_vague and (may_be_floor or not has_levels)):
            continue
        if finder.has_trait(name, Trait.NEEDS_UNITS) and not units_of(variable):
            continue
        if role := _role_of(variable):
            candidate = Candidate(name, variable, "depth", Strength.NAME, "a cell thickness")
            found.append(as_thickness(finder, candidate, role))
    return sorted(found, key=lambda one: (DERIVED in one.candidate.variable.attrs, -len(one.dims)))


def volume_over_area(dimensions: Dimensions) -> list[Source]:
    finder = dimensions.finder
    volume, area = (measures.stated(finder, kind) for kind in ("volume", "area"))
    if not volume or not area or not dimensions.levels_among(volume.dims):
        return []
    quotient = as_formula(volume, derived(cells.over, volume, area), "depth")
    return [replace(quotient, role=THICKNESS)]


def fullest(found: list[Source], in_metres: bool) -> Source:
    """Of thicknesses in order, the first; or its twin of the wanted kind, if a file has both."""
    as_full = [one for one in found if len(one.dims) == len(found[0].dims)]
    return min(as_full, key=lambda one: (one.role.measure == "length") != in_metres)


def _role_of(variable: xr.Variable) -> Role | None:
    text = units_of(variable)
    roles = (THICKNESS, _IN_PRESSURE, _IN_MASS)
    if not text:
        return THICKNESS
    known = next((role for role in roles if units.measures(text, role)), None)
    return known or (None if units.contradict(text, THICKNESS) else THICKNESS)


def varies(dimensions: Dimensions, source: Source) -> bool:
    """Whether a variable differs between columns or times, or did before one column was left."""
    finder = dimensions.finder
    labels = finder.labels.get(source.candidate.name)
    if not labels or source.candidate.foreign is not None:
        return len(source.dims) > 1
    if (meaning := finder.known.sure(labels.name)) and meaning.fact.traits & Trait.FIXED:
        return False
    if len(source.dims) > 1:
        return True
    if not dimensions.is_one_column and dimensions.levels_among(source.dims):
        return False
    if (shape := stored_shape(source.candidate.variable)) is not None:
        return sum(size > 1 for size in shape) > 1
    return finder.known.has(labels.name, Trait.MOVES)


class Layers:
    """The layers along one dimension. `nominal` is their one-dimensional depth, if there is one."""

    def __init__(self, dimensions: Dimensions, dim: Hashable, nominal: Source | None) -> None:
        self.dimensions, self.finder, self.dim = dimensions, dimensions.finder, dim
        self.nominal, self.ds = nominal, dimensions.ds
        self._verdicts: dict[int, xr.Variable | None] = {}

    @cached_property
    def all_faces(self) -> list[Faces]:
        if self.dim is None or self.finder.does_without("thickness"):
            return []
        return list(interfaces(self.dimensions, self.dim, self.nominal))

    @cached_property
    def moving_faces(self) -> Faces | None:
        """Interfaces that differ from column to column."""
        return next((one for one in self.all_faces if self._moves(one) and self.accepts(one)), None)

    def _moves(self, faces: Faces) -> bool:
        assert faces.whole
        return faces.whole.formula is not None or (
            faces.whole.candidate.name not in self.ds.xindexes
            and varies(self.dimensions, faces.whole)
        )

    @cached_property
    def bounds(self) -> Faces | None:
        """The nominal depth's, untested."""
        if self.nominal is None or self.finder.does_without("thickness"):
            return None
        return bounds_of(self.finder, self.nominal)

    @cached_property
    def nominal_faces(self) -> Faces | None:
        if self.bounds and self.accepts(self.bounds):
            return self.bounds
        return next((f for f in self.all_faces if not self._moves(f) and self.accepts(f)), None)

    def profiles(self, faces: Faces) -> tuple[xr.Variable, xr.Variable]:
        one, other = (
            evidence.profile(self.ds, downward_values(end), self.dim) for end in faces[:2]
        )
        return one, other

    def _verdict(self, stated: Faces | Source) -> xr.Variable | None:
        """None for what cannot be tested, and for what the caller has named."""
        if id(stated) not in self._verdicts:
            self._verdicts[id(stated)] = self._tested(stated)
        return self._verdicts[id(stated)]

    def _tested(self, stated: Faces | Source) -> xr.Variable | None:
        source = stated.one if isinstance(stated, Faces) else stated
        if source.formula is not None or (source is stated and self.finder.named("thickness")):
            return None
        nominal = downward_values(self.nominal) if self.nominal else None
        if isinstance(stated, Source):
            thickness, is_whole = downward_values(stated), self.stacking.is_whole
        elif stated is not self.bounds and (not stated.whole or self._moves(stated)):
            thickness = abs(downward_values(stated.other) - downward_values(stated.one))
            nominal, is_whole = None, xr.Variable((), 0.0)
        else:
            return None if nominal is None else evidence.of_bounds(nominal, *self.profiles(stated))
        if self.dim not in thickness.dims:
            return None
        return evidence.of_thickness(self.dimensions, self.dim, thickness, nominal, is_whole)

    def _fault(self, stated: Faces | Source) -> str:
        if isinstance(stated, Source):
            return f"{stated.label} is negative, empty, or out of step with the depth of the levels"
        return f"{stated.one.origin!r} gives cells that overlap, are empty, or miss their levels"

    def accepts(self, stated: Faces | Source) -> bool:
        """False, with a warning, for evidence that is known to fail."""
        return not evidence.set_aside(self.dimensions, self._verdict(stated), self._fault(stated))

    def guarded(self, term: Term, stated: Faces | Source) -> Term:
        cure = Keyword("thickness", False)
        return evidence.guarded(term, self._verdict(stated), self._fault(stated), cure)

    @cached_property
    def stacking(self) -> stacking.Stacking:
        if self.nominal is None:
            found = stacking.of_index(self.ds, self.dim)
            return stacking.Stacking(
                *(xr.Variable((), float(n)) for n in (*found, 0.5, 0, math.nan))
            )
        faces = self.nominal_faces
        return stacking.of_nominal(downward_values(self.nominal), faces and self.profiles(faces))

    @property
    def is_detached(self) -> bool:
        """Whether the nominal levels are seen to start well below the surface."""
        levels = downward_values(self.nominal) if self.nominal else None
        return levels is not None and not is_lazy(levels) and stacking.is_detached(levels.values)

    def known(self, name: str) -> Term:
        """A part of the stacking: a number if it is one and is at hand."""
        values = getattr(self.stacking, name)
        return Field(f"[~{name}]", values) if values.ndim or is_lazy(values) else float(values)

    def summed_depth(self, thickness: Source) -> Term:
        """The depth of each sample, if the layers are whole."""
        summand = thickness
        if self.nominal_faces and self.finder.has_trait(thickness.candidate.name, Trait.IS_SLOPE):
            nominal = self.known("thickness"), self.known("slope")
            summand = with_formula(thickness, derived(cells.nominal_if_slope, thickness, *nominal))
        depth = derived(cells.within, self.summed_top(summand), summand, self.known("fraction"))
        # Whatever spoils a thickness spoils the bounds too, and those are cheaper to read.
        return self.guarded(depth, self.nominal_faces or thickness)

    def summed_top(self, thickness: Source) -> Term:
        draft = boundaries.ice_draft(self.dimensions)
        # The cells that ice fills have their thickness still, unless the model drops them.
        drops_cells = draft is not None or self.finder.showing(words.FIRST_WET_LEVEL)
        salinity = self.finder.as_stored("salinity")
        # Models mask their empty layers; but what `where` has masked may have been water.
        is_masked = self.nominal is None and boundaries.is_spread_by_masking(self.dimensions)
        summand = derived(
            cells.summand,
            thickness,
            math.nan if is_masked else 0.0 if drops_cells else self.known("thickness"),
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
        elif is_masked:
            doubt = (
                f"{thickness.label} is masked above some water, whose depth is then unknown and "
                "gives NaN. Mask only the salinity and the temperature."
            )
            top = Derived(cells.unless_hidden, (top, thickness), doubt, checks=True)
        if draft is None and (surface := boundaries.surface(self.dimensions, thickness.dims)):
            draft = derived(cells.draft_of_surface, surface)
        elif draft is None:
            draft = self._draft_from_floor(
                thickness, derived(cells.total_of, before, summand, after)
            )
        if draft is None or thickness.role.measure == "pressure":
            return top
        return derived(cells.plus, top, draft)

    def _draft_from_floor(self, thickness: Source, total: Term) -> Term | None:
        """Layers that are stacked on the floor and end far under the datum have ice above them."""
        finder, shape = self.finder, stored_shape(thickness.candidate.variable)
        bases = [n for n in finder.showing(words.FLOOR) if finder.has_trait(n, Trait.IS_BASE)]
        floor = boundaries.floor(self.dimensions) if bases and self.dim is not None else None
        if (
            not floor
            or (shape and self.ds.sizes[self.dim] not in shape)
            or self.known("is_whole") != 1
        ):
            return None
        last = finder.showing(words.LAST_WET_LEVEL)
        is_complete: Term = 1.0
        if last and finder.fits(self.ds.variables[last[0]]):
            is_complete = derived(
                cells.in_order, field(finder, last[0]), float(self.ds.sizes[self.dim])
            )
        doubt = phrase(
            f"Some columns of {thickness.label} fall far short of the sea floor {floor.name}, and "
            "are taken to lie under ice. If levels were selected instead, pass ",
            *(Keyword("floor", False), "."),
        )
        is_proven = float(bool(shape or last))
        return Derived(cells.draft_of_stack, (total, floor.depth, is_complete, is_proven), doubt)

    def extent(self, faces: Faces) -> tuple[Term, Source]:
        """The top of each cell below the free surface, and its thickness."""
        ends = [downward(end) for end in faces[:2]]
        if (surface := self.surface_over(faces)) is not None:
            kernel = cells.plus if len(faces.one.dims) > 1 else cells.below_surface
            ends = [derived(kernel, end, surface) for end in ends]
        thickness = with_formula(faces.one, self.guarded(derived(cells.thickness_of, *ends), faces))
        role = _IN_PRESSURE if faces.one.role.name == "p" else THICKNESS
        return derived(cells.top_of, *ends), replace(thickness, role=role)

    def surface_over(self, faces: Faces) -> Term | None:
        surface = surface_over(self.dimensions, faces.one)
        if surface is not None or faces.whole is None or faces.one.role.name != "z":
            return surface
        if faces.whole.formula is not None or not self._moves(faces):
            return None
        # The highest interface is the surface itself.
        (own,) = faces.whole.dims - faces.one.dims - self.finder.data_dims
        stored = faces.whole.stored
        first, last = (
            replace(faces.whole, stored=Field(f"{stored.name}[~at {i}]", stored.values[{own: i}]))
            for i in (0, -1)
        )
        surface = derived(cells.open_surface, derived(cells.higher, first, last))
        is_whole = self.known("is_whole")
        return surface if is_whole == 1.0 else derived(cells.choose, is_whole, surface, 0.0)


def surface_over(dimensions: Dimensions, source: Source) -> Term | None:
    """What to add to a depth or to minus a height, if that counts from a fixed datum."""
    variable = source.candidate.variable
    if not source.own or DERIVED in variable.attrs or source.formula is not None:
        return None
    if (labels := dimensions.finder.labels.get(source.candidate.name)) is None:
        return None
    is_height = source.role.name == "z"
    if is_height and among(labels.standard_name, words.ABOVE_A_DATUM):
        surface = boundaries.surface(dimensions)
    elif (is_height or labels.standard_name == "depth_below_geoid") and varies(dimensions, source):
        # A height that does not move with the surface is one for the sea at rest.
        surface = boundaries.surface(dimensions, source.dims)
    else:
        return None
    return None if surface is None else derived(cells.open_surface, surface)
