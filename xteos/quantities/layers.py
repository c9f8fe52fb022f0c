"""Quantities of models whose layers each have one SA and one CT."""

from collections.abc import Callable, Hashable
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.execute.labels import execute, values_of
from xteos.grid.terms import downward
from xteos.inputs.roles import Role
from xteos.inputs.variables import is_time
from xteos.kernels import cells, height, layers
from xteos.kernels.equations import EQUATIONS
from xteos.kernels.heights import spread, where_valid
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.vertical import extent
from xteos.records.parameters import CT_REF, P_REF, SA_REF, Parameter, value
from xteos.records.record import NO_EOS, Output, Quantity, planned

_ENDS = ("top", "bottom")
# With a standard name, it would be taken for the data's own pressure in the next call.
_LAYER_PRESSURE = Output("p_layer", "dbar", "sea pressure at the middle of the layer")
_DELTA_P = value(
    Role("delta_p", "layer thickness", "pressure", "decibar", (0.0, 12000.0)),
    10,
    None,
    "; by default from a cell-thickness variable, CF bounds or a coordinate of interfaces",
)


class Stack(NamedTuple):
    SA: Value
    CT: Value
    p: Value  # at the layers' midpoints
    height: Value  # dynamic height there


def _summing(planner: Planner) -> Callable[[Value], Value]:
    """What gives the sum over the layers above each, whichever way up each column is stored."""
    builder, grid = planner.builder, planner.grid
    dim = builder.use_vertical(grid.column.layer_dim)
    each_layer = builder.operand(
        (dim,), "<layers>", xr.Variable([dim], np.zeros(grid.ds.sizes[dim]))
    )
    upside_down = None
    if grid.column.places_samples:
        depth = planner.water.reader.term(downward(grid.column.samples()))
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
        thickness = water.argument(_DELTA_P, delta_p)
        return list(builder.apply_many(layers.edges, [sum_above(thickness), thickness], _ENDS))
    if (found := planner.column.cells) is None:
        raise planner.column.no_cells(
            "Pass ", Keyword("delta_p"), " in dbar, or use dynamic_height() for point samples."
        )
    thickness = water.reader.read(found.thickness)
    if found.moves:
        thickness = builder.apply(layers.zero_if_missing, thickness, to="thickness")
    top = builder.apply(layers.if_stacked, sum_above(thickness), water.reader.term(found.top))
    edges = builder.apply_many(layers.edges, [top, thickness], _ENDS)
    if found.in_pressure:
        return list(edges)
    heights = (builder.apply(height.negative, edge, to="z") for edge in edges)
    return [builder.apply(height.p_from_z, z, water.get("g0"), to="p") for z in heights]


def _stack(planner: Planner, delta_p: Any) -> Stack:
    builder, water, sum_above = planner.builder, planner.water, _summing(planner)
    top, bottom = _edges(planner, delta_p, sum_above)
    p = builder.apply(layers.midpoint, top, bottom, to="p_layer")
    if not planner.column.places_samples:
        water.provide("p", p)
    SA, CT = (water.of_equation(name, planner.eos) for name in ("SA", "CT"))
    whole, upper_half = builder.apply_many(
        layers.enthalpy_drops,
        [SA, CT, top, bottom],
        ["drop", "half_drop"],
        {"eos": planner.eos},
    )
    return Stack(
        SA,
        CT,
        p,
        builder.apply(layers.height_at_midpoint, sum_above(whole), upper_half, to="height"),
    )


def _dynamic_height(planner: Planner, quantity: Quantity, *, delta_p: Any) -> None:
    layered = _stack(planner, delta_p)
    planner.add(quantity, _LAYER_PRESSURE, layered.p, is_coordinate=True)
    planner.add(quantity, quantity.outputs[0], layered.height, planner.reference_attributes(0))


def _thickness(planner: Planner, quantity: Quantity) -> None:
    if (found := planner.column.cells) is None:
        raise planner.column.no_cells("Merge in the file that has one of those.")
    planner.add(quantity, quantity.outputs[0], extent(planner, found)[1])


