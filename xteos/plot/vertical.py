"""Profiles and sections, against pressure."""

import textwrap
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import gsw
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.patheffects import withStroke

from xteos import calls
from xteos.engine.layout import Array
from xteos.errors import TeosError
from xteos.grid.grid import Grid
from xteos.grid.measures import in_one_piece
from xteos.inputs.finder import Finder
from xteos.inputs.units import direction
from xteos.inputs.variables import units_of
from xteos.plan.request import COMMON
from xteos.plot.fields import Fields, as_dates, axes, bulk, colouring, colours, label

_MOST_LINES, _MOST_NAMED_LINES = 5000, 8
# Of results that are not on the samples.
_OWN_PRESSURES = ("p_mid", "pressure_mid", "p_level", "p_layer")


class _Columns:
    """A field and its pressure, as (level, column) once the caller has checked their size."""

    def __init__(self, ds: xr.Dataset, field: Any, keywords: Mapping[str, Any]) -> None:
        self.fields = Fields(ds, keywords, field)
        self.finder = Finder(ds, keywords)
        self.field = self.fields.get(field)
        dim = Grid(self.finder, keywords.get("dim")).column.dim
        dims = [d for d in (dim, f"{dim}_mid", "p_level") if d in self.field.dims]
        if not dims:
            raise TeosError(
                f"{self.field.name!r} does not vary along the vertical dimension {dim!r}."
            )
        self.dim = dims[0]
        own = [
            name
            for name in _OWN_PRESSURES
            if name in self.field.coords and self.dim in self.field[name].dims
        ]
        self.p = (self.field[own[0]] if own else self.fields.quantity("p")).variable
        sizes = {**self.field.sizes, **self.p.sizes}
        self.others = {d: size for d, size in sizes.items() if d != self.dim and size != 1}
        self.sizes = {self.dim: sizes[self.dim]} | {
            d: size for d, size in sizes.items() if d != self.dim
        }

    def sorted(self) -> tuple[Array, Array]:
        """Values and pressures, with each column's valid samples first, from the top."""
        values, p = (
            v.to_base_variable()
            .set_dims(self.sizes)
            .values.astype(float)
            .reshape(self.sizes[self.dim], -1)
            for v in (self.field.variable, self.p)
        )
        p = np.where(np.isfinite(values), p, np.nan)
        if np.isnan(p).all():
            raise TeosError(
                f"{self.field.name!r} has no valid sample here, so there is nothing to plot."
            )
        order = np.argsort(p, axis=0)
        p = np.take_along_axis(p, order, 0)
        return np.where(np.isnan(p), np.nan, np.take_along_axis(values, order, 0)), p


def _pressure_downwards(ax: Axes) -> None:
    ax.set_ylabel("Sea pressure [dbar]")
    ax.yaxis.set_inverted(True)


def draw_profile(ds: xr.Dataset, field: Any, ax: Axes | None, keywords: Mapping[str, Any]) -> Axes:
    columns = _Columns(ds, field, keywords)
    count = int(np.prod(list(columns.others.values())))
    if count > _MOST_LINES:
        raise TeosError(
            f"That would be {count} lines. Select fewer columns along {tuple(columns.others)} "
            "first."
        )
    values, p = columns.sorted()
    ax = axes(ax, (4.6, 5.6))
    look: dict[str, Any] = {}
    if count > _MOST_NAMED_LINES:
        look = {
            "color": colours(columns.field)(0.45),
            "linewidth": 0.6,
            "alpha": max(0.1, min(0.8, 20 / count)),
        }
    lines = ax.plot(values, p, **look | columns.fields.style)
    if (
        1 < count <= _MOST_NAMED_LINES
        and len(columns.others) == 1
        and "label" not in columns.fields.style
    ):
        (dim,) = columns.others
        names = columns.field[dim].values if dim in columns.field.dims else range(count)
        ax.legend(
            lines,
            [
                f"{name:g}" if isinstance(name, float | np.floating) else str(name)[:16]
                for name in names
            ],
            title=str(dim),
            fontsize=8,
        )
    if span := bulk(values, columns.fields.robust, tail=1.0):
        margin = 0.15 * (span[1] - span[0])
        ax.set_xlim(span[0] - margin, span[1] + margin)
    ax.set_xlabel(textwrap.fill(label(columns.field), 28))  # profiles are narrow
    ax.ticklabel_format(axis="x", scilimits=(-3, 5), useOffset=False)
    ticks = ax.xaxis.get_major_formatter()
    ticks.format_ticks(list(ax.get_xticks()))
    if ticks.get_offset():
        ax.xaxis.labelpad = 14  # below the power of ten
    _pressure_downwards(ax)
    return ax


