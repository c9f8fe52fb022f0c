"""Dynamic height anomaly: Ψ(p) = −∫ δ dP from p_ref to p."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from xteos.engine.expression import Expr, at_least, equal, multiply_add, where
from xteos.engine.layout import Array, Shape, View
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace
from xteos.kernels import eos_75term
from xteos.kernels.cells import minus
from xteos.kernels.constants import MEAN_GRAVITY, PA_PER_DBAR
from xteos.kernels.interpolation import CURVE_ROWS, Interval, fit
from xteos.kernels.packing import PACKING_BUFFERS, as_cube, intervals_at, pack, shape_at_last
from xteos.kernels.properties import specvol_anom_standard

# On real profiles four Gauss points an interval come within 1e-5 m²/s²; three do not.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_MRST_POINTS = 8
_BERNOULLI = (1 / 6, -1 / 30, 1 / 42)


@cache
def _trapezoid_rule() -> list[tuple[float, list[float]]]:
    """The official method sums trapezoids of 1 dbar, and its check values carry their error.

    By Euler and Maclaurin, the sum of n trapezoids under a polynomial is its integral plus a series
    in 1/n². This gives Lobatto's nodes, each with that series for its weight, highest power first.
    """
    inner = Legendre.basis(_MRST_POINTS - 1).deriv().roots().real
    nodes, rule = np.round((np.r_[-1, inner, 1] + 1) / 2, 12), []
    for node in nodes:
        basis = Polynomial.fromroots(nodes[nodes != node])
        basis /= basis(node)
        series = [basis.integ()(1)] + [
            number / math.factorial(2 * k) * np.diff(basis.deriv(2 * k - 1)([0, 1]))[0]
            for k, number in enumerate(_BERNOULLI, 1)
        ]
        rule.append((float(node), [round(float(term), 12) for term in reversed(series)]))
    return rule


def _rule(span: Expr, interp: str) -> list[tuple[float, Expr | float]]:
    if interp != "mrst":
        return list(zip(((_NODES + 1) / 2).tolist(), (_WEIGHTS / 2).tolist(), strict=True))
    rule, per_square = [], 1 / at_least(span * span, 1)
    for node, (first, *rest) in _trapezoid_rule():
        weight: Expr | float = first
        for term in rest:
            weight = multiply_add(weight, per_square, term)
        rule.append((node, weight))
    return rule


def _integral(
    interval: Interval, span: Expr, fraction: Expr | float, interp: str, eos: str
) -> Expr:
    """∫ δ dP over `span` dbar below the interval's top, which is `fraction` of its curve."""
    total: Expr | float = 0.0
    for node, weight in _rule(span, interp):
        SA, CT = interval.water_at(fraction * node)
        p = multiply_add(span, node, interval.top)
        if eos == "75term":
            anomaly = eos_75term.standard_anomaly(SA, CT, p)
        else:
            anomaly = specvol_anom_standard(SA, CT, p, eos=eos)
        total = multiply_add(anomaly, weight * PA_PER_DBAR, total)
    return span * total


def _whole_integral(*ends: Expr, interp: str, eos: str) -> Expr:
    interval = Interval(*ends, interp=interp)
    return _integral(interval, interval.thickness, 1.0, interp, eos)


def _integral_to(p: Expr, *ends: Expr, interp: str, eos: str) -> Expr:
    """From the column's top. The last two of `ends` are that integral at the interval's ends."""
    interval, (above, below) = Interval(*ends, interp=interp), ends[-2:]
    rest = _integral(interval, p - interval.top, interval.fraction_at(p), interp, eos)
    # On a column's last sample, which ends an interval, both ways must give the same bits.
    return where(equal(p, interval.bottom), below, above + rest)


def _accumulate(pieces: Array, start: Array, count: Array) -> None:
    """Turn the integral below each sample into the integral above it, from its column's top."""
    for column in range(start.size):
        total, values = 0.0, pieces[start[column] : start[column] + count[column]]
        for j in range(values.size):
            values[j], total = total, total + values[j]


def _unpack(totals: Array, place: Array, reference: Array, out: Array) -> None:
    outer, levels, inner = out.shape
    for o in range(outer):
        if inner == 1:  # an inner loop of one turn costs more than its body
            for k in range(levels):
                out[o, k, 0] = reference[o, 0, 0] - totals[np.uint32(place[o, k, 0])]
            continue
        for k in range(levels):
            for i in range(inner):
                out[o, k, i] = reference[o, 0, i] - totals[np.uint32(place[o, k, i])]


def _shape(shapes: list[Shape], axis: int, **options: object) -> Shape:
    on_levels = len(shapes) > 6
    return shape_at_last(shapes, axis) if on_levels else np.broadcast_shapes(*shapes)


@array_kernel(buffers=PACKING_BUFFERS + 4, shape=_shape)
def dynamic_height(
    workspace: Workspace,
    SA: View,
    CT: View,
    p: View,
    p_ref: Operand,
    reach: Operand,
    floor: Operand,
    levels: Operand | None = None,
    *,
    interp: str,
    eos: str,
) -> tuple[View]:
    """Ψ in m²/s² at the samples, or at the pressures `levels`.

    An infinite p_ref is the bottom: the pressure `floor`, or if that is NaN, the last sample.
    """
    others = [p_ref, reach, floor, *([] if levels is None else [levels])]
    packed = pack(workspace, p, SA, CT, others, CURVE_ROWS[interp] + 1)
    fit(packed, interp)
    *curves, totals = packed.rows.rows()
    ends = [row.cut(0, *span) for row in curves for span in ((0, -1), (1, None))]
    packed.along(_whole_integral, ends, totals.cut(0, 0, -1), interp=interp, eos=eos)
    columns = (one.reshape(one.size) for one in (packed.start, packed.sizes))
    workspace.loop(_accumulate, totals, *columns)

    def integral_to(pressures: Operand) -> View:
        found = intervals_at(packed, pressures, reach, floor, CURVE_ROWS[interp])
        result = workspace.empty(found[0].shape)
        workspace.evaluate(_integral_to, found, result, interp=interp, eos=eos)
        return result

    reference = integral_to(p_ref)
    if levels is not None:
        at_levels = integral_to(levels)
        workspace.evaluate(
            minus, [reference, at_levels], height := workspace.result(0, at_levels.shape)
        )
        return (height,)
    height, axis = workspace.packed_result(0, packed.shape), workspace.vertical
    workspace.loop(_unpack, totals, packed.place, as_cube(reference, axis), as_cube(height, axis))
    return (height,)


def where_valid(x: Expr, *others: Expr) -> Expr:
    """x, with NaN wherever one of the others has it."""
    for other in others:
        x = x + 0 * other
    return x


def spread(x: Expr, *others: Expr) -> Expr:
    """x, broadcast against the others."""
    return x


def steric_height(height: Expr, reference_height: Expr) -> Expr:
    return (height - reference_height) / MEAN_GRAVITY
