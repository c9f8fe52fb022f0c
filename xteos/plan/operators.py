"""The steps that column analyses are made of: integrals over depth, crossings, and values there."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xteos.engine.program import Value
from xteos.grid import boundaries
from xteos.kernels import height, integrals, interpolation, isosurfaces
from xteos.kernels.heights import spread, where_valid
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.vertical import depth_at, extent, unless_empty


class Limits(NamedTuple):
    top: Value
    bottom: Value  # infinite for the end of the column
    reach: float  # how far up the top sample may be held
    partial: bool


def fold(planner: Planner, fields: Sequence[Value], *ways: str) -> tuple[str, ...]:
    builder = planner.builder
    reach = Reach.RUNNING_SUM if builder.reach(*fields) <= Reach.RUNNING_SUM else Reach.COLUMN
    dims = builder.dims(*fields) - {planner.dim}
    return builder.apply_many(integrals.fold, fields, ways, {"ways": ways}, dims, reach)


def integral(planner: Planner, f: Value, limits: Limits, moment: bool = False) -> tuple[str, ...]:
    """∫ f dd, or with `moment` ∫ f d dd; and the length of water that it covers."""
    builder, names, ends = planner.builder, ("integral", "length"), limits[:2]
    if (cells := planner.grid.cells) is None:
        inputs = [f, planner.water.get("depth"), *ends, limits.reach]
        options = {"partial": limits.partial, "moment": moment}
        dims = builder.dims(*inputs) - {planner.dim}
        return builder.apply_many(
            integrals.over_samples, inputs, names, options, dims, Reach.COLUMN
        )
    top, thickness = extent(planner, cells)
    shares = builder.apply_many(
        integrals.in_cell,
        [f, top, thickness, *ends],
        ("share", "length", "bottom"),
        {"moment": moment},
    )
    sums = fold(planner, shares, "sum", "sum", "max")
    surface: Value = 0.0
    # Without ice, cells that start lower are a selection of the levels, and so leave a gap.
    if (draft := boundaries.ice_draft(planner.grid.dimensions)) is not None:
        (highest,) = fold(planner, [builder.apply(height.negative, top, to="z")], "max")
        surface = builder.apply(integrals.under_ice, highest, planner.water.reader.term(draft))
    return builder.apply_many(
        integrals.over_cells, [*sums, surface, *ends], names, {"partial": limits.partial}
    )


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
        self.position = planner.water.get(self.along)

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
        if field == self.position:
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

    def value(self, field: Value, at: Value, reach: float = 0.0) -> Value:
        pair, which = self._pair(field)
        inputs = [*pair, self.position, reach, self._outside_gaps(pair[0], at)]
        return self._apply(interpolation.water_on_levels, inputs, ["at"] * 2, interp=self.interp)[
            which
        ]

    def depth(self, at: Value) -> Value:
        return (
            depth_at(self.planner, at)
            if self.along == "p"
            else self.builder.apply(spread, at, to="depth")
        )
