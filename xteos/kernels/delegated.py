"""gsw's functions as steps of a program, and the funnel, which needs gsw's freezing point."""

import math

import gsw
import numpy as np

from xteos.engine.expression import Expr, at_least, at_most, where
from xteos.engine.layout import Array, View
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace, shape_of


@array_kernel(buffers=2)  # it has more, but small tiles would cost more calls
def call_gsw(
    workspace: Workspace, *fields: Operand, function: str, results: int = 1, **orders: int
) -> tuple[View, ...]:
    """`orders` are those of a derivative of the Gibbs function, which come first."""

    def call(*arrays: Array) -> tuple[Array, ...]:
        with np.errstate(all="ignore"):
            values = getattr(gsw, function)(*orders.values(), *arrays)
        return values if isinstance(values, tuple) else (values,)

    return workspace.in_python(call, fields, results)


def _within_funnel(SA: Expr, CT: Expr, p: Expr, freezing: Expr) -> Expr:
    """Between 500 and 6500 dbar the limits close in linearly, to SA ≥ 30 g/kg and CT ≤ 10 °C."""
    descent = at_most(at_least(p, 500), 6500) - 500
    warmest = where(p < 500, math.inf, 30 - descent / 300)
    inside = (descent / 200 <= SA) & (SA <= 42) & (freezing <= CT) & (warmest >= CT) & (p <= 8000)
    return where(inside, 1, 0)


def _shallow(p: Expr) -> Expr:
    return at_most(p, 500)


@array_kernel(buffers=3)
def infunnel(workspace: Workspace, SA: View, CT: View, p: View) -> tuple[View]:
    workspace.evaluate(_shallow, [p], shallow := workspace.empty(p.shape))
    (freezing,) = call_gsw(workspace, SA, shallow, 0.0, function="CT_freezing")
    inside = workspace.result(0, np.broadcast_shapes(*map(shape_of, (SA, CT, p))))
    workspace.evaluate(_within_funnel, [SA, CT, p, freezing], inside)
    return (inside,)
