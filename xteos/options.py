"""Process-wide settings."""

import os
import threading
from numbers import Integral

from xteos.errors import TeosError

__all__ = ["set_options"]

_LIMITS = ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")
_settings: dict[str, int | None] = {"threads": None}


class set_options:
    """Change a setting, for good or for the length of a ``with`` block.

    Parameters
    ----------
    threads
        How many threads work on in-memory data. ``None`` means every available core, up to
        ``OMP_NUM_THREADS``, ``NUMBA_NUM_THREADS`` and a container's quota; but one for calls from
        other threads than the main one, which already share the cores.
        The tasks that xteos gives to dask always use one.

    Examples
    --------
    >>> with xteos.set_options(threads=1):
    ...     rho = ds.teos.rho()
    """

    def __init__(self, *, threads: int | None) -> None:
        if threads is not None and (not isinstance(threads, Integral) or threads < 1):
            raise TeosError(f"threads must be a positive integer or None, not {threads!r}.")
        self._previous = dict(_settings)
        _settings["threads"] = threads

    def __enter__(self) -> None:
        return None

    def __exit__(self, *exception: object) -> None:
        _settings.update(self._previous)


def thread_count() -> int:
    """The number of threads for in-memory work started from this thread."""
    if _settings["threads"] is not None:
        return int(_settings["threads"])
    if threading.current_thread() is not threading.main_thread():
        return 1
    from dask.system import cpu_count  # which heeds affinity and a container's quota

    # OpenMP's variable may list a count for each level of nesting.
    stated = (os.environ.get(name, "").partition(",")[0].strip() for name in _LIMITS)
    return min([cpu_count(), *(int(text) for text in stated if text.isdecimal() and int(text))])
