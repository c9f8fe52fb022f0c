"""What the plans of all column quantities start from."""

from typing import Any

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.grid.layers import Cells
from xteos.kernels import cells, height, layers, packing, properties
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.records.parameters import Parameter


def column_water(planner: Planner) -> list[Value]:
    """The salinity and temperature that the equation of state takes, and p."""
    for group in ("salinity", "temperature"):
        planner.finder.source(group)
    dim = planner.dim
    water = [planner.water.of_equation(name, planner.eos) for name in ("SA", "CT")]
    water.append(planner.water.get("p"))
    if dim not in planner.finder.data_dims and planner.finder.data_dims:
        raise TeosError(
            f"Neither salinity nor temperature varies along the vertical dimension {dim!r}."
        )
    return [unless_empty(planner, water[0]), *water[1:]]


def unless_empty(planner: Planner, values: Value) -> Value:
    """An empty layer holds no water, whatever values the model has left in it."""
    if planner.grid.can_have_empty_cells and (found := planner.grid.cells) and found.can_vanish:
        thickness = planner.water.reader.term(found.thickness)
        return planner.builder.apply(cells.unless_empty, values, thickness)
    return values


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


def potential_density(planner: Planner) -> str:
    state = (planner.water.of_equation(name, planner.eos) for name in ("SA", "CT"))
    return planner.builder.apply(properties.sigma, *state, to="sigma0", p_ref=0.0, eos=planner.eos)


def extent(planner: Planner, found: Cells) -> tuple[Value, Value]:
    """The depth of each cell's top and its thickness, in m."""
    builder, water = planner.builder, planner.water
    top, thickness = water.reader.term(found.top), water.reader.read(found.thickness)
    if not found.in_pressure:
        return top, thickness
    ends = [
        builder.apply(height.z_from_p, p, water.gravity(), to="z")
        for p in builder.apply_many(layers.edges, [top, thickness], ("top", "bottom"))
    ]
    return builder.apply(height.negative, ends[0]), builder.apply(cells.minus, *ends)
