"""A dataset's geometry. Each part is worked out when it is asked for."""

from collections.abc import Hashable
from functools import cached_property

from xteos.grid import boundaries
from xteos.grid.column import Column
from xteos.grid.dimensions import Dimensions
from xteos.inputs.finder import Finder


class Grid:
    def __init__(self, finder: Finder, dim: Hashable | None = None) -> None:
        self.finder, self.ds = finder, finder.ds
        self.dimensions = Dimensions(finder, dim)
        self.column = Column(self.dimensions)

    @cached_property
    def masks(self) -> list[boundaries.Mask]:
        return boundaries.masks(self.dimensions)
