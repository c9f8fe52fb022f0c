"""What bounds the water: the free surface, an ice shelf, the sea floor and land."""

from collections.abc import Hashable
from typing import NamedTuple

from xteos.errors import Keyword
from xteos.grid import evidence
from xteos.grid.dimensions import Dimensions
from xteos.grid.terms import derived, field, length, level_numbers, stored_shape
from xteos.inputs import sources, units
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Dims
from xteos.inputs.roles import PARTS, ROLES
from xteos.inputs.sources import Term
from xteos.inputs.variables import units_of
from xteos.inputs.vocabulary import Sign
from xteos.kernels import cells

_DBAR_A_METRE = 1.007  # of the seawater that floating ice displaces


class Mask(NamedTuple):
    name: str
    values: Term
    marks_water: bool  # whether it is nonzero over water, or over land
    is_named: bool = False


class Floor(NamedTuple):
    name: str
    depth: Term  # in m below the datum, or below the surface
    from_datum: bool


def _map(dimensions: Dimensions, sign: Sign, within: Dims | None) -> Hashable | None:
    """A length with one value for each column, on dimensions that lie `within` these.

    `where` spreads a map along the levels; it is then as good wherever there is water.
    """
    finder = dimensions.finder
    for name in finder.showing(sign):
        variable = finder.ds.variables[name]
        if finder.dims_of(variable) <= (
            finder.data_dims if within is None else within
        ) and not units.contradict(units_of(variable), ROLES["depth"]):
            return name
    return None


def is_spread_by_masking(dimensions: Dimensions) -> bool:
    names = (_map(dimensions, sign, None) for sign in (words.FLOOR, words.SURFACE))
    variables = (dimensions.ds.variables[name] for name in names if name is not None)
    return any(dimensions.are_levels(dim) for variable in variables for dim in variable.dims)


def surface(dimensions: Dimensions, within: Dims | None = None) -> Term | None:
    """The height of the free surface above the datum."""
    name = _map(dimensions, words.SURFACE, within)
    return None if name is None else length(dimensions.finder, name)


def floor(dimensions: Dimensions, term: Hashable | None = None) -> Floor | None:
    """`term` is the variable that a parametric coordinate takes for it."""
    finder, ds = dimensions.finder, dimensions.ds
    if finder.does_without("floor"):
        return None
    if named := finder.named("floor"):
        source = sources.described(ds, named, PARTS["floor"], finder.data_dims, qc=False)
        sign = evidence.floor_sign(ds, source.stored.values)
        return Floor(source.label, derived(cells.times, source, evidence.as_term(sign)), True)
    if (name := term or _map(dimensions, words.FLOOR, None)) is None:
        return None
    sign = evidence.floor_sign(ds, field(finder, name).values)
    if evidence.set_aside(dimensions, sign, fault := f"The sea floor {name!r} is 0 everywhere"):
        return None
    depth = length(finder, name)
    depth = depth if term else derived(cells.times, depth, evidence.as_term(sign))
    depth = evidence.guarded(depth, sign, fault, Keyword("floor", False))
    return Floor(repr(name), depth, "below_sea_surface" not in finder.labels[name].standard_name)


def ice_draft(dimensions: Dimensions) -> Term | None:
    finder = dimensions.finder
    if (name := _map(dimensions, words.ICE_DRAFT, None)) is not None:
        return derived(cells.draft, length(finder, name))
    loads = [n for n in finder.showing(words.ICE_LOAD) if finder.fits(finder.ds.variables[n])]
    if not loads or surface(dimensions) is not None:
        return None
    dbar = sources.conversion_of(finder.ds.variables[loads[0]], ROLES["p"], repr(loads[0]), False)
    return derived(
        cells.draft, derived(cells.times, field(finder, loads[0]), dbar.scale / _DBAR_A_METRE)
    )


def masks(dimensions: Dimensions) -> list[Mask]:
    finder = dimensions.finder
    if finder.does_without("mask"):
        return []
    if named := finder.named("mask"):
        source = sources.as_stored(finder.ds, named, PARTS["mask"], finder.data_dims, qc=False)
        return [Mask(source.label, source, True, True)]

    def on_data(sign: Sign) -> list[Hashable]:
        variables = finder.ds.variables
        return [
            name
            for name in finder.showing(sign)
            if finder.dims_of(variables[name]) <= finder.data_dims
            and "compress" not in variables[name].attrs
        ]

    marks_water = dict.fromkeys(on_data(words.LAND_MASK), False)
    marks_water |= dict.fromkeys(on_data(words.WATER_MASK), True)
    found = [Mask(str(name), field(finder, name), sense) for name, sense in marks_water.items()]
    for sign, order in ((words.FIRST_WET_LEVEL, -1), (words.LAST_WET_LEVEL, 1)):
        for name in on_data(sign):
            for dim in dimensions.levels_among(finder.data_dims)[:1]:
                shapes = filter(None, map(stored_shape, finder.data_variables()))
                if dim not in finder.ds.xindexes and any(
                    finder.ds.sizes[dim] not in s for s in shapes
                ):
                    continue  # nothing says which levels were selected
                pair = [level_numbers(finder.ds, dim), field(finder, name)][::order]
                found.append(Mask(str(name), derived(cells.in_order, *pair), True))
    return found
