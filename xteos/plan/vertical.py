"""The water column as steps of a plan, which all column quantities start from."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError, phrase
from xteos.grid.column import Cells
from xteos.kernels import cells, height, integrals, layers, packing, properties
from xteos.kernels.heights import where_valid
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.records.parameters import Parameter


class Ends(NamedTuple):
    reach: Value  # how far above the top sample its water may be taken to go, in dbar
    floor: Value  # the depth of the bottom of the last cell; NaN for point samples


def fold(planner: Planner, fields: Sequence[Value], *ways: str) -> tuple[str, ...]:
    builder = planner.builder
    reach = Reach.RUNNING_SUM if builder.reach(*fields) <= Reach.RUNNING_SUM else Reach.COLUMN
    dims = builder.dims(*fields) - {planner.dim}
    return builder.apply_many(integrals.fold, fields, ways, {"ways": ways}, dims, reach)


def ends(planner: Planner, water: Sequence[Value], max_extension: float) -> Ends:
    """Of the water that has all these fields."""
    if (found := planner.column.cells) is None:
        return Ends(max_extension, math.nan)
    builder = planner.builder
    inputs = [builder.apply(where_valid, *water), *extent(planner, found)]
    faces = builder.apply_many(cells.wet_ends, inputs, ("top", "bottom"))
    highest, floor = fold(planner, faces, "max", "max")
    return Ends(builder.apply(cells.reach_upwards, highest, max_extension, to="reach"), floor)


def position(planner: Planner, along: str) -> Value:
    """The samples' "p" or "depth". One under the floor is moved up into its partial cell."""
    own, column = planner.water.get(along), planner.column
    if not column.may_have_dry_samples or not column.floor or not column.cells:
        return own
    inputs = [own, planner.water.get("depth"), *extent(planner, column.cells)]
    return planner.builder.apply(cells.in_water, *inputs, to=along)


def column_water(planner: Planner, at_own_depth: bool = False) -> list[Value]:
    """The salinity and temperature that the equation of state takes, and p."""
    for group in ("salinity", "temperature"):
        planner.finder.source(group)
    dim = planner.dim
    water = [planner.water.of_equation(name, planner.eos) for name in ("SA", "CT")]
    water.append(planner.water.get("p") if at_own_depth else position(planner, "p"))
    if dim not in planner.finder.data_dims and planner.finder.data_dims:
        raise TeosError(
            f"Neither salinity nor temperature varies along the vertical dimension {dim!r}."
        )
    return [unless_empty(planner, water[0]), *water[1:]]


def unless_empty(planner: Planner, values: Value) -> Value:
    """An empty layer and the rock hold no water, whatever values the model has left in them."""
    column, reader = planner.column, planner.water.reader
    if not column.may_have_dry_samples:
        return values
    if column.cells:
        values = watching_the_floor(planner, values)
        return planner.builder.apply(cells.if_wet, values, reader.term(column.cells.thickness))
    if column.floor_depth is None:
        return values
    inputs = (values, planner.water.get("depth"), reader.term(column.floor_depth))
    return planner.builder.apply(cells.unless_beneath, *inputs)


def watching_the_floor(planner: Planner, values: Value) -> Value:
    """The values, with a warning if any stand in a moving cell that the floor has cut."""
    found, floor, reader = planner.column.cells, planner.column.floor, planner.water.reader
    if not found or found.uncut is None or not floor:
        return values
    doubt = phrase(
        f"The cells of {found.origin!r} reach below the sea floor {floor.name}, and are cut there. "
        "If the floor is what is wrong, pass ",
        *(Keyword("floor", False), "."),
    )
    inputs = [values, reader.term(found.thickness), reader.term(found.uncut)]
    return reader.doubting(cells.unless_cut_off, inputs, doubt)


def check_on_grid(planner: Planner, name: str, values: Value) -> None:
    dims, own = planner.builder.dims(values), planner.finder.data_dims
    if planner.dim not in dims or not (dims <= own or own <= dims):
        raise TeosError(
            f"{name!r} is on {tuple(sorted(map(str, dims)))}, which is not the grid of the "
            f"samples, with its vertical {planner.dim!r}. Interpolate it to that grid first."
        )


def per_column(planner: Planner, parameter: Parameter, given: Any) -> Value:
    argument = planner.water.argument(parameter, given)
    if planner.dim in planner.builder.dims(argument):
        raise TeosError(
            Keyword(parameter.name),
            f" must have one value for each column, but it varies along {planner.dim!r}.",
        )
    return argument


def column_gravity(planner: Planner) -> Value:
    """At the surface, with one value for each column even where a profiler drifts."""
    builder, gravity = planner.builder, planner.water.gravity()
    if planner.dim not in builder.dims(gravity):
        return gravity
    dims = builder.dims(gravity) - {planner.dim}
    return builder.apply_many(
        packing.column_midrange, [gravity], ["g0"], dims=dims, reach=Reach.COLUMN
    )[0]


def depth_at(planner: Planner, p: Value) -> str:
    """The depth at a pressure that lies between the samples."""
    z = planner.builder.apply(height.z_from_p, p, column_gravity(planner), to="z")
    return planner.builder.apply(height.negative, z, to="depth")


def pressure_at(planner: Planner, depth: Value) -> Value:
    if not isinstance(depth, str):
        return depth
    z = planner.builder.apply(height.negative, depth, to="z")
    return planner.builder.apply(height.p_from_z, z, column_gravity(planner), to="p")


def potential_density(planner: Planner) -> str:
    state = (planner.water.of_equation(name, planner.eos) for name in ("SA", "CT"))
    return planner.builder.apply(properties.sigma, *state, to="sigma0", p_ref=0.0, eos=planner.eos)


def extent(planner: Planner, found: Cells) -> tuple[Value, Value]:
    """The depth of each cell's top and its thickness, in m."""
    builder, water = planner.builder, planner.water
    top, thickness = water.reader.term(found.top), water.reader.read(found.thickness)
    if not found.in_pressure:
        return top, thickness
    faces = [
        builder.apply(height.z_from_p, p, water.gravity(), to="z")
        for p in builder.apply_many(layers.edges, [top, thickness], ("top", "bottom"))
    ]
    return builder.apply(height.negative, faces[0]), builder.apply(cells.minus, *faces)
