"""What bounds the water: the free surface, an ice shelf, the sea floor and land."""

from collections.abc import Hashable
from typing import NamedTuple

from xteos.grid.dimensions import Dimensions
from xteos.grid.terms import derived, field, length, level_numbers
from xteos.inputs import units
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Dims
from xteos.inputs.roles import ROLES
from xteos.inputs.sources import Term
from xteos.inputs.variables import units_of
from xteos.inputs.vocabulary import Sign
from xteos.kernels import cells


class Mask(NamedTuple):
    name: str
    values: Term
    marks_water: bool  # whether it is nonzero over water, or over land


def _map(dimensions: Dimensions, sign: Sign, within: Dims | None) -> Term | None:
    """A length with one value for each column, on dimensions that lie `within` these."""
    finder = dimensions.finder
    for name in finder.showing(sign):
        variable = finder.ds.variables[name]
        dims = finder.dims_of(variable)
        if (
            dims <= (finder.data_dims if within is None else within)
            and not any(map(dimensions.are_levels, dims))
            and not units.contradict(units_of(variable), ROLES["depth"])
        ):
            return length(finder, name)
    return None


def surface(dimensions: Dimensions, within: Dims | None = None) -> Term | None:
    """The height of the free surface above the datum."""
    return _map(dimensions, words.SURFACE, within)


def floor(dimensions: Dimensions) -> Term | None:
    """The sea floor's distance from the datum, with the sign that its producer gave it."""
    return _map(dimensions, words.FLOOR, None)


def ice_draft(dimensions: Dimensions) -> Term | None:
    stated = _map(dimensions, words.ICE_DRAFT, None)
    return None if stated is None else derived(cells.draft, stated)


def masks(dimensions: Dimensions) -> list[Mask]:
    finder = dimensions.finder

    def on_data(sign: Sign) -> list[Hashable]:
        variables = finder.ds.variables
        return [
            name
            for name in finder.showing(sign)
            if finder.dims_of(variables[name]) <= finder.data_dims
            and "compress" not in variables[name].attrs
        ]

    found = [
        Mask(str(name), field(finder, name), marks_water)
        for sign, marks_water in ((words.WATER_MASK, True), (words.LAND_MASK, False))
        for name in on_data(sign)
    ]
    for sign, order in ((words.FIRST_WET_LEVEL, -1), (words.LAST_WET_LEVEL, 1)):
        for name in on_data(sign):
            for dim in dimensions.levels_among(finder.data_dims)[:1]:
                pair = [level_numbers(finder.ds, dim), field(finder, name)][::order]
                found.append(Mask(str(name), derived(cells.in_order, *pair), True))
    return found
