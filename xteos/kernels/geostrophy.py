"""Horizontal gradients on the sphere, and the geostrophic balance."""

import math

from xteos.engine.expression import Expr, atan2, floor, is_number, report, sqrt, where
from xteos.kernels.constants import EARTH_RADIUS, EARTH_ROTATION
from xteos.kernels.height import cosine, grav, sine, surface_gravity
from xteos.kernels.properties import alpha, beta

_METRES_PER_DEGREE = EARTH_RADIUS * math.pi / 180
CLOSEST = 1000.0  # m: the least Rossby radius, as on a polar shelf
_TWIN = 0.01  # a point this near, as a share of a step, is the same point
_GAP = 2.5  # a step this many times the one beside it crosses a gap


def _eastward(lon0: Expr, lon1: Expr) -> Expr:
    """lon1 − lon0 the short way round, in degrees."""
    change = lon1 - lon0
    return change - 360 * floor(change / 360 + 0.5)


def _per_coriolis(lat: Expr, equator: Expr) -> Expr:
    per_f = 1 / (2 * EARTH_ROTATION * sine(lat))
    return where((abs(lat) >= equator) & (abs(per_f) < math.inf), per_f, math.nan)


def midway(lon0: Expr, lon1: Expr, lat0: Expr, lat1: Expr) -> tuple[Expr, Expr]:
    return lon0 + _eastward(lon0, lon1) / 2, (lat0 + lat1) / 2


def across_section(
    value0: Expr, value1: Expr, lon0: Expr, lon1: Expr, lat0: Expr, lat1: Expr, equator: Expr
) -> tuple[Expr, Expr]:
    """(1/f) ∂value/∂s between two stations: for a streamfunction, the flow to the left of s.

    It also reports any pair that is closer than CLOSEST.
    """
    north, east = sine((lat1 - lat0) / 2), sine(_eastward(lon0, lon1) / 2)
    haversine = north * north + cosine(lat0) * cosine(lat1) * east * east
    distance = 2 * EARTH_RADIUS * atan2(sqrt(haversine), sqrt(1 - haversine))
    gradient = where(distance > 0, (value1 - value0) / distance, math.nan)
    velocity = gradient * _per_coriolis((lat0 + lat1) / 2, equator)
    return velocity, report(is_number(velocity) & (distance < CLOSEST))


def _step(lon0: Expr, lat0: Expr, lon1: Expr, lat1: Expr) -> tuple[Expr, Expr]:
    """Eastward and northward, in degrees of latitude."""
    return _eastward(lon0, lon1) * cosine((lat0 + lat1) / 2), lat1 - lat0


def _length(east: Expr, north: Expr) -> Expr:
    return sqrt(east * east + north * north)


def nearest_other(lon: Expr, lat: Expr, *onward: Expr) -> tuple[Expr, Expr, Expr]:
    """How many places on the next point lies, and its position, given the next three positions.

    Grids repeat one or two columns at their seam. The neighbour is then the one after the twin.
    """
    first, second = (_length(*_step(lon, lat, *onward[i : i + 2])) for i in (0, 2))
    places = where(first < _TWIN * second, 2, where(second < _TWIN * first, 3, 1))
    return places, nth(places, *onward[0::2]), nth(places, *onward[1::2])


def nth(places: Expr, first: Expr, second: Expr, third: Expr) -> Expr:
    return where(places < 2, first, where(places < 3, second, third))


def steps(
    lon: Expr, lat: Expr, lon0: Expr, lat0: Expr, lon1: Expr, lat1: Expr, end: Expr
) -> tuple[Expr, ...]:
    """The changes in longitude and latitude from the point before, and to the point after.

    They are NaN across an edge. `end` is −1 at the axis's start, 1 at its end and 0 between.
    """
    back, forward = _step(lon0, lat0, lon, lat), _step(lon, lat, lon1, lat1)
    behind, ahead = _length(*back), _length(*forward)
    turns = back[0] * forward[0] + back[1] * forward[1] < 0
    gap_behind = (behind > _GAP * ahead) | (turns & (behind > 1.1 * ahead))
    gap_ahead = (ahead > _GAP * behind) | (turns & (ahead > 1.1 * behind))
    # The neighbour across the end of an axis counts if the step to it is like the step inwards.
    periodic = _length(forward[0] - back[0], forward[1] - back[1]) < 0.25 * (behind + ahead)
    before = where(gap_behind, math.nan, where((end > -1) | periodic | gap_ahead, 0, math.nan))
    after = where(gap_ahead, math.nan, where((end < 1) | periodic | gap_behind, 0, math.nan))
    return (
        *(before + change for change in (_eastward(lon0, lon), lat - lat0)),
        *(after + change for change in (_eastward(lon, lon1), lat1 - lat)),
    )


def _differences(value: Expr, value0: Expr, value1: Expr, *steps: Expr) -> tuple[Expr, Expr, Expr]:
    """The changes in value, longitude and latitude along one axis of a grid.

    They are centred where both neighbours have a value, and one-sided at a coast or an edge.
    """
    back, forward = steps[:2], steps[2:]
    before = is_number(value0 + back[0] + back[1])
    after = is_number(value1 + forward[0] + forward[1])
    d_lon, d_lat = (
        where(before, a, 0) + where(after, b, 0) for a, b in zip(back, forward, strict=True)
    )
    return where(after, value1, value) - where(before, value0, value) + 0 * value, d_lon, d_lat


def on_grid(value: Expr, lat: Expr, equator: Expr, *neighbours: Expr) -> tuple[Expr, Expr]:
    """(−∂value/∂y, ∂value/∂x) / f on a grid, curvilinear too: for a streamfunction, (u, v)."""
    value_i, lon_i, lat_i = _differences(value, *neighbours[:6])
    value_j, lon_j, lat_j = _differences(value, *neighbours[6:])
    jacobian = lon_i * lat_j - lon_j * lat_i
    factor = _per_coriolis(lat, equator) / (jacobian * _METRES_PER_DEGREE)
    factor = where((abs(jacobian) > 0) & (abs(lat) < 90), factor, math.nan)
    return (
        (value_i * lon_j - value_j * lon_i) * factor,
        (value_i * lat_j - value_j * lat_i) * factor / cosine(lat),
    )


def thermal_wind(
    SA: Expr, CT: Expr, p: Expr, lat: Expr, of_SA: Expr, of_CT: Expr, *, eos: str
) -> Expr:
    """The shear g (α of_CT − β of_SA), from a component of k × ∇CT / f and of k × ∇SA / f."""
    g = grav(surface_gravity(lat), p)
    return g * (alpha(SA, CT, p, eos=eos) * of_CT - beta(SA, CT, p, eos=eos) * of_SA)


def coriolis(lat: Expr) -> Expr:
    return 2 * EARTH_ROTATION * sine(lat)
