"""The geometry of a column of cells. Depths and thicknesses are in m, or all in dbar."""

import math

import numpy as np

from xteos.engine.expression import Expr, at_least, is_number, report, where
from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace
from xteos.kernels.packing import as_cube

# No tide lowers the sea this far: a surface below it is the base of an ice shelf.
_LOWEST_TIDE = -10.0
_THICKEST = 12000.0
# Models keep 1 mm in a layer that has vanished.
EMPTY = 1.5e-3
GAP = 0.01  # m: how much of a column may be unaccounted for, beside the rounding of float32


def plus(a: Expr, b: Expr) -> Expr:
    return a + b


def minus(a: Expr, b: Expr) -> Expr:
    return a - b


def times(a: Expr, b: Expr) -> Expr:
    return a * b


def over(a: Expr, b: Expr) -> Expr:
    return where(b > 0, a / b, math.nan)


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


def total_of(before: Expr, own: Expr, after: Expr) -> Expr:
    return before + own + after


def draft_of_stack(
    total: Expr, floor: Expr, is_complete: Expr, is_proven: Expr
) -> tuple[Expr, Expr]:
    """From the thickness of a whole column, with a report of any ice that is only presumed."""
    depth = where(is_complete > 0, draft_of_surface(total - floor), 0)
    return depth, report((depth > 0) & (is_proven < 1))


def draft(stated: Expr) -> Expr:
    """Producers give it either sign, and none in open water."""
    return where(abs(stated) < _THICKEST, abs(stated), 0)


def below_surface(depth: Expr, surface: Expr) -> Expr:
    """A fixed face, from the datum. The one at the datum is the surface, and moves with it."""
    return where(depth > 0, depth + surface, 0 * (depth + surface))


def above_floor(top: Expr, thickness: Expr, floor: Expr, slack: Expr) -> Expr:
    """The thickness, cut where a cell reaches more than `slack` under the floor."""
    return where(
        top + thickness <= floor + slack, thickness, at_least(floor - top, 0) + 0 * thickness
    )


def unless_cut_off(x: Expr, thickness: Expr, stated: Expr) -> tuple[Expr, Expr]:
    """x, and a report of any in a cell that is thinner than was stated."""
    return x, report(is_number(x) & (thickness < stated - GAP))


def unless_beneath(x: Expr, depth: Expr, floor: Expr) -> Expr:
    return where(depth > floor, math.nan, x)


def in_water(position: Expr, depth: Expr, top: Expr, thickness: Expr) -> Expr:
    """A sample that lies under the floor stands for the middle of its cell's wet part.

    `position` is its depth or its pressure, which are in proportion over so short a way.
    """
    is_under = depth > top + thickness + GAP
    return where(is_under, position * ((top + thickness / 2) / depth), position)


def top_midway(depth: Expr, above: Expr, minus_below: Expr, surface: Expr) -> Expr:
    """A top level that lies more than a step down is not the model's first."""
    step = -minus_below - depth
    first = where(depth - surface > 1.05 * step, depth - step / 2, surface + 0 * depth)
    return at_least(where(is_number(above), (above + depth) / 2, first), 0)


def thickness_midway(top: Expr, depth: Expr, minus_below: Expr, floor: Expr) -> Expr:
    """The last cell ends at the floor, unless that is so far off that levels must be missing."""
    half = depth - top
    last = where(floor <= depth + 2 * half, floor, depth + half)
    return at_least(where(is_number(minus_below), (depth - minus_below) / 2, last) - top, 0)


def if_sound(x: Expr, verdict: Expr) -> tuple[Expr, Expr]:
    return where(abs(verdict) > 0, x, math.nan), report(abs(verdict) < 1)


def unless_hidden(top: Expr, thickness: Expr) -> tuple[Expr, Expr]:
    return top, report((where(is_number(top), 0, thickness)) > EMPTY)


def wet_ends(x: Expr, top: Expr, thickness: Expr) -> tuple[Expr, Expr]:
    """The height of a cell's top and the depth of its bottom, if it holds water with a value."""
    blank = where(thickness > 0, 0 * x, math.nan)
    return blank - top, blank + (top + thickness)


def reach_upwards(highest: Expr, otherwise: Expr) -> Expr:
    """No limit where the top cell reaches the surface. Vanished layers may lie above it."""
    return where(highest > -10 * GAP, math.inf, otherwise)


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
    """The top of a fixed cell, if that puts it about its level; else levels above are missing.

    On a stretched grid a level may lie well above its cell's middle.
    """
    centred = level - thickness / 2
    return where(abs(top - centred - 0.05 * thickness) <= 0.3 * thickness, top, centred)


def nominal_if_slope(thickness: Expr, nominal: Expr, slope: Expr) -> Expr:
    """Some models give a whole z-level cell the slope of their curve of depth against level.

    That is up to 0.4% off the distance between the cell's bounds, to which its level belongs.
    """
    return where(abs(thickness - slope) < 0.03 * abs(nominal - slope), nominal, thickness)


def or_from_depth(p: Expr, stored: Expr, from_depth: Expr, water: Expr) -> tuple[Expr, Expr]:
    """The measured pressure; or where the file has none, that of the depth, with a report."""
    is_filled = is_number(where(is_number(stored), math.nan, water + from_depth))
    return where(is_filled, from_depth, p), report(is_filled)


def checked_pressure(p: Expr, from_depth: Expr, is_nominal: Expr) -> tuple[Expr, Expr]:
    """p, and a report of any far from its depth. A mooring leaves its nominal one in currents."""
    is_far = abs(p - from_depth) > 10 + 0.2 * (abs(p) + abs(from_depth))
    return p, report(where(is_nominal > 0, p - 6 * from_depth - 30, where(is_far, 1, 0)) > 0)


def summand(thickness: Expr, filler: Expr, salinity: Expr) -> Expr:
    """What a cell adds to the depth of those below. Water of unknown thickness hides them."""
    is_water = (salinity > 0) & (salinity < 1e3)
    known = (thickness > -EMPTY) & (thickness < _THICKEST)
    return where(known, thickness, where(is_water, math.nan, filler))


def if_wet(x: Expr, thickness: Expr) -> Expr:
    return where(thickness >= EMPTY, x, math.nan)


def _next_smaller(values: Array, out: Array) -> None:
    outer, levels, inner = values.shape
    for o in range(outer):
        for k in range(levels):
            for i in range(inner):
                out[o, k, i] = np.nan
            for j in range(levels):
                for i in range(inner):
                    other, own, best = values[o, j, i], values[o, k, i], out[o, k, i]
                    out[o, k, i] = other if (other < own) & (not other <= best) else best


@array_kernel(buffers=2)
def next_smaller(workspace: Workspace, values: View) -> tuple[View]:
    """For each value, the next smaller one of its column, in whatever order that is stored."""
    out = workspace.empty(values.shape)
    arrays = (workspace.filled(values, values.shape), out)
    workspace.loop(_next_smaller, *(as_cube(one, workspace.vertical) for one in arrays))
    return (out,)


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
