"""``Dataset.teos``."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import xarray as xr

from xteos import calls, report
from xteos.accessor.base import Input
from xteos.accessor.methods import Methods
from xteos.checks import verdict
from xteos.checks.missing import doubt_empty
from xteos.errors import WARNINGS
from xteos.grid import profiles
from xteos.inputs import keywords as given

if TYPE_CHECKING:
    from xteos.plot import Plots


class TeosAccessor(Methods[xr.DataArray, xr.Dataset]):
    """TEOS-10 for a Dataset, as ``ds.teos``. Print it to see which inputs were found, and why.

    Every quantity takes the keywords of `xteos.Keywords`, is lazy if the data is, and leaves the
    dataset as it was.
    """

    def __init__(self, ds: xr.Dataset) -> None:
        self._ds = ds

    def _compute(self, name: str, keywords: Mapping[str, Any]) -> Any:
        said = WARNINGS.count
        result = calls.compute(self._ds, name, keywords)
        arrays = result.values() if isinstance(result, xr.Dataset) else [result]
        doubt_empty(self._ds, [name], keywords, [one.variable for one in arrays], said)
        return result

    def __repr__(self) -> str:
        return str(report.found(self._ds, {}))

    def _repr_html_(self) -> str:
        return report.found(self._ds, {})._repr_html_()

    def assign(self, *names: str, overwrite: bool = False, **keywords: Any) -> xr.Dataset:
        """A new Dataset with these quantities added, in their own units. Shared work is done once.

        Parameters
        ----------
        names
            The quantities, by the names of their methods.
        overwrite
            Whether a result may replace a variable of the same name.
        keywords
            Each goes to the quantities that take it. One that none takes is an error. ``p_ref``
            reaches the mixed layer only if no other quantity takes it. A keyword named after
            a quantity holds that quantity's own, as in ``mixed_layer_depth={"p_ref": 5}``.

        Examples
        --------
        >>> more = ds.teos.assign("rho", "Nsquared", "dynamic_height", p_ref=1000)
        """
        said = WARNINGS.count
        result, made = calls.assigned(self._ds, names, overwrite, keywords)
        doubt_empty(self._ds, names, keywords, [result.variables[name] for name in made], said)
        return result

    def with_inputs(self, **inputs: Input) -> xr.Dataset:
        """A new Dataset that remembers these inputs, through selections and in files.

        Parameters
        ----------
        inputs
            The input keywords of `xteos.Keywords`, in the same units. A number or an array of
            your own becomes a variable ``xteos_<keyword>``.

        Examples
        --------
        >>> known = ds.teos.with_inputs(SP="salinity", t="temperature", lat=30)
        >>> rho = known.isel(cast=0).teos.rho()
        """
        return given.with_inputs(self._ds, inputs)

    def explain(self, *names: str, **keywords: Any) -> str:
        """The variables, unit conversions, masks and steps behind quantities, without computing.

        The arguments are those of `assign`; with no names, it explains ``"rho"``. A notebook shows
        the text as a table.

        Examples
        --------
        >>> print(ds.teos.explain("rho"))
        <xteos plan for rho>
        ...
        """
        return report.explain(self._ds, names or ["rho"], keywords)

    def check(self, *names: str, **keywords: Any) -> verdict.CheckReport:
        """Test the reading against what the dataset holds twice, and count what is lost, and why.

        The arguments are those of `explain`. It reads a bounded sample, converts units as the
        quantities do, and returns a `xteos.CheckReport`.

        Examples
        --------
        >>> ds.teos.check("dynamic_height", p_ref=1000).missing
        {'too shallow for p_ref': 1}
        """
        return verdict.check(self._ds, names or ["rho"], keywords)

    def to_profiles(self, by: Hashable | Sequence[Hashable] | None = None) -> xr.Dataset:
        """Ragged arrays, or a table of points, rearranged as (profile, level) with units unchanged.

        The variables that say which profile a sample belongs to are read at once; the rest stay
        lazy. Data that is already in profiles comes back as it is.

        Parameters
        ----------
        by
            The variables that tell profiles apart, where the file does not make that clear.

        Examples
        --------
        >>> points = ds.stack(n=["cast", "level"]).reset_index("n")
        >>> dict(points.teos.to_profiles(by="cast").sizes)
        {'profile': 3, 'level': 45}
        """
        return profiles.to_profiles(self._ds, by)

    @property
    def plot(self) -> "Plots":
        """The plots ``ts``, ``profile`` and ``section``. They need the ``plot`` extra.

        Examples
        --------
        >>> axes = ds.teos.plot.ts()
        """
        from xteos.plot import Plots

        return Plots(self._ds)


# As a decorator, this would hide the class from type checkers.
xr.register_dataset_accessor("teos")(TeosAccessor)
