"""Recipes for models whose layers each have one SA and one CT."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword
from xteos.grid.layers import Cells
from xteos.grid.terms import downward
from xteos.kernels import cells, height, layers
from xteos.kernels.dynamic_height import spread
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.quantities.columns import LAYER_PRESSURE
from xteos.quantities.record import Quantity

_ENDS = ("top", "bottom")


class Stack(NamedTuple):
    SA: Value
    CT: Value
    p: Value  # at the layers' midpoints
    height: Value  # dynamic height there


def _summing(planner: Planner) -> Callable[[Value], Value]:
    """What gives the sum over the layers above each, whichever way up each column is stored."""
    builder, grid = planner.builder, planner.grid
    dim = builder.use_vertical(grid.layer_dim)
    each_layer = builder.operand(
        (dim,), "<layers>", xr.Variable([dim], np.zeros(grid.ds.sizes[dim]))
    )
    upside_down = None
    if grid.places_samples:
        depth = planner.water.reader.term(downward(grid.samples()))
        dims = builder.dims(depth) - {dim}
        (upside_down,) = builder.apply_many(
            layers.is_upside_down, [depth], ["upside_down"], dims=dims, reach=Reach.COLUMN
        )

    def sum_above(values: Value) -> Value:
        if dim not in builder.dims(values):
            values = builder.apply(spread, values, each_layer)
        after, before = (
            builder.apply_many(kernel, [values], ["above"], reach=Reach.COLUMN)[0]
            for kernel in (cells.sum_after, cells.sum_before)
        )
        return builder.apply(cells.choose, upside_down, after, before) if upside_down else before

    return sum_above


def _edges(planner: Planner, delta_p: Any, sum_above: Callable[[Value], Value]) -> list[Value]:
    """The pressures at the top and the bottom of each layer."""
    builder, water = planner.builder, planner.water
    if delta_p is not None:
        thickness = water.argument("delta_p", delta_p)
        return list(builder.apply_many(layers.edges, [sum_above(thickness), thickness], _ENDS))
    if (found := planner.grid.cells) is None:
        raise planner.grid.no_cells(
            "Pass ", Keyword("delta_p"), " in dbar, or use dynamic_height() for point samples."
        )
    thickness = water.reader.read(found.thickness)
    if found.can_vanish:
        thickness = builder.apply(layers.zero_if_missing, thickness, to="thickness")
    top = builder.apply(layers.if_stacked, sum_above(thickness), water.reader.term(found.top))
    edges = builder.apply_many(layers.edges, [top, thickness], _ENDS)
    if found.in_pressure:
        return list(edges)
    heights = (builder.apply(height.negative, edge, to="z") for edge in edges)
    return [builder.apply(height.p_from_z, z, water.get("g0"), to="p") for z in heights]


def stack(planner: Planner, delta_p: Any) -> Stack:
    builder, water, sum_above = planner.builder, planner.water, _summing(planner)
    top, bottom = _edges(planner, delta_p, sum_above)
    p = builder.apply(layers.midpoint, top, bottom, to="p_layer")
    if not planner.grid.places_samples:
        water.provide("p", p)
    SA, CT = water.get("SA"), water.get("CT")
    whole, upper_half = builder.apply_many(
        layers.enthalpy_drops,
        [SA, CT, top, bottom],
        ["drop", "half_drop"],
        {"eos": planner.request.eos},
    )
    return Stack(
        SA,
        CT,
        p,
        builder.apply(layers.height_at_midpoint, sum_above(whole), upper_half, to="height"),
    )


def dynamic_height(planner: Planner, quantity: Quantity, *, delta_p: Any) -> None:
    layered = stack(planner, delta_p)
    planner.add(quantity, LAYER_PRESSURE, layered.p, is_coordinate=True)
    planner.add(quantity, quantity.outputs[0], layered.height, planner.reference_attributes(0))


def extent(planner: Planner, found: Cells) -> tuple[Value, Value]:
    """The depth of each cell's top and its thickness, in m."""
    builder, water = planner.builder, planner.water
    top, thickness = water.reader.term(found.top), water.reader.read(found.thickness)
    if not found.in_pressure:
        return top, thickness
    ends = [
        builder.apply(height.z_from_p, p, water.gravity(), to="z")
        for p in builder.apply_many(layers.edges, [top, thickness], _ENDS)
    ]
    return builder.apply(height.negative, ends[0]), builder.apply(cells.minus, *ends)


def thickness(planner: Planner, quantity: Quantity) -> None:
    if (found := planner.grid.cells) is None:
        raise planner.grid.no_cells("Merge in the file that has one of those.")
    planner.add(quantity, quantity.outputs[0], extent(planner, found)[1])
