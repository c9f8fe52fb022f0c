"""What the plots share: finding a field, its label and its colour map."""

import re
from collections.abc import Mapping
from typing import Any

import cmocean
import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from xteos import calls
from xteos.engine.layout import Array
from xteos.errors import MissingInputError, TeosError, suggestion
from xteos.inputs.keywords import check_aligned
from xteos.inputs.variables import numeric, units_of
from xteos.plan.request import COMMON
from xteos.quantities import QUANTITIES
from xteos.records.record import ANY_EOS

_COLOUR_MAPS = {
    "velocity|turner": "balance",
    "buoyancy|brunt": "amp",
    "density|sigma": "dense",
    "sound": "speed",
    "oxygen|doxy": "matter",
    "chl": "algae",
    "salinity|psal|salt": "haline",
    "temp|theta": "thermal",
    "pressure|depth|pres": "deep",
}
FLATTENED = 4  # how many times the bulk's range the outliers may span
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Fields:
    def __init__(self, ds: xr.Dataset, keywords: Mapping[str, Any], *drawn: Any) -> None:
        own = {
            key
            for name in drawn
            if isinstance(name, str) and name in QUANTITIES and name not in ds.variables
            for key in QUANTITIES[name].keywords
        }
        self.ds = ds
        self.keywords = {key: value for key, value in keywords.items() if key in {*COMMON, *own}}
        self.style = {key: value for key, value in keywords.items() if key not in self.keywords}
        self.robust: bool | None = self.style.pop("robust", None)

    def quantity(self, name: str) -> xr.DataArray:
        quantity = QUANTITIES[name]
        taken = {*COMMON, *quantity.keywords} - (set() if quantity.eos == ANY_EOS else {"eos"})
        result = calls.compute(
            self.ds, name, {k: v for k, v in self.keywords.items() if k in taken}
        )
        if isinstance(result, xr.Dataset):
            raise TeosError(
                f"{name} gives {', '.join(map(str, result))}. Pass one of them as a DataArray."
            )
        array: xr.DataArray = result
        return array

    def get(self, field: Any) -> xr.DataArray:
        if isinstance(field, xr.DataArray):
            check_aligned(self.ds, field, "field")
        elif field in self.ds.variables:
            field = self.ds[field]
        elif field in QUANTITIES:
            return self.quantity(field)
        else:
            hint = suggestion(str(field), [*self.ds.variables, *QUANTITIES])
            raise MissingInputError(
                f"{field!r} is neither a variable of the dataset nor a quantity.{hint}"
            )
        if field.dtype.kind == "M":
            return xr.DataArray(field)
        attrs = {**field.attrs, "units": units_of(field.variable)}
        return xr.DataArray(
            numeric(field.variable, repr(field.name)), field.coords, name=field.name, attrs=attrs
        )


def label(field: xr.DataArray) -> str:
    name = str(field.attrs.get("long_name") or field.name or "").strip()
    if len(name) > 55:
        name = str(field.name)
    elif field.name != name:
        name = name[:1].upper() + name[1:]
    units = str(field.attrs.get("units", ""))
    units = re.sub(r"(?i)deg(rees?)?[_ ]?c(elsius)?$", "°C", units)
    units = re.sub(
        r"(?i)degrees?_(n|e)(?:orth|ast)?\b", lambda match: f"°{match[1].upper()}", units
    )
    units = re.sub(
        r"(?<=[a-df-zA-Z])-?\d\b", lambda match: match[0].translate(_SUPERSCRIPTS), units
    )
    # A dollar sign in a file's text would start matplotlib's mathematics.
    return (f"{name} [{units}]" if units not in ("", "1") else name).replace("$", r"\$")


def _words(field: xr.DataArray) -> str:
    parts = (field.name, field.attrs.get("long_name"), field.attrs.get("standard_name"))
    return " ".join(map(str, parts)).lower()


def colours(field: xr.DataArray) -> Any:
    name = next(
        (name for words, name in _COLOUR_MAPS.items() if re.search(words, _words(field))), "tempo"
    )
    return getattr(cmocean.cm, name)


def bulk(values: Array, robust: bool | None, tail: float = 2.0) -> tuple[float, float] | None:
    """The range without `tail` percent at each end; by default only if those would flatten it."""
    known = values[np.isfinite(values)]
    if not known.size or robust is False:
        return None
    low, lower, upper, high = np.percentile(known, [tail, 3 * tail, 100 - 3 * tail, 100 - tail])
    if high - low > 2.5 * FLATTENED * (upper - lower) > 0:  # the outliers are many
        low, high = lower, upper
    is_flattened = known.size > 100 / tail and np.ptp(known) > FLATTENED * (high - low)
    return (low, high) if high > low and (robust or is_flattened) else None


def _is_signed(name: str, text: str, values: Array) -> bool:
    """Polar water passes through 0 °C, and unstable water through N² = 0, without being so."""
    low, high = np.percentile(values, [2, 98])
    if name == "thermal" and not re.search("anom|diff|tend|change", text):
        return bool(low < -3 or abs(values.mean()) < 0.01 * (high - low))
    return name == "balance" or bool(
        min(-low, high) > (0.5 if name == "amp" else 0.05) * max(-low, high) > 0
    )


def colouring(field: xr.DataArray, values: Array, fields: Fields) -> tuple[dict[str, Any], str]:
    """matplotlib's keywords for these values, and the ends of the colour bar that they pass."""
    known, cmap = values[np.isfinite(values)], colours(field)
    look: dict[str, Any] = {"cmap": cmap}
    if not known.size or field.attrs.get("is_date"):
        return look | fields.style, "neither"
    low, high = bulk(known, fields.robust) or (known.min(), known.max())
    if _is_signed(cmap.name, _words(field), known):
        high = max(-low, high)
        low, look["cmap"] = -high, cmocean.cm.balance
    low, high = fields.style.get("vmin", low), fields.style.get("vmax", high)
    if "norm" in fields.style or low is None or high is None or not low < high:
        return look | fields.style, "neither"
    passed = int(known.min() < low) + 2 * int(known.max() > high)
    ends = ("neither", "min", "max", "both")[passed]
    return look | fields.style | {"vmin": low, "vmax": high}, ends


def on_white(colour_map: Any) -> Any:
    """Without an end so pale that points of that colour would not show."""
    is_pale = [min(colour_map(end)[:2]) > 0.9 for end in (0.0, 1.0)]
    return ListedColormap(
        colour_map(np.linspace(0.14 * is_pale[0], 1 - 0.1 * is_pale[1], 256)), colour_map.name
    )


def as_dates(axis: Any) -> None:
    axis.set_major_locator(locator := AutoDateLocator())
    axis.set_major_formatter(ConciseDateFormatter(locator))


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    return plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax
