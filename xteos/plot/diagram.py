"""The SA–CT diagram."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import cmocean
import dask
import dask.array as da
import gsw
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator

from xteos import calls
from xteos.engine.layout import Array
from xteos.errors import MissingInputError, TeosError
from xteos.grid import measures
from xteos.grid.grid import Grid
from xteos.inputs.finder import Finder
from xteos.plan.planner import plan
from xteos.plan.request import COMMON
from xteos.plot.fields import FLATTENED, Fields, as_dates, axes, colouring, label, on_white
from xteos.records.state import FORMS

Range = tuple[float, float]
_MOST_POINTS, _BINS, _CHUNK_POINTS = 200_000, 150, 2**21
_FINE_BINS = 600


def draw(
    ds: xr.Dataset,
    color: Any,
    weights: Any,
    bins: int | None,
    ranges: Sequence[Range | None],
    p_ref: float,
    ax: Axes | None,
    keywords: Mapping[str, Any],
) -> Axes:
    finder = Finder(ds, keywords)
    data = max(finder.data_variables(), key=lambda variable: variable.size, default=None)
    if data is not None and data.chunks is None and data.size > _CHUNK_POINTS:
        cuts = da.core.normalize_chunks("auto", data.shape, _CHUNK_POINTS, "i1")
        ds = ds.chunk(dict(zip(data.dims, cuts, strict=True)))
    fields = Fields(ds, keywords, color, weights)
    water = calls.results(
        ds,
        calls.checked(["SA", "CT"], {k: v for k, v in fields.keywords.items() if k in COMMON}),
    )[0]
    SA, CT = xr.broadcast(water["SA"], water["CT"])
    colour = None if color is None else _on_samples(fields.get(color), SA)
    weight = of_cells = None
    if isinstance(weights, str) and weights == "volume" and weights not in ds.variables:
        of_cells = _cells(ds, fields)
        weight = _on_samples(calls.compute(ds, "volume", of_cells), SA).assign_attrs(
            long_name="volume"
        )
    elif weights is not None:
        weight = _on_samples(fields.get(weights), SA)

    limits = _limits([SA.where(CT.notnull()), CT.where(SA.notnull())], ranges)
    if None in ranges and (fields.robust or (weight is not None and fields.robust is None)):
        bulks = _bulk(_binned([SA, CT], None, weight, _FINE_BINS, limits)[0], limits, fields.robust)
        limits = [given or found for given, found in zip(ranges, bulks, strict=True)]
    if ranges[1] is None:
        limits[1] = _down_to_freezing(limits[0], limits[1], p_ref)
    ax, ends = axes(ax, (6.4, 5.2)), "neither"
    shown = colour if colour is not None else weight
    if bins or weight is not None or SA.chunks is not None or SA.size > _MOST_POINTS:
        if of_cells is not None and colour is None:
            sums = [_census(ds, of_cells, bins or _BINS, limits)] * 2
        else:
            sums = _binned([SA, CT], colour, weight, bins or _BINS, limits)
        image, ends = _image(ax, sums, colour, limits, fields)
    else:
        look: dict[str, Any] = {"color": "#20639b", **fields.style}
        if colour is not None:
            look, ends = _colouring(colour, colour.values, fields)
            look["c"] = colour.values.ravel()
        size = float(np.clip(8000 / max(SA.size, 1), 3, 22))
        points = ax.scatter(
            SA.values.ravel(),
            CT.values.ravel(),
            **{"s": size, "linewidths": 0, "zorder": 2, **look},
        )
        image = None if colour is None else points
    if image is not None:
        bar = ax.figure.colorbar(
            image, ax=ax, label="Samples" if shown is None else label(shown), extend=ends
        )
        if colour is not None and colour.attrs.get("is_date"):
            as_dates(bar.ax.yaxis)
    _background(ax, limits, p_ref, keywords.get("eos") or "75term")
    ax.set(xlim=limits[0], ylim=limits[1], xlabel=label(SA), ylabel=label(CT))
    return ax


def _cells(ds: xr.Dataset, fields: Fields) -> dict[str, Any]:
    """The keywords for volumes. For a picture, levels with no cells may meet midway."""
    keywords = {k: v for k, v in fields.keywords.items() if k in COMMON}
    grid = Grid(Finder(ds, keywords), keywords.get("dim"))
    try:
        if not grid.column.cells and not measures.stated(grid.finder, "volume"):
            keywords["thickness"] = xr.DataArray(measures.level_spacing(grid.column.samples()))
        plan(ds, calls.checked(["volume"], keywords))
    except TeosError as error:
        raise MissingInputError(
            "Found no cell volumes, nor the areas and thicknesses to make them. Pass them as "
            "weights=."
        ) from error
    return keywords


def _census(
    ds: xr.Dataset, keywords: Mapping[str, Any], bins: int, limits: Sequence[Range]
) -> Array:
    """Without the end classes, which take the water that is outside the picture."""
    edges = [[low - 1, *np.linspace(low, high, bins + 1), high + 1] for low, high in limits]
    census = calls.compute(ds, "census", {**keywords, "classes": {"CT": edges[1], "SA": edges[0]}})
    volume = census["volume"]
    return np.asarray(volume.sum(volume.dims[:-2]).values[1:-1, 1:-1])


def _on_samples(field: xr.DataArray, samples: xr.DataArray) -> xr.DataArray:
    if not set(field.dims) <= set(samples.dims):
        raise TeosError(
            f"{field.name!r} is on {field.dims}, but the samples are on {samples.dims}. For "
            "Nsquared, pass at='levels'."
        )
    if field.dtype.kind == "M":
        days = (field - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")
        field = days.rename(field.name).drop_attrs().assign_attrs(is_date=True)
    variable = field.variable.to_base_variable()
    if samples.chunks is not None:
        variable = variable.chunk({dim: samples.chunksizes[dim] for dim in variable.dims})
    return xr.DataArray(variable.set_dims(samples.sizes), name=field.name, attrs=field.attrs)


def _extremes(block: Array) -> Array:
    ends = [
        f.reduce(block, axis=None, initial=start)
        for f, start in ((np.fmin, np.inf), (np.fmax, -np.inf))
    ]
    return np.reshape([ends[0], -ends[1]], (1,) * block.ndim + (2,))


def _limits(water: Sequence[xr.DataArray], given: Sequence[Range | None]) -> list[Range]:
    def ends(field: xr.DataArray) -> Any:
        return _by_block(_extremes, [field], (2,)).min(axis=tuple(range(field.ndim)))

    found = dask.compute(
        *(None if known else ends(field) for field, known in zip(water, given, strict=True))
    )
    limits = []
    for known, extremes in zip(given, found, strict=True):
        if known is None:
            low, high = extremes[0], -extremes[1]
            if not low <= high:
                raise TeosError(
                    "No sample has both a salinity and a temperature, so there is nothing to plot."
                )
            margin = max(0.04 * (high - low), 0.02)
            known = (low - margin, high + margin)
        limits.append(known)
    return limits


def _bulk(sums: Array, limits: Sequence[Range], robust: bool | None) -> Iterator[Range]:
    """Without 0.3% at each end, if that is asked for or would squeeze the rest."""
    for axis, (low, high) in enumerate(limits):
        running = np.cumsum(abs(sums).sum(axis=axis))
        first, last = np.searchsorted(running, running[-1] * np.array([0.003, 0.997])) + np.arange(
            2
        )
        margin, step = 0.15 * (last - first), (high - low) / running.size
        if robust or running.size > FLATTENED * (last - first):
            low, high = (
                max(low + step * (first - margin), low),
                min(low + step * (last + margin), high),
            )
        yield low, high


def _down_to_freezing(SA: Range, CT: Range, p_ref: float) -> Range:
    """Wide enough to show the freezing line, unless that would squeeze the data by over a third."""
    span = CT[1] - CT[0]
    lowest = float(gsw.CT_freezing(SA[1], p_ref, 0)) - 0.03 * span
    return (lowest, CT[1]) if 0 < CT[0] - lowest < span / 2 else CT


def _by_block(
    function: Any, fields: Sequence[xr.DataArray], shape: tuple[int, ...], **options: Any
) -> Any:
    """A summary of this shape for each block."""
    blocks = [da.asarray(field.data) for field in fields]
    blocks = [block.rechunk(blocks[0].chunks) for block in blocks]
    ndim = blocks[0].ndim
    new_axes = list(range(ndim, ndim + len(shape)))
    return da.map_blocks(
        function,
        *blocks,
        chunks=(1,) * ndim + shape,
        new_axis=new_axes,
        meta=np.empty((0,) * (ndim + len(shape))),
        **options,
    )


def _histogram(
    SA: Array, CT: Array, weight: Array, colour: Array, bins: int, limits: Sequence[Range]
) -> Array:
    """The sums of weight, and of weight times colour, in each bin."""
    row, column = (
        (x - low) * (bins / (high - low)) for x, (low, high) in ((CT, limits[1]), (SA, limits[0]))
    )
    inside = (
        (row >= 0) & (row < bins) & (column >= 0) & (column < bins) & np.isfinite(weight * colour)
    )
    index = row[inside].astype(np.intp) * bins + column[inside].astype(np.intp)
    weight = weight[inside].astype(float)
    sums = [np.bincount(index, w, bins * bins) for w in (weight, weight * colour[inside])]
    return np.reshape(sums, (1,) * SA.ndim + (2, bins, bins)).astype(float)


def _binned(
    water: Sequence[xr.DataArray],
    colour: xr.DataArray | None,
    weight: xr.DataArray | None,
    bins: int,
    limits: Sequence[Range],
) -> Any:
    ones = _on_samples(xr.DataArray(1.0), water[0])
    fields = [*water, ones if weight is None else weight, ones if colour is None else colour]
    blocks = _by_block(_histogram, fields, (2, bins, bins), bins=bins, limits=limits)
    return blocks.sum(axis=tuple(range(water[0].ndim))).compute()


def _image(
    ax: Axes,
    sums: Sequence[Array],
    colour: xr.DataArray | None,
    limits: Sequence[Range],
    fields: Fields,
) -> tuple[Any, str]:
    values, look = np.ma.masked_less_equal(sums[0], 0), {"cmap": cmocean.cm.matter, **fields.style}
    ends = "neither"
    if colour is not None:
        values = sums[1] / values
        look, ends = _colouring(colour, values.compressed(), fields)
    elif "norm" not in look and values.count():
        look["norm"] = LogNorm(look.pop("vmin", None), look.pop("vmax", None))
    edges = [np.linspace(*limit, len(values) + 1) for limit in limits]
    return ax.pcolormesh(*edges, values, **{"rasterized": True, **look}), ends


def _colouring(colour: xr.DataArray, values: Array, fields: Fields) -> tuple[dict[str, Any], str]:
    look, ends = colouring(colour, values, fields)
    return look if "cmap" in fields.style else look | {"cmap": on_white(look["cmap"])}, ends


def _background(ax: Axes, limits: Sequence[Range], p_ref: float, eos: str) -> None:
    SA, CT = np.linspace(max(limits[0][0], 0), limits[0][1], 100), np.linspace(*limits[1], 100)
    water = {
        name: xr.DataArray(values, dims=("y", "x"), attrs={"units": FORMS[name].units})
        for name, values in zip(("SA", "CT"), np.meshgrid(SA, CT), strict=True)
    }
    given = {**water, "p_ref": p_ref, "eos": eos, "anomaly": False}
    with warnings.catch_warnings(action="ignore"):  # the axes may reach past possible water
        sigma = calls.compute(xr.Dataset(), "pot_rho", given).values - 1000
    ax.set(xlim=limits[0], ylim=limits[1])
    lines = ax.contour(
        SA,
        CT,
        sigma,
        MaxNLocator(10).tick_values(sigma.min(), sigma.max()),
        colors="0.45",
        linewidths=0.6,
        linestyles="solid",
        zorder=1.5,
    )
    for text in ax.clabel(lines, fmt="%g", fontsize=8):
        place = ax.transLimits.transform(text.get_position())
        text.set_visible(bool(np.all(abs(place - 0.5) < 0.48)))  # the frame would cut it
    freezing = gsw.CT_freezing(SA, p_ref, 0)
    ax.plot(SA, freezing, color="#1f8fbf", linestyle="--", linewidth=1, label="Freezing")
    if (visible := np.flatnonzero((freezing > limits[1][0]) & (freezing < limits[1][1]))).size:
        at = visible[visible.size // 10]
        ax.annotate(
            "freezing",
            (SA[at], freezing[at]),
            (2, 3),
            textcoords="offset points",
            color="#1f8fbf",
            fontsize=8,
        )
    ax.set_title(
        f"Contours: potential density at {p_ref:g} dbar, less 1000 kg m⁻³",
        loc="right",
        fontsize=8,
        color="0.35",
    )
