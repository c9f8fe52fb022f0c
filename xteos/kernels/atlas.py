"""The Absolute Salinity Anomaly Ratio, interpolated in a table that is sampled from gsw.

Within a 4° cell and between two of the atlas's pressures, gsw's ratio is trilinear. Eight samples
therefore give it exactly. Each cell is then checked against gsw at other points, and gsw itself
serves any that fails. So a release with another atlas makes this slower, never wrong. It also
serves the cells in Central America that are crossed by the barrier between the two oceans.
"""

import ctypes
import math
import sys
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import gsw
import numpy as np

from xteos.engine.expression import (
    Expr,
    as_expr,
    at_most,
    call_where,
    floor,
    multiply_add,
    table_row,
    where,
)
from xteos.engine.layout import Array, aligned
from xteos.engine.program import Resource, name_of
from xteos.kernels.height import MIDDLE_GRAVITY, p_from_z

# fmt: off
_LEVELS = np.array([
    0, 10, 20, 30, 40, 50, 76, 101, 126, 151, 176, 202, 252, 303, 353, 404, 505, 606, 707, 808, 909,
    1010, 1111, 1213, 1314, 1416, 1517, 1771, 2025, 2279, 2534, 2789, 3045, 3300, 3556, 3812, 4069,
    4325, 4583, 4840, 5098, 5355, 5614, 5872, 6131,
], float)
# fmt: on
_DEEPEST = int(_LEVELS[-1])
# Layer k lies below level k. The last has no bottom; the first also holds negative pressures.
_LAYERS = len(_LEVELS)
_THICKNESS = np.diff(_LEVELS, append=12000.0)
_BOTTOMS = np.append(_LEVELS[1:], np.inf)[:, None]
_LAYER_AT = np.searchsorted(_LEVELS, np.arange(_DEEPEST + 1), "right")[:, None] - 1.0

_SOUTH, _STEP, _COLUMNS, _ROWS = -86.0, 4.0, 90, 44
_CELLS = _COLUMNS * _ROWS
_A_LAYER = _CELLS + 2  # rows of the table
_NOWHERE = _CELLS  # the cell of a position that is NaN or off the atlas
_ASK_GSW = _CELLS + 1  # the cell of a position that the table cannot be trusted with
_PANAMA = (260.0, 292.0, 2.0, 22.0)  # west, east, south, north
_AROUND_BALTIC = (4.0, 48.0, 46.0, 74.0)
_TOLERANCE = 1e-13  # in the ratio; 4e-12 g/kg
_INVALID = 1e10  # gsw's C functions give more than this for NaN
_SPREAD = 0.003  # of a level's pressure about its middle, from the equator to the poles


class _Atlas:
    """For each layer and cell, the coefficients of 1, x, y, xy and of p times each."""

    def __init__(self) -> None:
        # A row is one cache line, and a model's level reads the rows in order.
        self.coefficients = aligned(_LAYERS * _A_LAYER * 64, 64).view(float).reshape(_LAYERS, -1, 8)
        self.coefficients[:, _NOWHERE] = np.nan
        self.coefficients[:, _ASK_GSW] = 2 * np.eye(8)[0]  # no true ratio is over 1
        self.serving = np.arange(_A_LAYER, dtype=float)  # the cell itself, or _ASK_GSW
        self.is_sampled = False

    def sample(self) -> None:
        for cells in np.array_split(np.arange(_CELLS), 30):
            rows = self._sampled(cells)
            self.coefficients[:, cells] = rows.swapaxes(0, 1)
            self._check(cells, rows, [(0.03, 0.96, 0.37), (0.98, 0.05, 0.81)])
        # The barrier may cut off no more than a corner, so these cells are probed all round.
        side = np.linspace(1e-9, 1 - 1e-9, 5)
        rim = [(x, y, 0.5) for x in side for y in side if {x, y} & {side[0], side[-1]}]
        cells = np.flatnonzero(_is_within(*_corners(np.arange(_CELLS)), *_PANAMA))
        self._check(cells, self.coefficients[:, cells].swapaxes(0, 1), rim)
        self.saar = _c_function("gsw_saar", gsw.SAAR, (1500.0, 275.0, 12.0))
        self.baltic = _c_function("gsw_sa_from_sp_baltic", gsw.SA_from_SP_Baltic, (0.0, 20.0, 59.0))
        self.is_sampled = True

    def _sampled(self, cells: Array) -> Array:
        """The coefficients, by cell and layer."""
        west, south = (corner[:, None] for corner in _corners(cells))

        def ratio(x: float, y: float, p: Array) -> Array:
            return np.asarray(gsw.SAAR(p, west + _STEP * x, south + _STEP * y))

        def line(at_quarter: Array, at_three_quarters: Array) -> tuple[Array, Array]:
            slope = 2 * (at_three_quarters - at_quarter)
            return at_quarter - slope / 4, slope

        # The ratio is continuous in pressure, so neighbouring layers can share their samples.
        edges = np.append(_LEVELS, _LEVELS[-1] + _THICKNESS[-1])
        lower, upper = (line(ratio(0.25, y, edges), ratio(0.75, y, edges)) for y in (0.25, 0.75))
        (one, y), (x, xy) = line(lower[0], upper[0]), line(lower[1], upper[1])
        at_edges = np.stack([one, x, y, xy], axis=-1)
        by_p = np.diff(at_edges, axis=1) / _THICKNESS[:, None]
        at_zero = at_edges[:, :-1] - by_p * _LEVELS[:, None]
        return np.concatenate([at_zero, by_p], axis=-1)

    def _check(self, cells: Array, rows: Array, probes: list[tuple[float, float, float]]) -> None:
        """Each probe is a fraction of the way across a cell: east, north and down."""
        west, south = (corner[:, None] for corner in _corners(cells))
        for x, y, down in probes:
            p = _LEVELS + down * _THICKNESS
            line = (rows.reshape(-1, 4) @ [1, x, y, x * y]).reshape(-1, _LAYERS, 2)
            expected = gsw.SAAR(p, west + _STEP * x, south + _STEP * y)
            agrees = abs(line[..., 0] + line[..., 1] * p - expected) <= _TOLERANCE
            self.serving[cells[~agrees.all(axis=1)]] = _ASK_GSW


