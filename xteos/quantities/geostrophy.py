"""Geostrophic velocity and its shear, across a section or on a grid."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.grid import across, neighbours
from xteos.grid.terms import downward_values
from xteos.inputs import roles
from xteos.inputs.variables import is_quantity
from xteos.kernels import cells, geostrophy, interpolation, layers
from xteos.kernels.heights import spread
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.sideways import neighbour
from xteos.plan.vertical import column_water
from xteos.quantities import heights
from xteos.records import parameters
from xteos.records.parameters import ALONG, INTERP, MAX_EXTENSION, P_REF, Parameter
from xteos.records.record import WATER, Nature, Output, Quantity

_LEVEL = Output("p_level", "dbar", "sea pressure of the level")
_MIDWAY = (
    Output("lon_mid", "degrees_east", "longitude midway between stations", "longitude"),
    Output("lat_mid", "degrees_north", "latitude midway between stations", "latitude"),
)
_TOO_CLOSE = (
    f"Some neighbouring stations are under {geostrophy.CLOSEST:g} m apart, as repeat casts are. "
    "Their difference is noise and not geostrophic flow: keep one of each, or average them."
)
_PRESSURES = parameters.value(roles.pressure("levels", "pressure of the result's levels"), 100)
_LEVELS = Parameter(
    "levels",
    "the pressures to work on, in dbar. By default each of the data's levels gives one. The "
    "coordinate ``p_level`` holds them",
    list,
    None,
)
_EQUATOR = parameters.value(
    roles.Role("equator", "half-width of the equatorial band", "angle", "degree", (0.0, 90.0)),
    5,
    5.0,
    ", which gives NaN",
)


class _Surfaces:
    """Fields on surfaces of one pressure, and their horizontal gradients."""

    def __init__(self, planner: Planner, along: Hashable | None, equator: Any) -> None:
        self.planner, self.builder = planner, planner.builder
        self.water = column_water(planner, at_own_depth=True)
        self.lon, self.lat = planner.water.get("lon"), planner.water.get("lat")
        self.equator = planner.water.number(_EQUATOR, equator)
        self.stored = [downward_values(planner.water.source(name)) for name in ("lon", "lat")]
        self.sizes = {**self.stored[1].sizes, **self.stored[0].sizes}
        self.axes = neighbours.horizontal_axes(planner.grid, self.sizes, along)
        self.middle = f"{self.axes[0]}_mid" if len(self.axes) == 1 else None
        self.p_level: Value | None = None

    def levels(self, given: Any) -> Value | None:
        """The pressures to work on; None if the samples already lie on surfaces of one pressure."""
        planner, builder, (_, _, p) = self.planner, self.builder, self.water
        if given is not None:
            self.p_level = self._given_levels(given)
            return self.p_level
        if set(self.axes).isdisjoint(builder.dims(p)):
            self.p_level = p
            return None
        nominal = planner.column.layers.nominal
        is_level = set(self.axes).isdisjoint(planner.column.samples().dims)
        if nominal and not is_level and planner.column.samples().role.name != "p":
            p, is_level = planner.water.pressure_at(nominal), True
        # On levels of one depth, the lowest pressure is within every column that has them.
        options = {"over": tuple(self.axes), "sign": 1 if is_level else -1}
        dims = builder.dims(p) - {*self.axes}
        (self.p_level,) = builder.across(across.lowest_across, [p], ["levels"], dims, options)
        planner.dropped += [] if is_level else [planner.dim]
        return self.p_level

    def _given_levels(self, given: Any) -> Value:
        if isinstance(given, xr.DataArray) and given.ndim == 1:
            given = xr.DataArray(given.data, dims=_LEVEL.name, attrs=given.attrs)
        elif not isinstance(given, str | xr.DataArray) and np.ndim(given) <= 1:
            values = given if is_quantity(given) and np.ndim(given) else np.atleast_1d(given)
            given = xr.DataArray(values, dims=_LEVEL.name)
        else:
            raise TeosError(
                Keyword("levels"),
                " takes a list or a 1-D array of pressures, in dbar unless it has units.",
            )
        self.planner.builder.use_vertical(_LEVEL.name)
        return self.planner.water.argument(_PRESSURES, given)

    def _ends(self, value: Value) -> list[Value]:
        """A field at the stations before and after each midpoint."""
        (dim,) = self.axes
        return [
            neighbour(self.builder, value, dim, n, self.sizes[dim] - 1, self.middle) for n in (0, 1)
        ]

    def at_velocity_points(self, value: Value) -> Value:
        return self.builder.apply(layers.midpoint, *self._ends(value)) if self.middle else value

    def turned_gradient(self, field: Value) -> tuple[str, ...]:
        """k × ∇field / f: its eastward and northward parts, or the part across the section."""
        builder = self.builder
        if self.middle:
            ends = [end for value in (field, self.lon, self.lat) for end in self._ends(value)]
            inputs = [*ends, self.equator]
            return (
                self.planner.water.reader.doubting(geostrophy.across_section, inputs, _TOO_CLOSE),
            )
        inputs = [field, self.lat, self.equator]
        for dim in self.axes:
            (before, *behind), (after, *ahead) = (self._beside(field, dim, way) for way in (-1, 1))
            end = builder.operand(("ends", dim), "<[~ends]>", neighbours.ends(dim, self.sizes[dim]))
            around = [self.lon, self.lat, *behind, *ahead, end]
            inputs += [before, after, *builder.apply_many(geostrophy.steps, around, ["step"] * 4)]
        return builder.apply_many(geostrophy.on_grid, inputs, ("eastward", "northward"))

    def _beside(self, field: Value, dim: Hashable, way: int) -> list[Value]:
        """The field and the position at the neighbour on one side."""
        builder, farthest = self.builder, neighbours.farthest(self.stored[0], self.stored[1], dim)
        reach = range(way, way * (farthest + 1), way)
        values, lons, lats = (
            [neighbour(builder, v, dim, places, self.sizes[dim], wraps=1.0) for places in reach]
            for v in (field, self.lon, self.lat)
        )
        if len(reach) == 1:
            return [*values, *lons, *lats]
        onward = [part for position in zip(lons, lats, strict=True) for part in position]
        places, *position = builder.apply_many(
            geostrophy.nearest_other, [self.lon, self.lat, *onward], ("places", "lon", "lat")
        )
        return [builder.apply(geostrophy.nth, places, *values), *position]

    def add(self, quantity: Quantity, values: Sequence[str], attrs: dict[str, Any]) -> None:
        outputs = quantity.outputs[2:] if self.middle else quantity.outputs[:2]
        for output, value in zip(outputs, values, strict=True):
            self.planner.add(quantity, output, value, attrs)
        coords = {_LEVEL: self.p_level} if self.p_level else {}
        if self.middle:
            ends = [*self._ends(self.lon), *self._ends(self.lat)]
            places = self.builder.apply_many(geostrophy.midway, ends, ("lon", "lat"))
            coords.update(zip(_MIDWAY, places, strict=True))
        for output, place in coords.items():
            exact = replace(quantity, dtype="float64")
            self.planner.add(exact, output, place, is_coordinate=True)


def _velocity(
    planner: Planner,
    quantity: Quantity,
    *,
    levels: Any,
    along: Hashable | None,
    equator: Any,
    **keywords: Any,
) -> None:
    surfaces = _Surfaces(planner, along, equator)
    if keywords["surface"] and levels is not None:
        raise TeosError(
            "Pass either ", Keyword("surface", True), " or ", Keyword("levels"), ", not both."
        )
    if (isinstance(keywords["p_ref"], str) and keywords["p_ref"] == "bottom") or not set(
        surfaces.axes
    ).isdisjoint(planner.builder.dims(planner.water.argument(P_REF, keywords["p_ref"]))):
        raise TeosError(
            "Dynamic height is a streamfunction only relative to one pressure, so ",
            Keyword("p_ref"),
            " cannot "
            "vary between neighbouring columns. Pass a number, and add the velocity there if it "
            "is known.",
        )
    on = None if keywords["surface"] else surfaces.levels(levels)
    height = heights.integral(planner, surfaces.water, levels=on, **keywords)
    attrs = planner.reference_attributes(keywords["p_ref"])
    surfaces.add(quantity, surfaces.turned_gradient(height), attrs)


def _thermal_wind(
    planner: Planner,
    quantity: Quantity,
    *,
    levels: Any,
    along: Hashable | None,
    equator: Any,
    interp: str,
    max_extension: Any,
) -> None:
    surfaces, builder = _Surfaces(planner, along, equator), planner.builder
    options = {"interp": interp}
    water: Sequence[Value] = surfaces.water[:2]
    if (on := surfaces.levels(levels)) is not None:
        inputs = [*surfaces.water, planner.water.number(MAX_EXTENSION, max_extension), on]
        dims = builder.dims(*surfaces.water) - {planner.dim} | builder.dims(on)
        water = builder.apply_many(
            interpolation.water_on_levels, inputs, ("SA", "CT"), options, dims, Reach.COLUMN
        )
    SA, CT = (
        builder.apply(spread, one, builder.apply(cells.plus, surfaces.lon, surfaces.lat))
        if not {*surfaces.sizes} <= builder.dims(one)
        else one
        for one in water
    )
    state = [surfaces.at_velocity_points(v) for v in (SA, CT, str(surfaces.p_level), surfaces.lat)]
    shears = [
        builder.apply(geostrophy.thermal_wind, *state, of_SA, of_CT, eos=planner.eos)
        for of_SA, of_CT in zip(
            surfaces.turned_gradient(SA), surfaces.turned_gradient(CT), strict=True
        )
    ]
    surfaces.add(quantity, shears, {})


_FIELDS, _ACROSS = (*WATER, "lon", "lat"), (_LEVELS, ALONG, _EQUATOR)
# fmt: off
# On a grid the result is the first two outputs; on a section, the last.
RECORDS = (
    Quantity("geostrophic_velocity", (*_FIELDS, *heights.INTEGRAL, *_ACROSS), (
        Output("u", "m s-1", "eastward geostrophic velocity",
               "geostrophic_eastward_sea_water_velocity"),
        Output("v", "m s-1", "northward geostrophic velocity",
               "geostrophic_northward_sea_water_velocity"),
        Output("geostrophic_velocity", "m s-1", "geostrophic velocity to the left of the section")),
        plan=_velocity, nature=Nature.ACROSS, positional=1,
        returns="either",
        doc="Geostrophic velocity relative to `p_ref`, k × ∇Ψ / f on pressure surfaces, in m/s.\n\n"
        "On a section the result is a DataArray along ``<dim>_mid``, positive to the left of the "
        "direction in which the stations run. On a regular or curvilinear grid it is a Dataset of "
        "eastward ``u`` and northward ``v``, by centred differences that wrap where the grid does. "
        "`along` takes a grid as a set of sections.",
        example="ds.teos.geostrophic_velocity(p_ref=100).dims\n('level', 'cast_mid')",
    ),
    Quantity("thermal_wind",
        (*_FIELDS, INTERP.but(kind=("pchip", "linear")), MAX_EXTENSION, *_ACROSS), (
        Output("du_dz", "s-1", "upward derivative of eastward geostrophic velocity"),
        Output("dv_dz", "s-1", "upward derivative of northward geostrophic velocity"),
        Output("thermal_wind", "s-1",
               "upward derivative of geostrophic velocity to the left of the section")),
        plan=_thermal_wind, nature=Nature.ACROSS, returns="either",
        doc="The upward shear of geostrophic velocity, (g/f) k × (α ∇Θ − β ∇SA), in 1/s.\n\n"
        "The gradients are on pressure surfaces. On a section the result is a DataArray, and on a "
        "grid a Dataset of ``du_dz`` and ``dv_dz``.",
        example="shear = ds.teos.thermal_wind(levels=[20, 50, 100])",
    ),
)
