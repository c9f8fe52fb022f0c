"""The polynomial approximation of neutral density by Sérazin (2011)."""

import math

from xteos.engine.expression import Expr, Number, at_least, at_most, exp, floor, report, tanh, where
from xteos.kernels.constants import read_rows
from xteos.kernels.eos_models import part_of
from xteos.kernels.height import sine

_NORTHERN_LIMIT = 66.0
FITTED_SP, FITTED_PT = (30.0, 38.0), (-3.0, 32.0)  # the open ocean


def _is_inside(basin: str, lon: Expr, lat: Expr) -> Number:
    """1 or 0, by whether a line eastwards crosses the basin's outline an odd number of times."""
    rows = read_rows("models/gamma_gp_basins")
    corners = [(float(x), float(y)) for name, x, y in rows if name == basin]
    inside: Number = 0.0
    for (x0, y0), (x1, y1) in zip(corners, [*corners[1:], corners[0]], strict=True):
        if y0 != y1:
            is_level = (lat >= min(y0, y1)) & (lat < max(y0, y1))
            crosses = is_level & (lon < x0 + (lat - y0) * ((x1 - x0) / (y1 - y0)))
            inside = where(crosses, 1 - inside, inside)
    return inside


def _southern_share(lat: Expr, start: float) -> Expr:
    """1 south of `start`, falling as a cosine to 0 over 20°."""
    return 0.5 - 0.5 * sine(9 * at_most(at_least(lat - start, 0), 20) - 90)


def basin_weights(lon: Expr, lat: Expr) -> tuple[Expr, ...]:
    """Of the Southern, Pacific, Indian, South Atlantic and North Atlantic polynomials."""
    lon = lon - 360 * floor(lon / 360)
    southern = where(lat <= _NORTHERN_LIMIT, _southern_share(lat, -40) + 0 * lon, math.nan)
    pacific = (1 - southern) * _is_inside("pacific", lon, lat)
    indian = (1 - southern - pacific) * _is_inside("indian", lon, lat)
    atlantic, south = 1 - southern - pacific - indian, _southern_share(lat, -10)
    return southern, pacific, indian, atlantic * south, atlantic * (1 - south)


def gamma_GP(SP: Expr, pt: Expr, p: Expr, *weights: Expr) -> Expr:
    def fit(part: str) -> Expr:
        return part_of("gamma_gp_serazin11", part, SP / 42, pt / 40, 0.0)

    antarctic = fit("antarctic") * exp(-p / 700) * (0.5 - 0.5 * tanh((pt - 2.5) / 0.65))
    total = weights[0] * (fit("southern") + antarctic)
    basins = ("pacific", "indian", "south_atlantic", "north_atlantic")
    for weight, basin in zip(weights[1:], basins, strict=True):
        total = total + weight * fit(basin)
    return 20 * total - 20


def if_fitted(gamma: Expr, SP: Expr, pt: Expr) -> tuple[Expr, Expr]:
    """γ, and a report of any in water that lies outside the fit."""
    (fresh, salty), (cold, warm) = FITTED_SP, FITTED_PT
    is_outside = (fresh > SP) | (salty < SP) | (pt < cold) | (pt > warm)
    return gamma, report(is_outside & (abs(gamma) < math.inf))
