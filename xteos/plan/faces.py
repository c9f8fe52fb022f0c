"""The faces between the cells along one axis, as steps of a plan."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import MissingInputError
from xteos.grid import measures, staggering
from xteos.inputs.sources import fields_of
from xteos.inputs.vocabulary import Sign
from xteos.kernels import budgets, cells
from xteos.kernels.constants import EARTH_RADIUS
from xteos.kernels.heights import where_valid
from xteos.plan.sideways import Columns, neighbour
from xteos.producers.record import Trait


class Faces:
    def __init__(
        self, columns: Columns, axis: str, given: Any = None, signs: Sequence[Sign] = ()
    ) -> None:
        self.columns, self.axis, self.planner = columns, axis, columns.planner
        self.builder, self.finder, self.term = columns.builder, columns.finder, columns.reader.term
        self.flow = flow = staggering.find(self.finder, self.planner.dim, axis, given, signs)
        cell_dims = staggering.plane(self.finder, self.planner.dim)
        self.other = cell_dims["x" if axis == "y" else "y"]
        self.plane = tuple(flow.faces if dim == flow.dim else dim for dim in cell_dims.values())
        self._wraps = columns.closes((self.other, flow.dim))
        self._at_corners = self.finder.has_trait(flow.name, Trait.AT_CORNER)

    def of_cells(self, kernel: Callable[..., Any], value: Value, *on_faces: Value) -> Value:
        """A formula of the two cells that each face parts."""
        flow = self.flow
        if flow.dim not in self.builder.dims(value):
            return value
        pair = (
            neighbour(self.builder, value, flow.dim, start, flow.size, flow.faces, self._wraps)
            for start in (flow.start, flow.start + 1)
        )
        return self.builder.apply(kernel, *pair, *on_faces)

    def _along(self, value: Value, places: int) -> Value:
        """Models with corners are periodic in their indices, or walled."""
        size = self.finder.ds.sizes[self.other]
        return neighbour(self.builder, value, self.other, places, size, wraps=1.0)

    def velocity_in_cells(self) -> Value:
        flow, value = self.flow, self.term(self.flow.values)
        if self._at_corners:
            value = self.builder.apply(budgets.mean_of_two, value, self._along(value, -1))
        size = self.finder.ds.sizes[flow.dim]
        pair = (
            neighbour(self.builder, value, flow.faces, start, size, flow.dim, self._wraps)
            for start in (-flow.start - 1, -flow.start)
        )
        return self.builder.apply(budgets.mean_of_two, *pair, to="velocity")

    def _beside(self, role: str, unit: str) -> Value | None:
        found = staggering.beside(self.finder, self.flow, f"{self.axis}_face_{role}", unit)
        return self.term(found) if found else None

    @cached_property
    def _of_open_water(self) -> Value:
        """The cells' thickness on the faces: NaN at a coast, and on levels the lesser at a step."""
        column, water = self.planner.column, self.columns.water
        are_layers = column.depths.parametric or not column.layers.nominal
        are_layers = are_layers or self.finder.has_trait(self.flow.name, Trait.IN_LAYERS)
        thickness = self.columns.thickness()
        if water:
            water = self.columns.anywhere_in_column(water) if are_layers else water
            thickness = self.builder.apply(where_valid, thickness, water, to="thickness")
        return self.of_cells(
            budgets.mean_of_both if are_layers else budgets.least_of_two, thickness
        )

    def _thickness(self) -> Value:
        whole = [one for one in self.planner.column.depths.thicknesses if len(one.dims) == 1]
        if self.finder.has_trait(self.flow.name, Trait.HOLDS_FRACTION):
            if not whole:
                raise MissingInputError(
                    f"{self.flow.name!r} needs the whole cells' thickness. Merge in drF."
                )
            return self.term(whole[0])
        if whole and (fraction := self._beside("fraction", "")):
            return self.builder.apply(cells.times, self.term(whole[0]), fraction)
        if thickness := self._beside("thickness", "m"):
            return thickness
        thickness = self._of_open_water
        if self._at_corners:
            return self.builder.apply(budgets.least_of_two, thickness, self._along(thickness, 1))
        return thickness

    def _width(self) -> Value:
        if width := self._beside("width", "m"):
            return width
        if of_cells := measures.width(self.finder, "x" if self.axis == "y" else "y"):
            if self.finder.has_trait(next(fields_of(of_cells)).name, Trait.INVERSE):
                inverse = self.builder.apply(budgets.reciprocal, self.term(of_cells))
                return self.builder.apply(
                    budgets.reciprocal, self.of_cells(budgets.mean_of_two, inverse)
                )
            return self.of_cells(budgets.mean_of_two, self.term(of_cells))
        if (sphere := measures.regular(self.finder)) is None:
            raise MissingInputError(
                f"Found no widths for the faces of {self.flow.name!r}. Merge in the static or mesh "
                "file (dxCv, dxu, e1v, dxG, DXU, pm), or the model's own transports."
            )
        lat, edges, steps = sphere
        if self.axis == "x":
            widths = xr.Variable(lat.dims, np.ptp(edges.values, axis=1))
        else:
            lined = edges.values if lat[-1] > lat[0] else edges.values[:, ::-1]
            places = np.arange(self.flow.size) + self.flow.start + 1
            at_faces = np.append(lined[:, 0], lined[-1, 1]).take(places, mode="clip")
            widths = xr.Variable([self.flow.faces], np.cos(at_faces)) * steps
        return self.builder.operand(("width", self.axis), "<the positions>", EARTH_RADIUS * widths)

    def transport(self, rho0: float) -> Value:
        """In m³/s."""
        builder, flow = self.builder, self.flow
        self.planner.origins[f"{self.axis}_transport"] = flow.name
        value = self.term(flow.values)
        if flow.unit == staggering.MASS:
            value = builder.apply(cells.over, value, rho0, to="transport")
        elif flow.unit == staggering.SPEED:
            section = builder.apply(cells.times, self._thickness(), self._width(), to="section")
            value = builder.apply(cells.times, value, section, to="transport")
            if self._at_corners:
                return builder.apply(budgets.mean_of_corners, value, self._along(value, -1))
        return value

    def weights(self) -> Value:
        """The thickness by which the values between a face's levels are weighted."""
        if self.planner.column.cells is None:
            return 1.0
        thinner = self.of_cells(budgets.least_of_two, self.columns.thickness())
        return self.builder.apply(budgets.or_zero, thinner)
