"""Dynamic height anomaly: Ψ(p) = −∫ δ dP from p_ref to p."""

import gsw
import numpy as np

from xteos.engine.expression import Expr, multiply_add
from xteos.engine.layout import Array, Shape
from xteos.engine.loop import Workspace, evaluate
from xteos.engine.program import array_kernel
from xteos.kernels import eos_75term
from xteos.kernels.constants import MEAN_GRAVITY, PA_PER_DBAR
from xteos.kernels.interpolation import CURVE_BUFFERS, Interval, fit
from xteos.kernels.packing import Packed, compiled, interval_at, pack, shape_at_last
from xteos.kernels.properties import specvol_anom_standard

# On real profiles four Gauss points an interval come within 1e-5 m²/s²; three do not.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_FEWEST_FOR_MRST = 4


def _integral(interval: Interval, span: Expr, fraction: Expr | float, eos: str) -> Expr:
    """∫ δ dP over `span` dbar below the interval's top, which is `fraction` of its curve."""
    total: Expr | float = 0.0
    for node, weight in zip(((_NODES + 1) / 2).tolist(), (_WEIGHTS / 2).tolist(), strict=True):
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
    return _integral(interval, interval.thickness, 1.0, eos)


def _integral_to(p: Expr, *ends: Expr, interp: str, eos: str) -> Expr:
    interval = Interval(*ends, interp=interp)
    return _integral(interval, p - interval.top, interval.fraction_at(p), eos)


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


class _Integral:
    """∫ δ dP from the top sample of each column."""

    def __init__(
        self, workspace: Workspace, packed: Packed, reach: float, interp: str, eos: str
    ) -> None:
        self.packed, self.reach, self.options = packed, reach, {"interp": interp, "eos": eos}
        self.curves = fit(workspace, packed, interp)
        self.at_samples = workspace.empty("integrals", (packed.p.size - 1,))
        evaluate(_whole_integral, self.curves.intervals(), self.at_samples, **self.options)
        accumulate = compiled(_accumulate, "void(f8[::1], i4[::1], i4[::1])")
        accumulate(self.at_samples, packed.start.ravel(), packed.sizes.ravel())

    def at(self, pressures: Array) -> Array:
        index = interval_at(self.packed, pressures, self.reach)
        rest = np.empty(pressures.shape)
        evaluate(_integral_to, [pressures, *self.curves.intervals_at(index)], rest, **self.options)
        # On a column's last sample, which ends an interval, both ways must give the same bits.
        on_sample = pressures == self.packed.p[index + 1]
        return np.where(on_sample, self.at_samples[index + 1], self.at_samples[index] + rest)


class _MrstIntegral(_Integral):
    """The same by gsw's MRST-PCHIP, one column at a time. The extension stays outside the curve."""

    def __init__(
        self, workspace: Workspace, packed: Packed, reach: float, reference: Array
    ) -> None:
        super().__init__(workspace, packed, reach, "pchip", "75term")
        for o, i in np.argwhere(packed.sizes >= _FEWEST_FOR_MRST):
            column = self._column(o, i)
            p = packed.p[column]
            # gsw's 1-dbar grid depends a little on the reference pressure, so use the real one.
            height = self._height(column, np.clip(np.nan_to_num(reference[o, 0, i]), p[0], p[-1]))
            self.at_samples[column] = height[0] - height

    def _column(self, o: int, i: int) -> slice:
        return slice(self.packed.start[o, i], self.packed.start[o, i] + self.packed.sizes[o, i])

    def _height(self, column: slice, p_ref: float) -> Array:
        SA, CT, p = self.packed.SA[column], self.packed.CT[column], self.packed.p[column]
        return np.asarray(gsw.geo_strf_dyn_height(SA, CT, p, p_ref, interp_method="mrst"))

    def at(self, pressures: Array) -> Array:
        values = super().at(pressures)
        for o, k, i in np.argwhere(
            np.isfinite(values) & (self.packed.sizes[:, None] >= _FEWEST_FOR_MRST)
        ):
            column = self._column(o, i)
            if (
                pressures[o, k, i] > self.packed.p[column][0]
                and pressures[o, k, i] not in self.packed.p[column]
            ):
                values[o, k, i] = self._height(column, pressures[o, k, i])[0]
        return values


def _shape(shapes: list[Shape], axis: int, **options: object) -> Shape:
    on_levels = len(shapes) > 5
    return shape_at_last(shapes, axis) if on_levels else np.broadcast_shapes(*shapes)


@array_kernel(buffers=CURVE_BUFFERS + 2, shape=_shape)
def dynamic_height(
    workspace: Workspace,
    SA: Array,
    CT: Array,
    p: Array,
    p_ref: Array | float,
    reach: float,
    levels: Array | float | None = None,
    *,
    interp: str,
    eos: str,
) -> tuple[Array]:
    """Ψ in m²/s² at the samples, or at the pressures `levels`. An infinite p_ref is the bottom."""
    shapes = [a.shape for a in (p_ref, levels, SA, CT, p) if isinstance(a, np.ndarray)]
    packed = pack(workspace, SA, CT, p, shape_at_last(shapes, workspace.vertical))
    bottom = packed.p[packed.start + packed.sizes - 1][:, None]
    p_ref = packed.by_column(p_ref)
    p_ref = np.where(p_ref == np.inf, bottom, p_ref)
    if interp == "mrst":
        integral: _Integral = _MrstIntegral(workspace, packed, reach, p_ref)
    else:
        integral = _Integral(workspace, packed, reach, interp, eos)
    reference = integral.at(p_ref)
    if levels is not None:
        return (packed.restored(reference - integral.at(packed.by_column(levels))),)
    height = workspace.result(0, packed.shape)
    if not height.flags.c_contiguous:
        height = workspace.empty("height", packed.shape)
    unpack = compiled(_unpack, "void(f8[::1], i4[:,:,::1], f8[:,:,::1], f8[:,:,::1])")
    unpack(integral.at_samples, packed.place, reference, height.reshape(packed.place.shape))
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
