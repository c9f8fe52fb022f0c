"""Says why a result is all NaN, where that is because its inputs never meet."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, Words, advice, phrase
from xteos.inputs.variables import holds_time

_ROUND_OFF: Words = [
    "Variables that were merged on axes which differ by round-off never meet. ",
    advice("Merge them with join='override'.", "Give xteos their separate files."),
]
_OTHER_ROWS: Words = [
    *("Interpolate the position to the samples, or pass ", Keyword("lat"), " and "),
    *(Keyword("lon"), "."),
]


def is_all_nan(values: Array) -> bool:
    if values.dtype.kind != "f" or not values.size:
        return False
    # A glance settles nearly every case. NumPy's own calls would hold the GIL for longer.
    glance = (values.item(int(values.size * (0.618034 * n % 1))) for n in range(32))
    return all(x != x for x in glance) and bool(np.isnan(np.fmax.reduce(values, axis=None)))


def never_together(
    results: Sequence[Array], inputs: Sequence[tuple[str, bool, Array]]
) -> Iterator[str]:
    """Each input is (label, whether it is a position, values)."""
    if len(inputs) < 2 or not all(map(is_all_nan, results)):
        return
    present = [(label, is_position, values == values) for label, is_position, values in inputs]
    present.sort(key=lambda one: one[1])
    for (one, _, here), (other, is_position, there) in combinations(present, 2):
        # Land has a position and no water; but that position is not missing anywhere.
        is_patchy = all(known.any() and not known.all() for known in (here, there))
        if is_patchy and here.shape == there.shape and not (here & there).any():
            yield phrase(
                f"{one} and {other} never have a value at the same point, so the result is all "
                "NaN. ",
                _OTHER_ROWS if is_position else _ROUND_OFF,
            )
            return


def doubled_axes(ds: xr.Dataset, dims: Iterable[object]) -> Iterator[str]:
    """This shows without the data, and so also where each chunk has only one of the inputs."""
    for dim in dims:
        axis = ds.variables.get(dim)
        if axis is None or axis.dims != (dim,) or axis.dtype.kind != "f" or axis.size < 2:
            continue
        values = axis.values
        steps = abs(np.diff(values))
        twins = (steps > 0) & (steps < 1e-6 * abs(values[1:])) & (steps < 1e-3 * np.ptp(values))
        if 4 * twins.sum() >= steps.size and not holds_time(axis):
            yield phrase(
                f"The values of {dim!r} come in pairs that are all but equal. ", _ROUND_OFF
            )
