"""The geometry of a column of cells. Depths and thicknesses are in m, or all in dbar."""

import math

from xteos.engine.expression import Expr, at_least, at_most, is_number, report, where
from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace
from xteos.kernels.packing import as_cube

# No tide lowers the sea this far: a surface below it is the base of an ice shelf.
_LOWEST_TIDE = -10.0
_THICKEST = 12000.0
# MOM6 keeps 1 mm in a layer that has vanished.
_EMPTY = 1.5e-3


def plus(a: Expr, b: Expr) -> Expr:
    return a + b


def minus(a: Expr, b: Expr) -> Expr:
    return a - b


def times(a: Expr, b: Expr) -> Expr:
    return a * b


def choose(condition: Expr, if_set: Expr, otherwise: Expr) -> Expr:
    return where(condition > 0, if_set, otherwise)


def higher(a: Expr, b: Expr) -> Expr:
    """Or the one that is a number."""
    return where(is_number(a), at_least(a, b), b)


def in_order(a: Expr, b: Expr) -> Expr:
    return where(a <= b, 1, 0)


def open_surface(surface: Expr) -> Expr:
    """Floating ice weighs as much as the water up to the datum, so depth counts from there."""
    return where(surface < _LOWEST_TIDE, 0, surface)


def draft_of_surface(surface: Expr) -> Expr:
    return where((surface < _LOWEST_TIDE) & (surface > -_THICKEST), -surface, 0)


def draft(stated: Expr) -> Expr:
    """Producers give it either sign, and none in open water."""
    return where(abs(stated) < _THICKEST, abs(stated), 0)


def above_floor(depth: Expr, floor: Expr) -> Expr:
    return at_most(depth, abs(floor))


def top_of(one: Expr, other: Expr) -> Expr:
    """From a cell's bounds in either order. None of it is in the air."""
    return at_least(where(one < other, one, other) + 0 * one, 0)


def thickness_of(one: Expr, other: Expr) -> Expr:
    return abs(at_least(other, 0) - at_least(one, 0))


def within(top: Expr, thickness: Expr, fraction: Expr) -> Expr:
    return top + fraction * thickness


def top_around(level: Expr, thickness: Expr, fraction: Expr) -> Expr:
    return level - fraction * thickness


def checked_level(level: Expr, one: Expr, other: Expr) -> tuple[Expr, Expr]:
    """The level, and a report of any that lies outside its bounds."""
    slack = 1e-4 * (abs(one) + abs(other))
    return level, report(abs(level - (one + other) / 2) > abs(other - one) / 2 + slack)


def unless_cut(is_whole: Expr, summed: Expr, nominal: Expr) -> tuple[Expr, Expr]:
    return choose(is_whole, summed, nominal), report(is_whole < 1)


def if_centred(top: Expr, thickness: Expr, level: Expr) -> Expr:
    """The top of a fixed cell, if that puts it about its level; else levels above are missing."""
    centred = level - thickness / 2
    return where(abs(top - centred) <= 0.25 * thickness, top, centred)


def nominal_if_slope(thickness: Expr, nominal: Expr, slope: Expr) -> Expr:
    """Up to version 3.6, NEMO gives a whole z-level cell the slope of its depth curve.

    That is up to 0.4% off the distance between the cell's bounds, to which its level belongs.
    """
    return where(abs(thickness - slope) < 0.03 * abs(nominal - slope), nominal, thickness)


def summand(thickness: Expr, filler: Expr, salinity: Expr) -> Expr:
    """What a cell adds to the depth of those below. Water of unknown thickness hides them."""
    is_water = (salinity > 0) & (salinity < 1e3)
    known = (thickness > -_EMPTY) & (thickness < _THICKEST)
    return where(known, thickness, where(is_water, math.nan, filler))


def unless_empty(x: Expr, thickness: Expr) -> Expr:
    return where(thickness < _EMPTY, math.nan, x)


def _running_sum(values: Array, total: Array, step: int, above: Array) -> None:
    outer, levels, inner = values.shape
    for o in range(outer):
        for count in range(levels):
            k = count if step > 0 else levels - 1 - count
            for i in range(inner):
                above[o, k, i] = total[o, 0, i]
                total[o, 0, i] += values[o, k, i]


def _sum(workspace: Workspace, values: View, start: Operand, step: int) -> tuple[View]:
    axis, shape = workspace.vertical, values.shape
    workspace.copy(start, total := workspace.empty(resized(shape, axis, 1)))
    values, total, above = (
        as_cube(one, axis)
        for one in (workspace.filled(values, shape), total, workspace.packed_result(0, shape))
    )
    workspace.loop(_running_sum, values, total, step, above)
    return (above.reshape(*shape),)


@array_kernel(buffers=1)
def sum_before(workspace: Workspace, values: View, start: Operand = 0.0) -> tuple[View]:
    """The sum over the levels that are stored before each."""
    return _sum(workspace, values, start, 1)


@array_kernel(buffers=1)
def sum_after(workspace: Workspace, values: View, start: Operand = 0.0) -> tuple[View]:
    return _sum(workspace, values, start, -1)


# The way in which each runs. Chunks need only pass on a total, so none needs whole columns.
RUNNING_SUMS = {sum_before: 1, sum_after: -1}
