"""Steps across columns: a value at the neighbour, and a sum over the columns of each region."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError, phrase
from xteos.grid import across, measures, regions, seams
from xteos.kernels import budgets, cells
from xteos.kernels.heights import where_valid
from xteos.plan.builder import Builder
from xteos.plan.planner import Planner
from xteos.plan.vertical import extent, fold, unless_empty


def neighbour(
    builder: Builder,
    value: Value,
    dim: Hashable,
    start: int,
    size: int,
    to: Hashable | None = None,
    wraps: Value = 0.0,
) -> Value:
    """Point j of `size` along `to` has the value at j + start along `dim`."""
    if dim not in builder.dims(value):
        return value
    to = dim if to is None else to
    options = {"dim": dim, "to": to, "start": start, "size": size}
    dims = builder.dims(value) - {dim} | {to}
    return builder.across(across.at_neighbour, [value, wraps], ["neighbour"], dims, options)[0]


class Columns:
    """The dataset's columns, with their water and their size, as steps of a plan."""

    def __init__(self, planner: Planner, region: Any = None) -> None:
        self.planner, self.builder, self.finder = planner, planner.builder, planner.finder
        self.reader, self.vertical = planner.water.reader, planner.levels
        self._region = region

    @cached_property
    def _area(self) -> measures.Area:
        return measures.area(self.finder, self.vertical)

    @cached_property
    def across(self) -> tuple[Hashable, ...]:
        with suppress(TeosError):
            return self._area.across
        return measures.across(self.finder, self.vertical) or self._area.across

    @cached_property
    def area(self) -> Value:
        """Of land too."""
        self.planner.origins["area"] = self._area.origin
        area = self.anywhere_in_column(self._stated_area)
        if self._area.is_stated and (position := self.position(self.across)):
            options = {"plane": self.across}
            (share,) = self.builder.across(
                seams.thinning, [*position, area], ["thinning"], set(), options
            )
            doubt = phrase(
                f"The areas {self._area.origin!r} cover only a part of the ground between the "
                "positions, as after coarsen or a stride, and totals are too small. Give the "
                "true ones with ", Keyword("area"), ".",
            )  # fmt: skip
            area = self.reader.doubting(budgets.unless_thinned, [area, share], doubt)
        return area

    @cached_property
    def _stated_area(self) -> Value:
        """It has levels on a mesh that narrows, and after `where`."""
        stated = self.reader.term(self._area.values)
        return self.builder.apply(budgets.if_positive, stated, to="area")

    @cached_property
    def taper(self) -> Value | None:
        """Each cell's share of its column's area."""
        if self.vertical not in self.builder.dims(self._stated_area):
            return None
        return self.builder.apply(cells.over, self._stated_area, self.area, to="taper")

    def position(self, plane: Sequence[Hashable]) -> list[Value] | None:
        with suppress(TeosError):
            found = [self.finder.source(group) for group in ("lon", "lat")]
            if len(plane) == 2 and {*plane} <= found[0].dims | found[1].dims:
                return [self.reader.term(source) for source in found]
        return None

    def once(self, plane: tuple[Hashable, ...], folds: bool = True) -> Value:
        """1, or NaN for a column that the grid repeats."""
        if (position := self.position(plane)) is None:
            return 1.0
        options = {"plane": plane, "folds": folds}
        return self.builder.across(seams.counted_once, position, ["once"], {*plane}, options)[0]

    def closes(self, plane: tuple[Hashable, ...]) -> Value:
        if (position := self.position(plane)) is None:
            return 0.0
        return self.builder.across(seams.closes, position, ["closes"], set(), {"plane": plane})[0]

    @cached_property
    def water(self) -> Value | None:
        """A number in each cell that has a salinity or a temperature."""
        stored = filter(None, map(self.finder.as_stored, ("temperature", "salinity")))
        values = [self.reader.wet(source) for source in stored]
        if not values:
            return None
        value = self.builder.apply(budgets.either, values[0], values[-1], to="water")
        return (
            unless_empty(self.planner, value)
            if self.vertical in self.builder.dims(value)
            else value
        )

    def anywhere_in_column(self, value: Value) -> Value:
        return (
            fold(self.planner, [value], "max")[0]
            if self.vertical in self.builder.dims(value)
            else value
        )

    def unless_lost(
        self, amount: Value, evidence: Value | None, what: str, also: Value = 0.0
    ) -> Value:
        if evidence is None or not self.builder.dims(evidence) <= self.builder.dims(amount):
            return amount
        doubt = phrase(f"Some {what}. They are left out of the sum.")
        return self.reader.doubting(budgets.unless_lost, [amount, evidence, also], doubt)

    def times_area(self, value: Value) -> Value:
        """With a warning where that loses a value."""
        self.check_on_grid(value)
        product = self.builder.apply(cells.times, value, self.area, to="amount")
        return self.unless_lost(product, self.within(value), "columns with data have no area")

    def check_on_grid(self, value: Value) -> None:
        dims, own = self.builder.dims(value), self.finder.data_dims
        if not {*self.across} <= dims and not (dims <= own and self.vertical in dims):
            raise TeosError(
                f"The field is on {tuple(sorted(map(str, dims)))}, but the cells' areas are on "
                f"{self.across}. Interpolate it to the cells, or give its own ",
                *(Keyword("area"), "."),
            )

    def thickness(self, top: Value = 0.0, bottom: Value = np.inf) -> Value:
        """Of the part of each cell between two depths."""
        planner = self.planner
        if (found := planner.column.cells) is None:
            raise planner.column.no_cells(
                "Merge in a file that has one, or pass ", Keyword("thickness"), "."
            )
        upper, thickness = extent(planner, found)
        if (top, bottom) == (0, np.inf):
            return thickness
        return self.builder.apply(budgets.length_within, upper, thickness, top, bottom)

    def volume(self, top: Value = 0.0, bottom: Value = np.inf) -> Value:
        """Of each wet cell."""
        finder, builder = self.finder, self.builder
        is_changed = (top, bottom) != (0, np.inf) or any(
            map(finder.named, ("area", "thickness", "floor"))
        )
        stated = None if is_changed else measures.stated(finder, "volume")
        if stated and self.planner.dim in stated.dims:
            volume = builder.apply(budgets.if_positive, self.reader.read(stated), to="volume")
        else:
            volume = builder.apply(cells.times, self.thickness(top, bottom), self.area, to="volume")
            volume = builder.apply(cells.times, volume, self.taper) if self.taper else volume
        if self.water is None:
            return volume
        wet = builder.apply(where_valid, volume, self.water, to="volume")
        return self.unless_lost(wet, self.within(self.water), "cells with water have no volume")

    @cached_property
    def _regions(self) -> regions.Regions | None:
        if self._region is None:
            return None
        found = regions.of(self.finder, self._region, self.across, self.vertical)
        self.planner.new_coords |= found.coords
        self.planner.origins["region"] = found.name
        return found

    @cached_property
    def region(self) -> Value:
        """Positive within each region."""
        return (
            1.0
            if self._regions is None
            else self.builder.operand("region", "<region>", self._regions.masks)
        )

    def within(self, value: Value) -> Value:
        """NaN outside the regions, where nothing calls for a warning."""
        if self._regions is None or not {*self._regions.anywhere.dims} <= self.builder.dims(value):
            return value
        anywhere = self.builder.operand("anywhere", "<region>", self._regions.anywhere)
        return self.builder.apply(
            where_valid, value, self.builder.apply(budgets.if_positive, anywhere)
        )

    def summed(
        self,
        weights: Sequence[Value],
        classes: Mapping[Hashable, tuple[Value, Any]] = {},
        *,
        region: Value | None = None,
        plane: tuple[Hashable, ...] | None = None,
        keep: Sequence[Hashable] = (),
        spread: tuple[str, Value] | None = None,
        unplaced: str = "",
        unweighted: str = "",
    ) -> tuple[str, ...]:
        """Each weight's sum in each region, and in the classes with these lower edges."""
        builder, plane = self.builder, plane or self.across
        if region is None:
            region = (
                builder.apply(cells.times, self.region, self.once(plane), to="region")
                if self.once(plane) != 1.0
                else self.region
            )
        fields = [region, *(by for by, _ in classes.values()), *(spread or ())[1:], *weights]
        over = tuple(dim for dim in (self.vertical, *plane) if dim is not None and dim not in keep)
        options = {
            "axes": (self.vertical, *(None, None, *plane)[-2:]),
            "over": over,
            "regions": regions.DIM
            if regions.DIM in builder.dims(region) - builder.dims(*weights)
            else None,
            "classes": tuple(
                (dim, tuple(map(float, edges))) for dim, (_, edges) in classes.items()
            ),
            "spread": spread[0] if spread else "",
            "doubts": (unplaced, unweighted),
        }
        dims = builder.dims(*fields) - {*over} | {*classes}
        return builder.across(
            across.sum_over_columns, fields, ["sum"] * len(weights), dims, options
        )