class _CFunction(NamedTuple):
    address: int
    owner: Any  # the code lives only as long as this does


def _c_function(symbol: str, function: Callable[..., Any], probe: tuple[float, ...]) -> _CFunction:
    """gsw's own machine code, which needs no GIL; or if that is hidden, a call back into Python."""
    kind = ctypes.CFUNCTYPE(*[ctypes.c_double] * 4)
    try:
        compiled = kind((symbol, ctypes.CDLL(sys.modules["gsw._gsw_ufuncs"].__file__)))
        if compiled(*probe) != function(*probe):
            raise AttributeError(symbol)
    except (AttributeError, KeyError, OSError):
        compiled = kind(lambda *numbers: float(function(*numbers)))
    return _CFunction(ctypes.cast(compiled, ctypes.c_void_p).value or 0, compiled)


_creating = threading.Lock()
_new_atlas = cache(_Atlas)


def _atlas() -> _Atlas:
    with _creating:
        atlas = _new_atlas()
        if not atlas.is_sampled:
            atlas.sample()
        return atlas


def _coefficients() -> Array:
    return _atlas().coefficients


def _serving() -> Array:
    return _atlas().serving


def _layer_at() -> Array:
    return _LAYER_AT


def _bottoms() -> Array:
    return _BOTTOMS


def _saar() -> int:
    return _atlas().saar.address


def _baltic() -> int:
    return _atlas().baltic.address


# The last inputs of `locate`, of `layer_of`, of `layers_around` and of `anomaly_ratio`.
FOR_PLACES = tuple(Resource(name_of(one)) for one in (_serving, _baltic))
LAYER_AT, BOTTOMS = (Resource(name_of(one)) for one in (_layer_at, _bottoms))
FOR_RATIOS = tuple(Resource(name_of(one)) for one in (_coefficients, _saar))


def _corners(cells: Array) -> tuple[Array, Array]:
    row, column = np.divmod(cells, _COLUMNS)
    return _STEP * column, _SOUTH + _STEP * row


def _is_within(lon: Any, lat: Any, west: float, east: float, south: float, north: float) -> Any:
    return (lon >= west) & (lon < east) & (lat >= south) & (lat < north)


def locate(lon: Expr, lat: Expr, serving: Expr, baltic: Expr) -> tuple[Expr, ...]:
    """All that depends on position alone: the cell, the fractions of it to the west and south, and
    whether the position is in the Baltic."""
    turned = lon - 360 * floor(lon / 360)
    east, north = turned / _STEP, (lat - _SOUTH) / _STEP
    column, row = floor(east), at_most(floor(north), _ROWS - 1)
    x, y = east - column, north - row
    # The ratio jumps at some edges. Just beside one, rounding decides the side: leave it to gsw.
    hair = 1e-9
    doubtful = (column < 0) | (column >= _COLUMNS) | (x > 1 - hair) | (y > 1 - hair)
    on_atlas = (lat >= _SOUTH) & (lat <= 90) & (abs(lon) < math.inf)
    (cell,) = table_row(serving, row * _COLUMNS + column, (_A_LAYER, 1))
    near_baltic = _is_within(turned, lat, *_AROUND_BALTIC)
    SA = call_where(near_baltic, baltic, 0 * lon, lon, lat, otherwise=math.nan, limit=_INVALID)
    return where(on_atlas, where(doubtful, _ASK_GSW, cell), _NOWHERE), x, y, where(SA >= 0, 1, 0)


def layer_of(p: Expr, layer_at: Expr) -> Expr:
    return table_row(layer_at, p, _LAYER_AT.shape)[0]


def layers_around(z: Expr, layer_at: Expr, bottoms: Expr) -> tuple[Expr, Expr]:
    """The upper of the two layers that one level can lie in, and the pressure between them."""
    upper = layer_of(p_from_z(z, as_expr(MIDDLE_GRAVITY)) * (1 - _SPREAD), layer_at)
    return upper, table_row(bottoms, upper, _BOTTOMS.shape)[0]


def layer_of_two(p: Expr, upper: Expr, between: Expr) -> Expr:
    return where(p >= between, upper + 1, upper)


def anomaly_ratio(
    p: Expr,
    layer: Expr,
    lon: Expr,
    lat: Expr,
    cell: Expr,
    x: Expr,
    y: Expr,
    table: Expr,
    saar: Expr,
) -> Expr:
    c = table_row(table, multiply_add(layer, _A_LAYER, cell), (_LAYERS * _A_LAYER, 8))
    one, by_x, by_y, by_xy = (multiply_add(c[i + 4], p, c[i]) for i in range(4))
    ratio = multiply_add(multiply_add(by_xy, x, by_y), y, multiply_add(by_x, x, one))
    return call_where(ratio > 1, saar, p, lon, lat, otherwise=ratio, limit=_INVALID)