def draw_section(
    ds: xr.Dataset,
    field: Any,
    x: Hashable | None,
    ax: Axes | None,
    keywords: Mapping[str, Any],
    isopycnals: Sequence[float],
    mixed_layer: bool | str,
) -> Axes:
    columns = _Columns(ds, field, keywords)
    if len(columns.others) != 1:
        raise TeosError(
            f"A section needs one dimension beside the vertical, but {columns.field.name!r} has "
            f"{tuple(columns.others)}. Select with .isel() or .sel(), or use plot.profile()."
        )
    (along,) = columns.others
    position = _abscissa(columns, along, x)
    places = (
        date2num(position.values) if position.dtype.kind == "M" else position.values.astype(float)
    )
    if (
        direction(units_of(position.variable)) == "lon"
        or position.attrs.get("standard_name") == "longitude"
    ):
        places = in_one_piece(places)
    values, p = columns.sorted()
    order = np.argsort(places, kind="stable")[: np.isfinite(places).sum()]
    order = order[_without_repeats(places[order], np.fmax.reduce(p[:, order], axis=0))]
    values, p, places = values[:, order], p[:, order], places[order]

    # Each station is a strip of its own, since its pressures need not be its neighbours'.
    sides, middles = np.repeat(_edges(places[:, None])[:, 0], 2)[1:-1], np.repeat(places, 2)
    if reach := 3 * _usual_step(places):  # a long gap stays one
        sides = np.clip(sides, middles - reach, middles + reach)
    strips = np.full((len(values), sides.size - 1), np.nan)
    strips[:, ::2] = values
    tops = np.repeat(np.nan_to_num(np.maximum(_edges(p), 0), nan=np.nanmin(p)), 2, axis=1)
    ax, (style, ends) = axes(ax, (8.4, 4.4)), colouring(columns.field, values, columns.fields)
    corners = np.broadcast_to(sides, tops.shape), tops
    style.setdefault("rasterized", True)
    mesh = ax.pcolormesh(*corners, strips, **style)
    ax.figure.colorbar(mesh, ax=ax, label=label(columns.field), extend=ends)
    if position.dtype.kind == "M":
        as_dates(ax.xaxis)
    ax.set(xlabel=label(position), facecolor="0.7")
    _pressure_downwards(ax)

    def on_stations(pressure: xr.DataArray) -> Array:
        line = pressure.squeeze(drop=True).variable.set_dims({along: columns.others[along]})
        return np.asarray(line.values[order])

    common = {k: v for k, v in columns.fields.keywords.items() if k in COMMON}
    if len(isopycnals):
        wanted = {"what": "sigma0", "values": list(isopycnals), "fields": ["p"]}
        for line in (
            calls.compute(ds, "interp_to", common | wanted)["p"].compute().transpose("sigma0", ...)
        ):
            _labelled_line(ax, places, on_stations(line), f"{float(line['sigma0']):g}")
    if mixed_layer:
        method = {} if mixed_layer is True else {"method": mixed_layer}
        depth = calls.compute(ds, "mixed_layer_depth", common | method)
        base = calls.compute(
            ds, "interp_to", common | {"what": "depth", "values": depth, "fields": ["p"]}
        )["p"]
        ax.plot(
            places,
            on_stations(base),
            color="white",
            linewidth=1.6,
            label="mixed layer",
            path_effects=[withStroke(linewidth=3, foreground="black")],
        )
        ax.legend(loc="lower right", fontsize=8)
    return ax


def _usual_step(places: Array) -> float:
    return float(np.percentile(np.diff(places), 75)) if places.size > 1 else 0.0


def _without_repeats(places: Array, deepest: Array) -> Array:
    """Of the casts at one station, the deepest. Each of the others would be a stripe."""
    station = np.cumsum([0, *(np.diff(places) > 0.03 * _usual_step(places))])[: places.size]
    depth = np.nan_to_num(deepest, nan=-1.0)
    most = np.full(places.size, -1.0)
    np.maximum.at(most, station, depth)
    return np.asarray(depth >= np.minimum(0.9 * most[station], most[station]))


def _labelled_line(ax: Axes, places: Array, p: Array, text: str) -> None:
    ax.plot(places, p, color="black", linewidth=0.7)
    if (known := np.flatnonzero(np.isfinite(p))).size:
        middle, box = known[known.size // 2], {"facecolor": "white", "linewidth": 0, "pad": 1}
        ax.text(
            places[middle],
            p[middle],
            text,
            fontsize=7,
            ha="center",
            va="center",
            bbox=box,
            clip_on=True,
        )


def _edges(centres: Array) -> Array:
    """Along the first axis: midway between the centres, half a step beyond the ends, then level."""
    steps = np.diff(centres, axis=0)
    gap = np.full_like(centres[:1], np.nan)
    above, below = np.concatenate([gap, steps]), np.concatenate([steps, gap])
    above, below = (
        np.nan_to_num(np.where(np.isnan(a), b, a), nan=1.0)
        for a, b in ((above, below), (below, above))
    )
    return np.fmax.accumulate(
        np.concatenate([centres[:1] - above[:1] / 2, centres + below / 2]), axis=0
    )


def _abscissa(columns: _Columns, along: Hashable, x: Hashable | None) -> xr.DataArray:
    field, finder = columns.field, columns.finder
    if x not in (None, "distance"):
        position = (field[x] if x in field.coords else columns.fields.get(x)).squeeze()
        if position.dims != (along,):
            raise TeosError(
                f"x={x!r} must vary along {along!r} alone, but it is on {position.dims}."
            )
        return position
    if (
        x is None
        and along in field.xindexes
        and (
            field[along].dtype.kind == "M"
            or (field[along].dtype.kind == "f" and "units" in field[along].attrs)
        )
    ):
        return field[along]
    if "lon_mid" in field.coords:
        place = [field["lon_mid"].variable, field["lat_mid"].variable]
    else:
        place = [
            finder.source(group).stored.values for group in ("lon", "lat") if finder.has(group)
        ]
    if len(place) == 2 and {d for v in place for d in v.squeeze().dims} == {along}:
        lon, lat = (
            v.squeeze()
            .to_base_variable()
            .set_dims({along: columns.others[along]})
            .values.astype(float)
            for v in place
        )
        known, distance = np.isfinite(lon + lat), np.full(lon.shape, np.nan)
        if known.sum() > 1:
            distance[known] = np.cumsum([0, *gsw.distance(lon[known], lat[known])]) / 1000
        if np.nanmax(distance, initial=0) > 0:
            return xr.DataArray(
                distance, attrs={"long_name": "distance along the section", "units": "km"}
            )
    if x == "distance":
        raise TeosError(
            f"The position does not vary along {along!r} alone, so there is no distance. Pass "
            "another x=."
        )
    return xr.DataArray(np.arange(columns.others[along]), name=along)
