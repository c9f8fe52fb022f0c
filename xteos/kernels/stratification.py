"""Quantities between neighbouring levels, and the depth of the mixed layer."""

import math

import numpy as np

from xteos.engine.expression import Expr, Formula, atan2, equal, is_number, where
from xteos.engine.layout import Array, Shape
from xteos.engine.loop import Workspace, evaluate
from xteos.engine.program import array_kernel
from xteos.kernels import properties
from xteos.kernels.constants import PA_PER_DBAR
from xteos.kernels.packing import (
    PACKING_BUFFERS,
    compiled,
    interval_at,
    map_shape,
    pack,
    resized,
    shape_at_last,
)


class _Between:
    """The water midway between two samples, and the changes from the first to the second."""

    def __init__(self, *pairs: Expr, eos: str) -> None:
        SA0, SA1, CT0, CT1, p0, p1 = pairs
        self.eos = eos
        self.SA, self.CT, self.p = (SA0 + SA1) / 2, (CT0 + CT1) / 2, (p0 + p1) / 2
        self.dSA, self.dCT = SA1 - SA0, CT1 - CT0
        self.dp = where(equal(p0, p1), math.nan, p1 - p0)

    def contributions(self, p: Expr) -> tuple[Expr, Expr]:
        """α ΔΘ and β ΔSA, with the coefficients taken at pressure p."""
        alpha = properties.alpha(self.SA, self.CT, p, eos=self.eos)
        return alpha * self.dCT, properties.beta(self.SA, self.CT, p, eos=self.eos) * self.dSA


def _Nsquared(*pairs: Expr, eos: str) -> Expr:
    """N² = g² ρ (β ΔSA − α ΔΘ) / ΔP, written in v to need one division."""
    water, g = _Between(*pairs[:6], eos=eos), (pairs[6] + pairs[7]) / 2
    v = properties.specvol(water.SA, water.CT, water.p, eos=eos)
    v_SA, v_CT, _ = properties.derivatives(
        water.SA, water.CT, water.p, of="specvol", order=1, eos=eos
    )
    return 0 - g * g * (v_SA * water.dSA + v_CT * water.dCT) / (v * v * (PA_PER_DBAR * water.dp))


def _Turner_Rsubrho(*pairs: Expr, eos: str) -> tuple[Expr, Expr]:
    """Tu = atan2(α Θ_z + β S_z, α Θ_z − β S_z) in degrees, and Rρ = α Θ_z / (β S_z)."""
    water = _Between(*pairs, eos=eos)
    upward = -water.dp / abs(water.dp)
    thermal, haline = (upward * change for change in water.contributions(water.p))
    # Adding zero turns −0 into 0, which keeps the angle of uniform water at 0°, not ±180°.
    angle = atan2(thermal + haline + 0.0, thermal - haline + 0.0) * (180 / math.pi)
    return angle, where(equal(haline, 0), math.nan, thermal / haline)


def _IPV_vs_fNsquared_ratio(*pairs: Expr, eos: str) -> Expr:
    """Eqn. (3.20.17). The last pair is the reference pressure."""
    water = _Between(*pairs[:6], eos=eos)
    (thermal_ref, haline_ref), (thermal, haline) = map(water.contributions, (pairs[6], water.p))
    ratio = (thermal_ref - haline_ref) / (thermal - haline)
    return where(is_number(water.dp) & (abs(ratio) < math.inf), ratio, math.nan)


def _mean(upper: Expr, lower: Expr) -> Expr:
    return (upper + lower) / 2


_STENCILS: dict[str, tuple[Formula, int]] = {
    "Nsquared": (_Nsquared, 1),
    "Turner_Rsubrho": (_Turner_Rsubrho, 2),
    "IPV_vs_fNsquared_ratio": (_IPV_vs_fNsquared_ratio, 1),
    "mean": (_mean, 1),
}


def _along(axis: int, start: int | None, stop: int | None) -> tuple[slice, ...]:
    return (*[slice(None)] * axis, slice(start, stop))


def _midpoint_shape(shapes: list[Shape], axis: int, **options: object) -> Shape:
    shape = np.broadcast_shapes(*shapes)
    return resized(shape, axis, max(shape[axis] - 1, 0))


