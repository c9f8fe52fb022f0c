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


def colours(field: xr.DataArray) -> Any:
    text = " ".join(
        str(part)
        for part in (field.name, field.attrs.get("long_name"), field.attrs.get("standard_name"))
    )
    name = next(
        (name for words, name in _COLOUR_MAPS.items() if re.search(words, text.lower())), "tempo"
    )
    return getattr(cmocean.cm, name)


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
