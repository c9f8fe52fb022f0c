"""The water column: its samples, its cells, its top and its floor. Every analysis reads this."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from xteos.errors import MissingInputError, Words
from xteos.grid import boundaries, layers, parametric
from xteos.grid.boundaries import Floor
from xteos.grid.depths import Depths
from xteos.grid.dimensions import Dimensions
from xteos.grid.interfaces import Faces, bounds_of, parametric_bounds
from xteos.grid.layers import Layers
from xteos.grid.terms import derived, downward, field, with_formula
from xteos.inputs import vocabulary as words
from xteos.inputs.roles import THICKNESS
from xteos.inputs.sources import Derived, Source, Term
from xteos.kernels import cells, height
from xteos.producers.record import Trait

# How far, in m, moving cells may reach under the floor: the surface that they follow is seldom
# stored exactly, or at all.
_SLACK = 3.0


class Cells(NamedTuple):
    top: Term  # below the free surface
    thickness: Source
    origin: str
    moves: bool  # whether they differ between columns by more than where the floor cuts them
    is_whole: Term  # 1 if the levels run from the surface without a gap
    uncut: Term | None = None  # the thickness as stated, where the floor should not have cut it

    @property
    def in_pressure(self) -> bool:
        """Whether top and thickness are in dbar, not in m."""
        return self.thickness.role.measure == "pressure"


class Column:
    def __init__(self, dimensions: Dimensions) -> None:
        self.dimensions, self.finder = dimensions, dimensions.finder
        self.depths = Depths(dimensions)
        self._samples: dict[str | None, Source] = {}

    def samples(self, prefer: str | None = "p") -> Source:
        """Where the samples lie: a pressure, a depth or a height, and of those `prefer`."""
        if prefer not in self._samples:
            self._samples[prefer] = self.depths.source(prefer)
        return self._samples[prefer]

    @cached_property
    def places_samples(self) -> bool:
        return self.depths.exist()

    @cached_property
    def dim(self) -> Hashable:
        """The vertical dimension."""
        source = self.samples()
        return self.dimensions.vertical(source.dims, source.label)

    @cached_property
    def layer_dim(self) -> Hashable:
        """The vertical dimension, also where nothing places the samples along it."""
        if self.places_samples:
            return self.dim
        return self.dimensions.vertical(self.finder.data_dims, self.finder.source("salinity").label)

    @property
    def layers(self) -> Layers:
        return self.depths.layers(self.layer_dim)

    @cached_property
    def top(self) -> Term | None:
        """The depth of the base of an ice shelf. Without one, the water starts at 0."""
        return boundaries.ice_draft(self.dimensions)

    @cached_property
    def floor(self) -> Floor | None:
        """A measured sample shows that there was water, whatever a sounding beside it says."""
        if self._is_measured and not self.finder.named("floor"):
            return None
        formulas = self.depths.parametric
        term = parametric.floor_of(self.finder, formulas[0]) if formulas else None
        return boundaries.floor(self.dimensions, term)

    @property
    def _is_measured(self) -> bool:
        if self.finder.is_observation or not self.places_samples:
            return self.finder.is_observation
        samples = self.samples("depth")
        return samples.role.name == "p" and samples.formula is None

    @cached_property
    def surface(self) -> Term | None:
        """The height above the datum from which the samples' depth counts, if it moves."""
        samples = self.samples("depth") if self.places_samples else None
        if samples and not self.depths.parametric:
            is_at_rest = self.finder.has_trait(samples.candidate.name, Trait.AT_REST)
            if len(samples.dims) == 1 or is_at_rest:
                return None
        surface = boundaries.surface(self.dimensions)
        return surface and derived(cells.open_surface, surface)

    @cached_property
    def floor_depth(self) -> Term | None:
        """On the scale of the samples' depth."""
        if self.floor is None or self.surface is None or not self.floor.from_datum:
            return self.floor and self.floor.depth
        return derived(cells.plus, self.floor.depth, self.surface)

    @cached_property
    def cells(self) -> Cells | None:
        """From the best evidence that holds. None where the samples are points."""
        for find in (self._between_moving_faces, self._of_thickness, self._between_fixed_faces):
            if not self.finder.does_without("thickness") and (found := find()):
                return self._ending_at_floor(found)
        found = self._meeting_midway()
        return found and self._ending_at_floor(found)

    @property
    def may_have_dry_samples(self) -> bool:
        """Whether values may stand where there is no water: in empty layers, or in the rock."""
        if self.depths.parametric and not self.finder.named("floor"):
            return False
        return bool(self.floor or self.depths.thicknesses or self.layers.moving_faces)

    def no_cells(self, *advice: Words) -> MissingInputError:
        return MissingInputError(
            f"Found no thickness for the layers along {self.layer_dim!r}: no cell-thickness "
            "variable, CF bounds, coordinate of interfaces or sea floor. ",
            [f"{warning} " for warning in dict.fromkeys(self.finder.warnings)],
            advice,
        )

    def __str__(self) -> str:
        said = f"cells, from {self.cells.origin}" if self.cells else "point samples"
        return said + (f"; the sea floor is {self.floor.name}" if self.floor else "")

    def _of_faces(self, faces: Faces, moves: bool) -> Cells:
        is_whole = 0.0 if faces.skips else 1.0 if moves else self.layers.known("is_whole")
        return Cells(*self.layers.extent(faces), faces.one.origin, moves, is_whole)

    def _between_moving_faces(self) -> Cells | None:
        if self.finder.named("thickness"):
            return None
        faces, formulas = self.layers.moving_faces, self.depths.parametric
        if not faces and formulas:
            faces = parametric_bounds(self.dimensions, formulas[0])
        elif not faces and self.places_samples and len(self.samples("depth").dims) > 1:
            faces = bounds_of(self.finder, self.samples("depth"))
        return self._of_faces(faces, moves=True) if faces and self.layers.accepts(faces) else None

    def _between_fixed_faces(self) -> Cells | None:
        faces = None if self.depths.parametric else self.layers.nominal_faces
        return faces and self._of_faces(faces, moves=False)

    def _of_thickness(self) -> Cells | None:
        stack, found = self.layers, [t for t in self.depths.thicknesses if self.layer_dim in t.dims]
        if not any(len(one.dims) > 1 for one in found) and not self.finder.named("thickness"):
            found = layers.volume_over_area(self.dimensions) or found
        if not found:
            return None
        thickness, is_whole = layers.fullest(found, in_metres=True), stack.known("is_whole")
        top = stack.summed_top(thickness)
        moves = layers.varies(self.dimensions, thickness)
        if stack.nominal and not moves:
            top = derived(cells.if_centred, top, thickness, downward(stack.nominal))
        elif is_whole != 1.0:  # they cannot be summed, so the samples place them
            samples = self.samples("depth") if self.places_samples else None
            level: Term = math.nan
            if samples and (samples.role.name == "p") == (thickness.role.measure == "pressure"):
                level = downward(samples)
                self.finder.warnings += samples.warnings
            around = derived(cells.top_around, level, thickness, stack.known("fraction"))
            top = derived(cells.choose, is_whole, top, around)
        if (guarded := stack.guarded(thickness, thickness)) is not thickness:
            thickness = with_formula(thickness, guarded)
        return Cells(top, thickness, thickness.origin, moves, is_whole)

    def _meeting_midway(self) -> Cells | None:
        if self.floor_depth is None or not self.places_samples or self._is_measured:
            return None
        samples = self.samples("depth")
        if self.finder.ds.sizes.get(self.dim, 0) < 2 or self.layers.is_detached:
            return None
        depth = downward(samples)
        above, below = (
            Derived(cells.next_smaller, (one,), down=self.dim)
            for one in (depth, derived(height.negative, depth))
        )
        top = derived(cells.top_midway, depth, above, below, self.top or 0.0)
        thickness = derived(cells.thickness_midway, top, depth, below, self.floor_depth)
        source = replace(with_formula(samples, thickness), role=THICKNESS)
        return Cells(top, source, f"midway between the levels of {samples.origin}", False, 1.0)

    def _ending_at_floor(self, found: Cells) -> Cells:
        finder, thickness = self.finder, found.thickness
        fractions = [
            n for n in finder.showing(words.OPEN_FRACTION) if finder.fits(finder.ds.variables[n])
        ]
        if fractions and not found.moves:
            open_part = derived(cells.times, thickness, field(finder, fractions[0]))
            found = found._replace(thickness=(thickness := with_formula(thickness, open_part)))
            if not finder.named("floor"):
                return found
        if self.floor is None or self.floor_depth is None or found.in_pressure:
            return found
        if not found.moves or finder.named("floor"):
            cut = derived(cells.above_floor, found.top, thickness, self.floor_depth, 0.0)
            return found._replace(thickness=with_formula(thickness, cut))
        floor = derived(cells.higher, self.floor_depth, self.floor.depth)
        cut = derived(cells.above_floor, found.top, thickness, floor, _SLACK)
        return found._replace(thickness=with_formula(thickness, cut), uncut=thickness)