def _streamfunction(
    planner: Planner, quantity: Quantity, *, layer: Any, delta_p: Any, **given: Any
) -> xr.Dataset:
    builder, layered = planner.builder, _stack(planner, delta_p)
    dim = planner.column.layer_dim
    size = planner.ds.sizes[dim]
    if layer is not None and not (isinstance(layer, Integral) and -size <= int(layer) < size):
        raise TeosError(
            Keyword("layer"),
            f" must be a position along {dim!r}, from 0 to {size - 1}, not {layer!r}.",
        )
    fields = {"SA_ref": layered.SA, "CT_ref": layered.CT, "p_ref": layered.p}
    # Medians are of the water alone: a thickness may well be defined on land.
    wet = {
        k: builder.apply(where_valid, v, layered.height)
        for k, v in fields.items()
        if given[k] is None
    }
    evaluated = values_of(planner, dict.fromkeys(wet.values(), "float64"))
    references: list[Value] = [
        builder.operand(keyword, f"<median {keyword}>", _median(planner, evaluated[wet[keyword]]))
        if keyword in wet
        else planner.water.argument(quantity.parameters[keyword], given[keyword])
        for keyword in fields
    ]
    if given["SA_ref"] is not None and given["CT_ref"] is not None:
        references[:2] = planner.water.reference(given["SA_ref"], given["CT_ref"], planner.eos)
    elif EQUATIONS[planner.eos].salinity != "SA" and not {"SA_ref", "CT_ref"} <= wet.keys():
        raise TeosError(
            [
                "With this equation, pass both ",
                Keyword("SA_ref"),
                " and ",
                Keyword("CT_ref"),
                " or neither.",
            ]
        )
    psi = builder.apply(layers.isopycnal_streamfunction, *layered, *references, eos=planner.eos)
    planner.add(quantity, _LAYER_PRESSURE, layered.p, is_coordinate=True)
    planner.add(quantity, quantity.outputs[0], psi)
    result = execute(planner)
    return result if layer is None else result.isel({dim: layer})


def _median(planner: Planner, field: xr.Variable) -> xr.Variable:
    """Over each layer at each time, which keeps a long run's memory bounded."""
    across: list[Hashable] = [
        dim
        for dim in field.dims
        if dim != planner.column.layer_dim
        and (dim in planner.finder.position_dims or not is_time(planner.ds, dim))
    ]
    if field.chunks is not None:
        field = field.chunk({**dict.fromkeys(across, -1), planner.column.layer_dim: "auto"})
    median: xr.Variable = xr.apply_ufunc(
        _nanmedian, field, input_core_dims=[across], kwargs={"axes": len(across)},
        dask="parallelized", output_dtypes=[float], keep_attrs=False,
    )  # fmt: skip
    return median


def _nanmedian(values: Array, axes: int) -> Array:
    """Without the warning about a layer that is all land."""
    values = values.reshape(*values.shape[: values.ndim - axes], -1)
    empty = np.asarray(np.isnan(values).all(axis=-1))
    return np.where(empty, np.nan, np.nanmedian(np.where(empty[..., None], 0, values), axis=-1))


_LAYER = Parameter("layer", "the layer's position along the vertical; by default, all", int, None)
_MEDIANS = [
    p.but(default=None, meaning=f"{p.meaning}; by default its median over the layer at each time")
    for p in (SA_REF, CT_REF, P_REF)
]
# fmt: off
_HEIGHT = planned(
    "geo_strf_dyn_height_pc", _dynamic_height, ("SA", "CT", _DELTA_P), "m2 s-2",
    "dynamic height anomaly of uniform layers, relative to the surface", positional=1,
    doc="Dynamic height anomaly of uniform layers relative to the surface, in m²/s².\n\n"
    "This is the exact sum of enthalpy differences, Eqn. (3.32.5) of the TEOS-10 Manual, at the "
    "layers' midpoints. The coordinate ``p_layer`` gives their pressure.",
    example="height = ds.teos.geo_strf_dyn_height_pc(delta_p=10)",
)
RECORDS = (
    planned(
        "thickness", _thickness, (), "m", "cell thickness", "cell_thickness", eos=NO_EOS,
        doc="The thickness of each cell, in m.\n\n"
        "It comes from interfaces, a thickness variable or CF bounds. Fixed levels are cut short "
        "by the sea floor or an open fraction; with a floor alone, they meet midway.",
        example='layered = ds.assign(dz=("level", [10.0] * 45, {"units": "m"}))\n'
        ">>> float(layered.teos.thickness().sum())\n450.0",
    ),
    _HEIGHT,
    planned(
        "geo_strf_isopycnal_pc", _streamfunction, ("SA", "CT", _LAYER, _DELTA_P, *_MEDIANS),
        "m2 s-2", "isopycnal geostrophic streamfunction of uniform layers",
        stages=(_HEIGHT, "the medians of each layer"), positional=1,
        doc="The isopycnal streamfunction of McDougall and Klocker (2010) in a layer, in m²/s².\n\n"
        "φ = ½ ΔP [v(SA, Θ, p) − v(S̃, Θ̃, p)] − 0.225e-15 (Θ − Θ̃) ΔP² + Ψ − h(SSO, 0, p) "
        "+ h(S̃, Θ̃, p) − cp0 Θ̃, where ΔP = 10⁴ (p − p̃), Ψ is `geo_strf_dyn_height_pc`, and a tilde "
        "marks the reference values.",
        example="streamfunction = ds.teos.geo_strf_isopycnal_pc(layer=3, delta_p=10)",
    ),
)