@array_kernel(buffers=2, shape=_midpoint_shape)
def between_levels(
    workspace: Workspace, *fields: Array | float, stencil: str, **options: str
) -> tuple[Array, ...]:
    """A stencil of each field's values at the two ends of every interval."""
    axis = workspace.vertical
    formula, count = _STENCILS[stencil]
    pairs = [
        field[end] if isinstance(field, np.ndarray) and field.shape[axis] > 1 else field
        for field in fields
        for end in (_along(axis, None, -1), _along(axis, 1, None))
    ]
    shape = _midpoint_shape([np.shape(field) for field in fields], axis)
    results = [workspace.result(number, shape) for number in range(count)]
    evaluate(formula, pairs, *results, **options)
    return tuple(results)


def _blend(above: Expr, below: Expr, p_above: Expr, p: Expr, p_below: Expr) -> Expr:
    up, down = abs(p - p_above), abs(p_below - p)
    both = (above * down + below * up) / (up + down)
    return where(is_number(above), where(is_number(below), both, above), below)


@array_kernel(buffers=3, shape=shape_at_last)
def onto_levels(workspace: Workspace, between: Array, p: Array) -> tuple[Array]:
    """Midpoint values interpolated to the levels. Beside an end or a gap, one serves."""
    axis = workspace.vertical

    def padded(name: str, values: Array) -> Array:
        buffer = workspace.empty(name, resized(values.shape, axis, values.shape[axis] + 2))
        buffer[_along(axis, None, 1)] = buffer[_along(axis, -1, None)] = np.nan
        buffer[_along(axis, 1, -1)] = values
        return buffer

    values, pressures = padded("values", between), padded("pressures", p)
    inputs = [values[_along(axis, None, -1)], values[_along(axis, 1, None)]]
    inputs += [pressures[_along(axis, None, -2)], p, pressures[_along(axis, 2, None)]]
    result = workspace.result(0, shape_at_last([between.shape, p.shape], axis))
    evaluate(_blend, inputs, result)
    return (result,)


def _crossings(
    P: Array,
    sigma: Array,
    found: Array,
    p_ref: Array,
    threshold: Array,
    to_bottom: bool,
    out: Array,
) -> None:
    for column in range(out.size):
        j, top = found[column], p_ref[column]
        out[column] = np.nan
        if j == 0 or np.isnan(threshold[column]):
            continue
        above = sigma[j] + (sigma[j + 1] - sigma[j]) * max((top - P[j]) / (P[j + 1] - P[j]), 0.0)
        top, target = max(top, P[j]), above + threshold[column]
        j += 1
        while sigma[j] < target:  # the NaN after the column also ends this
            top, above = P[j], sigma[j]
            j += 1
        if not np.isnan(sigma[j]):
            out[column] = top + (P[j] - top) * (target - above) / (sigma[j] - above)
        elif to_bottom:
            out[column] = top


@array_kernel(buffers=PACKING_BUFFERS + 1, shape=map_shape)
def mixed_layer_pressure(
    workspace: Workspace,
    SA: Array,
    CT: Array,
    p: Array,
    p_ref: Array | float,
    reach: float,
    threshold: Array | float,
    *,
    to_bottom: bool,
    eos: str,
) -> tuple[Array]:
    """The pressure below p_ref at which σ₀, linear between samples, has risen by `threshold`."""
    shape = np.broadcast_shapes(*map(np.shape, (SA, CT, p, p_ref, threshold)))
    packed = pack(workspace, SA, CT, p, shape)
    sigma = workspace.empty("sigma", packed.p.shape)
    evaluate(properties.sigma, [packed.SA, packed.CT], sigma, p_ref=0.0, eos=eos)
    p_ref = packed.by_column(p_ref)
    found, base = interval_at(packed, p_ref, reach), np.empty(p_ref.shape)
    loop = compiled(_crossings, "void(f8[::1], f8[::1], i8[::1], f8[::1], f8[::1], b1, f8[::1])")
    loop(
        packed.p,
        sigma,
        found.ravel(),
        p_ref.ravel(),
        packed.by_column(threshold).ravel(),
        to_bottom,
        base.ravel(),
    )
    return (packed.restored(base),)


@array_kernel(buffers=2, shape=map_shape)
def column_midrange(workspace: Workspace, values: Array) -> tuple[Array]:
    """Half the sum of the extremes, which unlike a mean does not depend on the memory layout."""
    lowest, highest = (
        f.reduce(values, workspace.vertical, keepdims=True) for f in (np.fmin, np.fmax)
    )
    return ((lowest + highest) / 2,)
