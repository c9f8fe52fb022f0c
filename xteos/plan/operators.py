"""The steps that column analyses are made of: integrals over depth, crossings, and values there."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xteos.engine.program import Value
from xteos.errors import Keyword, phrase
from xteos.kernels import cells, height, integrals, interpolation, isosurfaces
from xteos.kernels.heights import spread, where_valid
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.vertical import depth_at, extent, fold, position, unless_empty, watching_the_floor


class Limits(NamedTuple):
    top: Value
    bottom: Value  # infinite for the end of the column
    reach: float  # how far up the top sample may be held
    partial: bool


def integral(planner: Planner, f: Value, limits: Limits, moment: bool = False) -> tuple[str, ...]:
    """∫ f dd, or with `moment` ∫ f d dd; and the length of water that it covers."""
    builder, names, ends = planner.builder, ("integral", "length"), limits[:2]
    column, reader = planner.column, planner.water.reader
    if planner.taper:
        f = builder.apply(cells.times, f, planner.taper)
    if (found := column.cells) is None:
        inputs = [unless_empty(planner, f), planner.water.get("depth"), *ends, limits.reach]
        options = {"partial": limits.partial, "moment": moment}
        dims = builder.dims(*inputs) - {planner.dim}
        return builder.apply_many(
            integrals.over_samples, inputs, names, options, dims, Reach.COLUMN
        )
    top, thickness = extent(planner, found)
    inputs = [watching_the_floor(planner, f), top, thickness, *ends]
    parts = [
        *builder.apply_many(
            integrals.in_cell, inputs, ("share", "length", "bottom"), {"moment": moment}
        )
    ]
    if column.floor_depth is not None and not limits.partial:
        inputs = [parts[2], thickness, reader.term(column.floor_depth), limits.bottom]
        parts.append(builder.apply(integrals.room_below, *inputs, to="room"))
    sums = fold(planner, parts, *("sum", "sum", "max", "max")[: len(parts)])
    surface: Value = 0.0
    # Without ice, cells that start lower are a selection of the levels, and so leave a gap.
    if column.top is not None:
        (highest,) = fold(planner, [builder.apply(height.negative, top, to="z")], "max")
        surface = builder.apply(integrals.under_ice, highest, reader.term(column.top))
    total, length = builder.apply_many(
        integrals.over_cells, [*sums[:3], surface, *ends], names, {"partial": limits.partial}
    )
    if column.floor and sums[3:]:
        doubt = phrase(
            f"The water of some columns ends well above the sea floor {column.floor.name}, as "
            "after a selection of levels, and only that water is counted. Pass ",
            *(Keyword("partial", True), " or ", Keyword("bottom"), " to confirm."),
        )
        total = reader.doubting(integrals.unless_short, [total, sums[3]], doubt)
    if found.is_whole != 1.0 and not limits.partial:
        doubt = phrase(
            "The levels leave gaps, and an integral across one is NaN. Pass ",
            *(Keyword("partial", True), " to count only the cells, or "),
            *(Keyword("thickness", False), " to bridge the gaps."),
        )
        inputs = [total, sums[2], reader.term(found.is_whole)]
        total = reader.doubting(integrals.unless_gap, inputs, doubt)
    return total, length


class Curves:
    """Fields as curves through each column's valid samples, along pressure or along depth."""

    def __init__(
        self, planner: Planner, interp: str = "linear", along: str = "", max_gap: float = math.inf
    ) -> None:
        self.planner, self.builder, self.interp, self.max_gap = (
            planner,
            planner.builder,
            interp,
            max_gap,
        )
        self.along = along or ("p" if planner.water.source("p").role.name == "p" else "depth")
        self.position = position(planner, self.along)

    def _pair(self, field: Value) -> tuple[list[Value], int]:
        """MRST bends SA and CT together. Any other field is paired with itself."""
        water = self.planner.water
        pair, which = [field, field], 0
        if self.interp == "mrst" and field in water.known("SA", "CT"):
            pair = [water.get("SA"), water.get("CT")]
            which = pair.index(field)
        return [unless_empty(self.planner, pair[0]), pair[1]], which

    def _apply(
        self, kernel: Callable[..., Any], inputs: list[Value], names: Sequence[str], **options: Any
    ) -> tuple[str, ...]:
        dims = self.builder.dims(*inputs) - {self.planner.dim}
        return self.builder.apply_many(kernel, inputs, names, options, dims, Reach.COLUMN)

    def _outside_gaps(self, field: Value, at: Value) -> Value:
        if self.max_gap == math.inf:
            return at
        inputs = [field, self.planner.water.get("p"), self.position, self.max_gap, at]
        return self._apply(isosurfaces.unless_in_gap, inputs, [self.along])[0]

    def crossing(self, field: Value, targets: Value, last: bool = False) -> Value:
        if field == self.planner.water.get(self.along):
            return targets
        pair, which = self._pair(field)
        inputs, options = [*pair, self.position, targets], {"interp": self.interp, "last": last}
        (at,) = self._apply(isosurfaces.crossing, inputs, [self.along], which=which, **options)
        return self._outside_gaps(pair[0], at)

    def end(self, fields: Sequence[Value], deepest: bool) -> Value:
        """The position of the deepest or the shallowest sample that has all the fields."""
        builder = self.builder
        valid = unless_empty(self.planner, builder.apply(where_valid, self.position, *fields))
        if deepest:
            return fold(self.planner, [valid], "max")[0]
        return builder.apply(
            height.negative, fold(self.planner, [builder.apply(height.negative, valid)], "max")[0]
        )

    def value(self, field: Value, at: Value, reach: Value = 0.0) -> Value:
        pair, which = self._pair(field)
        inputs = [*pair, self.position, reach, self._outside_gaps(pair[0], at)]
        return self._apply(interpolation.water_on_levels, inputs, ["at"] * 2, interp=self.interp)[
            which
        ]

    def depth(self, at: Value) -> Value:
        planner = self.planner
        depth = (
            depth_at(planner, at)
            if self.along == "p"
            else self.builder.apply(spread, at, to="depth")
        )
        if planner.column.floor_depth is None:
            return depth
        floor = planner.water.reader.term(planner.column.floor_depth)
        if planner.dim in self.builder.dims(floor):
            (floor,) = fold(planner, [floor], "max")
        return self.builder.apply(cells.unless_beneath, depth, depth, floor, to="depth")
