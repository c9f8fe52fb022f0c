"""Quantities between neighbouring levels."""

import math

import numpy as np

from xteos.engine.expression import Expr, atan2, equal, gate, is_number, where
from xteos.engine.layout import Shape, View, resized
from xteos.engine.program import array_kernel, kernel_named
from xteos.engine.script import Operand, Workspace, shape_of
from xteos.kernels import properties
from xteos.kernels.constants import PA_PER_DBAR
from xteos.kernels.equations import EQUATIONS
from xteos.kernels.packing import (
    shape_at_last,
)


class _Between:
    """The water midway between two samples, and the changes from the first to the second."""

    def __init__(self, *pairs: Expr, eos: str) -> None:
        SA0, SA1, CT0, CT1, p0, p1 = pairs
        self.eos = eos
        self.SA, self.CT, self.p = gate(SA0 + SA1) / 2, (CT0 + CT1) / 2, (p0 + p1) / 2
        self.dSA, self.dCT = SA1 - SA0, CT1 - CT0
        self.dp = where(equal(p0, p1), math.nan, p1 - p0)

    def contributions(self, p: Expr) -> tuple[Expr, Expr]:
        """α ΔΘ and β ΔSA, with the coefficients taken at pressure p."""
        alpha = properties.alpha(self.SA, self.CT, p, eos=self.eos)
        return alpha * self.dCT, properties.beta(self.SA, self.CT, p, eos=self.eos) * self.dSA


def Nsquared(*pairs: Expr, eos: str) -> Expr:
    """N² = g² ρ (β ΔSA − α ΔΘ) / ΔP, written in v to need one division."""
    water, g = _Between(*pairs[:6], eos=eos), (pairs[6] + pairs[7]) / 2
    v = properties.specvol(water.SA, water.CT, water.p, eos=eos)
    v_SA, v_CT, _ = properties.derivatives(
        water.SA, water.CT, water.p, of="specvol", order=1, eos=eos
    )
    if EQUATIONS[eos].takes_depth:  # the third pair is then depth
        return 0 - g * (v_SA * water.dSA + v_CT * water.dCT) / (v * water.dp)
    return 0 - g * g * (v_SA * water.dSA + v_CT * water.dCT) / (v * v * (PA_PER_DBAR * water.dp))


def Turner_Rsubrho(*pairs: Expr, eos: str) -> tuple[Expr, Expr]:
    """Tu = atan2(α Θ_z + β S_z, α Θ_z − β S_z) in degrees, and Rρ = α Θ_z / (β S_z)."""
    water = _Between(*pairs, eos=eos)
    upward = -water.dp / abs(water.dp)
    thermal, haline = (upward * change for change in water.contributions(water.p))
    # Adding zero turns −0 into 0, which keeps the angle of uniform water at 0°, not ±180°.
    angle = atan2(thermal + haline + 0.0, thermal - haline + 0.0) * (180 / math.pi)
    return angle, where(equal(haline, 0), math.nan, thermal / haline)


def IPV_vs_fNsquared_ratio(*pairs: Expr, eos: str) -> Expr:
    """Eqn. (3.20.17). The last pair is the reference pressure."""
    water = _Between(*pairs[:6], eos=eos)
    (thermal_ref, haline_ref), (thermal, haline) = map(water.contributions, (pairs[6], water.p))
    ratio = (thermal_ref - haline_ref) / (thermal - haline)
    return where(is_number(water.dp) & (abs(ratio) < math.inf), ratio, math.nan)


def potential_vorticity(*pairs: Expr, eos: str) -> Expr:
    """f N²/g. The last pair is f."""
    return Nsquared(*pairs[:8], eos=eos) * (pairs[8] + pairs[9]) / (pairs[6] + pairs[7])


def richardson_number(*pairs: Expr, eos: str) -> Expr:
    """N² / (u_z² + v_z²). The last three pairs are u, v and depth."""
    du, dv, dz = (pairs[n + 1] - pairs[n] for n in (8, 10, 12))
    return Nsquared(*pairs[:8], eos=eos) * (dz * dz) / (du * du + dv * dv)


def mean(upper: Expr, lower: Expr) -> Expr:
    return (upper + lower) / 2


def _midpoint_shape(shapes: list[Shape], axis: int, **options: object) -> Shape:
    shape = np.broadcast_shapes(*shapes)
    return resized(shape, axis, max(shape[axis] - 1, 0))


@array_kernel(buffers=1, shape=_midpoint_shape)
def between_levels(
    workspace: Workspace, *fields: Operand, stencil: str, count: int, **options: str
) -> list[View]:
    """A stencil of each field's values at the two ends of every interval."""
    axis = workspace.vertical
    formula = kernel_named(stencil)
    pairs = [
        field.cut(axis, *span) if isinstance(field, View) and field.shape[axis] > 1 else field
        for field in fields
        for span in ((0, -1), (1, None))
    ]
    shape = _midpoint_shape(list(map(shape_of, fields)), axis)
    results = [workspace.result(number, shape) for number in range(count)]
    workspace.evaluate(formula, pairs, *results, spare=None, **options)
    return results


def _blend(above: Expr, below: Expr, p_above: Expr, p: Expr, p_below: Expr) -> Expr:
    up, down = abs(p - p_above), abs(p_below - p)
    both = (above * down + below * up) / (up + down)
    return where(is_number(above), where(is_number(below), both, above), below)


@array_kernel(buffers=3, shape=shape_at_last)
def onto_levels(workspace: Workspace, between: View, p: View) -> tuple[View]:
    """Midpoint values interpolated to the levels. Beside an end or a gap, one serves."""
    axis = workspace.vertical

    def padded(values: View) -> View:
        buffer = workspace.empty(resized(values.shape, axis, values.shape[axis] + 2))
        workspace.copy(math.nan, buffer.cut(axis, 0, 1))
        workspace.copy(math.nan, buffer.cut(axis, -1, None))
        workspace.copy(values, buffer.cut(axis, 1, -1))
        return buffer

    values, pressures = padded(between), padded(p)
    inputs = [values.cut(axis, 0, -1), values.cut(axis, 1, None)]
    inputs += [pressures.cut(axis, 0, -2), p, pressures.cut(axis, 2, None)]
    result = workspace.result(0, shape_at_last([between.shape, p.shape], axis))
    workspace.evaluate(_blend, inputs, result)
    return (result,)
