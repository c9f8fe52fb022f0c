"""The depth of the mixed layer."""

import math
from typing import Any

import numpy as np

from xteos.engine.expression import Expr, equal, where
from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel, helper
from xteos.engine.script import Operand, Workspace
from xteos.kernels import properties
from xteos.kernels.constants import MEAN_GRAVITY
from xteos.kernels.equations import EQUATIONS
from xteos.kernels.packing import PACKING_BUFFERS, Packed, interval_at, map_shape, pack
from xteos.kernels.stratification import Nsquared
from xteos.kernels.temperature import CT_from_pt, pt_from_CT


def _crossings(
    P: Array,
    sigma: Array,
    start: Array,
    count: Array,
    p_ref: Array,
    threshold: Array,
    reach: Array,
    either_way: int,
    out: Array,
) -> None:
    for column in range(out.size):
        top, out[column] = p_ref[column], np.nan
        j = interval_at(P, start[column], count[column], top, reach[column])
        is_one_cell = count[column] == 1 and reach[column] == np.inf
        is_shallow = P[start[column] + count[column] - 1] < top
        if is_one_cell or (count[column] > 1 and is_shallow):
            out[column] = np.inf
        if j == 0 or np.isnan(threshold[column]):
            continue
        above = sigma[j] + (sigma[j + 1] - sigma[j]) * max((top - P[j]) / (P[j + 1] - P[j]), 0.0)
        top, target = max(top, P[j]), above + threshold[column]
        floor = above - threshold[column] if either_way else -np.inf
        j += 1
        while floor < sigma[j] < target:  # the NaN after the column also ends this
            top, above = P[j], sigma[j]
            j += 1
        if not np.isnan(sigma[j]):
            target = floor if sigma[j] <= floor else target
            out[column] = top + (P[j] - top) * (target - above) / (sigma[j] - above)
        else:
            out[column] = np.inf


@array_kernel(buffers=PACKING_BUFFERS + 1, shape=map_shape)
def mixed_layer_pressure(
    workspace: Workspace,
    SA: View,
    CT: View,
    p: View,
    p_ref: Operand,
    reach: Operand,
    threshold: Operand,
    *,
    eos: str | None,
    either_way: bool = False,
) -> tuple[View]:
    """The pressure below p_ref at which σ₀, linear between samples, has risen by `threshold`.

    It is infinite where the column ends first. With no `eos`, the second field stands for σ₀.
    """
    packed = pack(workspace, p, SA, CT, [p_ref, threshold, reach], rows=4)
    P, S, T, sigma = packed.rows.rows()
    if eos:
        packed.along(properties.sigma, [S, T], sigma, p_ref=0.0, eos=eos)
    base, flat = _by_column(packed, p_ref, threshold, reach)
    workspace.loop(_crossings, P, sigma if eos else T, *flat[:5], either_way, flat[5])
    return (base,)


def _by_column(packed: Packed, *maps: Operand) -> tuple[View, list[View]]:
    """A new map; and the columns' starts and sizes, `maps` and the new map, each as one row."""
    result = packed.workspace.empty(resized(packed.shape, packed.workspace.vertical, 1))
    columns = (packed.start, packed.sizes, *map(packed.by_column, maps), result)
    return result, [one.reshape(one.size) for one in columns]


def rise_on_cooling(SA: Expr, CT: Expr, cooling: Expr, *, eos: str) -> Expr:
    """The rise in σ₀ if potential temperature falls; NaN in water that expands as it cools."""
    cooler = CT - cooling
    if EQUATIONS[eos].temperature == "CT":
        cooler = CT_from_pt(SA, pt_from_CT(SA, CT) - cooling)
    rise = properties.rho(SA, cooler, 0.0, eos=eos) - properties.rho(SA, CT, 0.0, eos=eos)
    return where((properties.alpha(SA, CT, 0.0, eos=eos) > 0) & (rise > 0), rise, math.nan)


def _peaks(P: Array, N2: Array, start: Array, count: Array, p_ref: Array, out: Array) -> None:
    for column in range(out.size):
        most, last = 0.0, start[column] + count[column] - 1
        out[column] = np.inf if count[column] > 1 and not np.isnan(p_ref[column]) else np.nan
        for j in range(start[column], last):
            if N2[j] > most and P[j] + P[j + 1] >= 2 * p_ref[column]:
                most, out[column] = N2[j], (P[j] + P[j + 1]) / 2


@array_kernel(buffers=PACKING_BUFFERS + 1, shape=map_shape)
def pressure_of_largest_Nsquared(
    workspace: Workspace, SA: View, CT: View, p: View, p_ref: Operand, *, eos: str
) -> tuple[View]:
    packed = pack(workspace, p, SA, CT, [p_ref], rows=4)
    P, S, T, N2 = packed.rows.rows()
    pairs = [row.cut(0, *span) for row in (S, T, P) for span in ((0, -1), (1, None))]
    packed.along(Nsquared, [*pairs, MEAN_GRAVITY, MEAN_GRAVITY], N2.cut(0, 0, -1), eos=eos)
    base, flat = _by_column(packed, p_ref)
    workspace.loop(_peaks, P, N2, *flat)
    return (base,)


@helper
def _mixed_to(x: float, top: float, s: float, slope: float, mass: float, moment: float) -> Any:
    """∫ σ dd and ∫ σ d dd, carried on for x metres below `top`."""
    mean = s + slope * x / 2
    return mass + mean * x, moment + x * (mean * (top + x / 2) + slope * x * x / 12)


def _mix(
    D: Array,
    sigma: Array,
    H: Array,
    start: Array,
    count: Array,
    work: Array,
    reach: float,
    are_cells: int,
    out: Array,
) -> None:
    for column in range(out.size):
        out[column], first = np.nan, start[column]
        if count[column] < 2 - are_cells or D[first] > reach or np.isnan(work[column]):
            continue
        top = mass = moment = 0.0
        for j in range(first, first + count[column]):
            bottom = D[j] + H[j] if are_cells else D[j]
            s = sigma[j if are_cells else max(j - 1, first)] - sigma[first]
            slope = (sigma[j] - sigma[first] - s) / (bottom - top) if bottom > top else 0.0
            x = max(bottom - top, 0.0)
            new_mass, new_moment = _mixed_to(x, top, s, slope, mass, moment)
            if new_moment - new_mass * (top + x) / 2 >= work[column]:
                step = x = x / 2
                for _ in range(50):
                    step /= 2
                    new_mass, new_moment = _mixed_to(x, top, s, slope, mass, moment)
                    x += step if new_moment - new_mass * (top + x) / 2 < work[column] else -step
                out[column] = top + x
                break
            top, mass, moment = top + x, new_mass, new_moment
            out[column] = np.inf


@array_kernel(buffers=PACKING_BUFFERS, shape=map_shape)
def depth_of_mixing(
    workspace: Workspace,
    sigma: View,
    thickness: Operand,
    depth: View,
    work: Operand,
    reach: float,
    *,
    are_cells: bool,
) -> tuple[View]:
    """The H at which ∫ (σ − σ̄) d dd reaches `work`, in kg/m. For cells, `depth` is their top."""
    packed = pack(workspace, depth, sigma, thickness, [work])
    base, flat = _by_column(packed, work)
    workspace.loop(_mix, *packed.rows.rows(), *flat[:3], reach, are_cells, flat[3])
    return (base,)


def if_found(base: Expr) -> Expr:
    return where(base < math.inf, base, math.nan)


def or_bottom(depth: Expr, base: Expr, bottom: Expr) -> Expr:
    """`depth` is that of `base`, which is infinite where the criterion is never met."""
    return where(equal(base, math.inf), bottom, depth)
