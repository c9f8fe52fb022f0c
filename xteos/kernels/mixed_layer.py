"""The depth of the mixed layer."""

import numpy as np

from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace
from xteos.kernels import properties
from xteos.kernels.packing import (
    PACKING_BUFFERS,
    interval_at,
    map_shape,
    pack,
)


def _crossings(
    P: Array,
    sigma: Array,
    start: Array,
    count: Array,
    p_ref: Array,
    threshold: Array,
    reach: float,
    to_bottom: int,
    out: Array,
) -> None:
    for column in range(out.size):
        top, out[column] = p_ref[column], np.nan
        j = interval_at(P, start[column], count[column], top, reach)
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
    SA: View,
    CT: View,
    p: View,
    p_ref: Operand,
    reach: float,
    threshold: Operand,
    *,
    to_bottom: bool,
    eos: str,
) -> tuple[View]:
    """The pressure below p_ref at which σ₀, linear between samples, has risen by `threshold`."""
    packed = pack(workspace, p, SA, CT, [p_ref, threshold], rows=4)
    P, S, T, sigma = packed.rows.rows()
    packed.along(properties.sigma, [S, T], sigma, p_ref=0.0, eos=eos)
    base = workspace.empty(resized(packed.shape, workspace.vertical, 1))
    columns = (packed.start, packed.sizes, packed.by_column(p_ref), packed.by_column(threshold))
    flat = [one.reshape(one.size) for one in (*columns, base)]
    workspace.loop(_crossings, P, sigma, *flat[:4], reach, to_bottom, flat[4])
    return (base,)
