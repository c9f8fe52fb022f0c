"""Every use of numba's compiler, with its options and its disk cache. Imported on first use."""

import hashlib
import pickle
import threading
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba

_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
_lock = threading.RLock()
_compiled: dict[tuple[str, str], Any] = {}


def function(source: Callable[..., Any], signature: str) -> Callable[..., Any]:
    """A Python function, compiled for one signature. It releases the GIL."""
    options: dict[str, Any] = {"nogil": True, **_OPTIONS}

    def quickly(named: Callable[..., Any]) -> Any:
        compiled = numba.njit(**options)(named)
        _use_quick_cache(compiled, named)
        compiled.compile(signature)
        compiled.disable_compile()
        return compiled

    return _once(source, "", {}, quickly, partial(numba.njit, signature, **options))


def address(source: Callable[..., Any], signature: str, variant: str, **names: Any) -> int:
    """The address of a C function compiled from `source`, which sees `names` as globals.

    `variant` must say all that distinguishes these `names` from others.
    """

    def quickly(named: Callable[..., Any]) -> Any:
        from numba.core import ccallback, sigutils

        compiled = ccallback.CFunc(named, sigutils.normalize_signature(signature), {}, {**_OPTIONS})
        _use_quick_cache(compiled, named)
        compiled.compile()
        return compiled

    decorator = partial(numba.cfunc, signature, **_OPTIONS)
    return int(_once(source, variant, names, quickly, decorator).address)


def with_helpers(source: Callable[..., Any]) -> Any:
    """A function for compiled code to call, which can itself call the helpers that it names."""
    named: dict[str, Any] = {
        name: source.__globals__.get(name) for name in source.__code__.co_names
    }
    helpers = {n: with_helpers(f) for n, f in named.items() if getattr(f, "is_helper", False)}
    copy = types.FunctionType(source.__code__, {**source.__globals__, **helpers}, source.__name__)
    with _lock, _compiling_allowed():
        return numba.njit(**_OPTIONS)(copy)


def _use_quick_cache(compiled: Any, named: Callable[..., Any]) -> None:
    """numba's own cache imports the whole compiler even on a hit: a third of a short script."""
    from numba.core.caching import FunctionCache, IndexDataCacheFile
    from numba.core.runtime import rtsys

    class QuickCache(FunctionCache):
        def load_overload(self, signature: Any, context: Any) -> Any:
            rtsys.initialize(context)
            return self._load_overload(signature, context)

    class CheckedFiles(IndexDataCacheFile):
        """Damaged machine code would crash the process, so each file ends with its digest."""

        def _dump(self, data: Any) -> bytes:
            content = super()._dump(data)
            return bytes(content + hashlib.sha256(content).digest())

        def _load_index(self) -> Any:
            with suppress(Exception):
                return super()._load_index()
            return {}

        def _load_data(self, name: str) -> Any:
            content = Path(self._data_path(name)).read_bytes()
            is_whole = hashlib.sha256(content[:-32]).digest() == content[-32:]
            return pickle.loads(content) if is_whole else None

    compiled._cache = QuickCache(named)
    compiled._cache._cache_file.__class__ = CheckedFiles


def _once(
    source: Callable[..., Any],
    variant: str,
    names: dict[str, Any],
    quickly: Callable[..., Any],
    decorator: Callable[..., Any],
) -> Any:
    key = (f"{source.__module__}.{source.__name__}", variant)
    if key not in _compiled:
        with _lock:
            if key not in _compiled:
                with _compiling_allowed():
                    _compiled[key] = _built(_renamed(source, variant, names), quickly, decorator)
    return _compiled[key]


@contextmanager
def _compiling_allowed() -> Iterator[None]:
    """NUMBA_DISABLE_JIT is for debugging one's own code. Our loops exist only as machine code."""
    disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = disabled


def _built(
    named: Callable[..., Any], quickly: Callable[..., Any], decorator: Callable[..., Any]
) -> Any:
    # The quick way rests on numba's internals, which may change. Caching of any kind fails with no
    # writable folder, a full disk or a damaged file. A fault in the code raises on the last try.
    for build in (quickly, decorator(cache=True)):
        with suppress(Exception):
            return build(named)
    return decorator(cache=False)(named)


def _renamed(source: Callable[..., Any], variant: str, names: dict[str, Any]) -> Any:
    """A copy under a name that is unique to this code on this kind of processor.

    numba names cache files after the function and watches only the function's own file. With one
    name for each variant, an edit elsewhere cannot leave a stale kernel, and workers that start
    together can only race to write the same bytes.
    """
    digest = hashlib.sha256((_environment() + variant).encode()).hexdigest()[:20]
    copy = types.FunctionType(source.__code__, {**source.__globals__, **names})
    copy.__name__ = copy.__qualname__ = f"{source.__name__}_{digest}"
    return copy


@cache
def _environment() -> str:
    from llvmlite import binding

    package = Path(__file__).parent.parent
    digest = hashlib.sha256()
    for pattern in ("engine/*.py", "kernels/*.py", "kernels/tables/**/*.csv"):
        for path in sorted(package.glob(pattern)):
            digest.update(path.read_bytes())
    # A virtual machine may hide some features of a processor, and keep its name.
    features = binding.get_host_cpu_features().flatten()
    processor = (
        binding.get_host_cpu_name(),
        features,
        numba.config.CPU_NAME,
        numba.config.CPU_FEATURES,
    )
    return f"{digest.hexdigest()} {numba.__version__} {processor}"
