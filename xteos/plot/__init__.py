"""``ds.teos.plot``: signatures and docstrings. matplotlib is imported only when a plot is made."""

from collections.abc import Hashable, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import xarray as xr

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Plots"]

Field = str | xr.DataArray
Range = tuple[float, float]


def _require_extra() -> None:
    if not (find_spec("matplotlib") and find_spec("cmocean")):
        raise ImportError(
            "Plots need matplotlib and cmocean: install xteos's plot extra, or those two."
        )


class Plots:
    """The plots of a dataset. Each draws on ``ax=``, or on a new figure, and returns the axes.

    A field to draw is a variable's name, a quantity's name or a DataArray. Keywords of xteos go to
    the quantities, and any others (``cmap=``, ``vmin=``, ``alpha=``) to matplotlib.

    A field of both signs gets a diverging colour map about 0. Outliers that would flatten the rest
    are left off the scale; ``robust=True`` always does that, and ``robust=False`` never.
    """

    def __init__(self, ds: xr.Dataset) -> None:
        self._ds = ds

    def ts(
        self,
        color: Field | None = None,
        *,
        weights: Field | None = None,
        bins: int | None = None,
        SA_range: Range | None = None,
        CT_range: Range | None = None,
        p_ref: float = 0.0,
        ax: "Axes | None" = None,
        **keywords: Any,
    ) -> "Axes":
        """The diagram of CT in °C against SA in g/kg, with density contours and the freezing line.

        Lazy data, weighted data and more than 200,000 points are binned, a chunk at a time.

        Parameters
        ----------
        color
            The field that colours the points, or whose mean colours the bins. Without one, bins
            show their count or their total weight.
        weights
            ``"volume"`` for the cells' volumes, or any field.
        bins
            The number of bins along each axis; giving it bins small data too.
        SA_range, CT_range
            The axes' limits. Giving both saves a pass over lazy data.
        p_ref
            The pressure, in dbar, of the density contours and of the freezing line.

        Examples
        --------
        >>> axes = ds.teos.plot.ts(color="p")
        """
        _require_extra()
        from xteos.plot.diagram import draw

        return draw(self._ds, color, weights, bins, (SA_range, CT_range), p_ref, ax, keywords)

    def profile(self, field: Field = "CT", *, ax: "Axes | None" = None, **keywords: Any) -> "Axes":
        """A line for each column: the field, in its units, against pressure in dbar, downwards.

        Examples
        --------
        >>> axes = ds.teos.plot.profile("Nsquared")
        """
        _require_extra()
        from xteos.plot.vertical import draw_profile

        return draw_profile(self._ds, field, ax, keywords)

    def section(
        self,
        field: Field = "CT",
        *,
        x: Hashable | None = None,
        isopycnals: Sequence[float] = (),
        mixed_layer: bool | str = False,
        ax: "Axes | None" = None,
        **keywords: Any,
    ) -> "Axes":
        """The field, in its units, along a section and against pressure in dbar, downwards.

        The data must have one dimension beside the vertical: select along any others first. Of
        repeat casts at one station, the shallower are left out.

        Parameters
        ----------
        x
            The variable for the horizontal axis, or ``"distance"``. The default is the dimension's
            own coordinate if it is a position or a time, and otherwise the distance in km.
        isopycnals
            Values of σ₀, in kg/m³, to draw as labelled lines.
        mixed_layer
            True, or the name of a method, to draw the base of the mixed layer.

        Examples
        --------
        >>> axes = ds.teos.plot.section("sigma0", x="lat")
        """
        _require_extra()
        from xteos.plot.vertical import draw_section

        return draw_section(self._ds, field, x, ax, keywords, isopycnals, mixed_layer)
