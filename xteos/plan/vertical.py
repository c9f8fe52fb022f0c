"""What the plans of all column quantities start from."""

from typing import Any

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.grid.layers import Cells
from xteos.kernels import cells, height, layers, packing
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.records.parameters import Parameter


def column_water(planner: Planner) -> list[Value]:
    """SA, CT and p."""
    for group in ("salinity", "temperature"):
        planner.finder.source(group)
    dim = planner.dim
    water = [planner.water.get(name) for name in ("SA", "CT", "p")]
    if dim not in planner.finder.data_dims and planner.finder.data_dims:
        raise TeosError(
            f"Neither salinity nor temperature varies along the vertical dimension {dim!r}."
        )
    if planner.grid.can_have_empty_cells and (found := planner.grid.cells) and found.can_vanish:
        # An empty layer holds no water, whatever values the model has left in it.
        thickness = planner.water.reader.term(found.thickness)
        water[0] = planner.builder.apply(cells.unless_empty, water[0], thickness, to="SA")
    return water


def per_column(planner: Planner, parameter: Parameter, given: Any) -> Value:
    argument = planner.water.argument(parameter, given)
    if planner.dim in planner.builder.dims(argument):
        raise TeosError(
            Keyword(parameter.name),
            f" must have one value for each column, but it varies along {planner.dim!r}.",
        )
    return argument


def depth_at(planner: Planner, p: Value) -> str:
    """The depth at a pressure that lies between the samples."""
    builder, gravity = planner.builder, planner.water.gravity()
    if planner.dim in builder.dims(gravity):
        dims = builder.dims(gravity) - {planner.dim}
        (gravity,) = builder.apply_many(
            packing.column_midrange, [gravity], ["g0"], dims=dims, reach=Reach.COLUMN
        )
    z = builder.apply(height.z_from_p, p, gravity, to="z")
    return builder.apply(height.negative, z, to="depth")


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
