"""One object that answers every question about a dataset's geometry, each when it is asked."""

from collections.abc import Hashable
from functools import cached_property

from xteos.errors import MissingInputError, Words
from xteos.grid import boundaries
from xteos.grid.depths import Depths
from xteos.grid.dimensions import Dimensions
from xteos.grid.interfaces import bounds_of, parametric_bounds
from xteos.grid.layers import Cells, fullest
from xteos.inputs.finder import Finder
from xteos.inputs.sources import Source


class Grid:
    def __init__(self, finder: Finder, dim: Hashable | None = None) -> None:
        self.finder, self.ds = finder, finder.ds
        self.dimensions = Dimensions(finder, dim)
        self.depths = Depths(self.dimensions)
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
        """The same, also where nothing places the samples along it."""
        if self.places_samples:
            return self.dim
        return self.dimensions.vertical(self.finder.data_dims, self.finder.source("salinity").label)

    @cached_property
    def masks(self) -> list[boundaries.Mask]:
        return boundaries.masks(self.dimensions)

    @cached_property
    def cells(self) -> Cells | None:
        """None where the samples are points, with no cells about them."""
        depths, layers = self.depths, self.depths.layers(self.layer_dim)
        samples = self.samples("depth") if self.places_samples else None
        faces = layers.moving_faces
        if not faces and depths.parametric:
            faces = parametric_bounds(self.dimensions, depths.parametric[0])
        elif not faces and samples and len(samples.dims) > 1:
            faces = bounds_of(self.ds, samples)
        if faces:
            return layers.from_faces(faces)
        if found := [one for one in depths.thicknesses if self.layer_dim in one.dims]:
            return layers.from_thickness(fullest(found, in_metres=True), samples)
        if layers.nominal_faces and not depths.parametric:
            return layers.from_faces(layers.nominal_faces)
        return None

    @property
    def can_have_empty_cells(self) -> bool:
        """Whether the layers are free to move, as those of fixed or stretched grids are not."""
        return not self.depths.parametric and bool(
            self.depths.thicknesses or self.depths.layers(self.dim).moving_faces
        )

    def no_cells(self, *advice: Words) -> MissingInputError:
        return MissingInputError(
            f"Found no thickness for the layers along {self.layer_dim!r}: no cell-thickness "
            "variable, CF bounds or coordinate of interfaces. ",
            advice,
        )
