"""Paths, patterns and URLs. Whatever is not a local path goes through fsspec."""

import glob
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import Any, BinaryIO

from xteos.errors import TeosError
from xteos.files.integrity import reason

Path = str | os.PathLike[str]
_BLOCK = 2**15  # bytes; HDF5 reads its metadata in many small pieces
STORE_MARKS = ("zarr.json", ".zgroup", ".zmetadata")


def is_url(location: str) -> bool:
    return bool(re.match(r"([a-z][\w+.-]+::)*[a-z][\w+.-]+://", location, re.IGNORECASE))


def local_form(location: str) -> str:
    return re.sub(r"^file://(localhost)?", "", location) if "::" not in location else location


def shown(text: str) -> str:
    """Without the passwords and signatures that a URL may hold."""
    return re.sub(r"(://[^\s?]*)\?\S*", r"\1", re.sub(r"(?<=://)[^/\s]*@", "", text))


def require_zarr() -> None:
    if not find_spec("zarr"):
        raise TeosError("A Zarr store needs the zarr package: install xteos's zarr extra.")


def _file_system(url: str) -> tuple[Any, str]:
    try:
        import fsspec

        system, path = fsspec.core.url_to_fs(url)
    except ImportError as error:
        raise OSError(f"{reason(error)}; xteos's remote extra has the usual packages") from error
    except ValueError as error:
        raise OSError(reason(error)) from error
    return system, path


def expanded(given: Path | Iterable[Path]) -> list[str]:
    """URLs and absolute paths, since workers have working directories of their own."""
    found = []
    for one in [given] if isinstance(given, str | os.PathLike) else given:
        pattern = local_form(os.fspath(one))
        if matches := _remote(pattern) if is_url(pattern) else _local(os.path.expanduser(pattern)):
            found += matches
        else:
            raise TeosError(f"No file matches {shown(pattern)!r}.")
    if not found:
        raise TeosError("No files were given.")
    return found


def _local(pattern: str) -> list[str]:
    is_literal = os.path.exists(pattern) or glob.escape(pattern) == pattern
    matches = [pattern] if is_literal else sorted(glob.glob(pattern, recursive=True))
    return [os.path.abspath(path) for path in matches]


def _without_query(url: str) -> str:
    """On the web a question mark begins the query. Elsewhere it is a wildcard."""
    return url.partition("?")[0] if url.lower().startswith("http") else url


def _remote(url: str) -> list[str]:
    links = url.split("::")
    wild = [i for i, link in enumerate(links) if re.search(r"[*?[]", _without_query(link))]
    if not wild:
        return [url]
    try:
        system, pattern = _file_system(url)
        matches = sorted(system.glob(pattern))
    except Exception as error:  # each file system has kinds of its own
        raise TeosError(f"Cannot list {shown(url)}: {shown(reason(error))}.") from error
    # Some file systems leave the host out of their paths.
    link = links[wild[0]]
    start = (
        link.removesuffix(pattern) if link.endswith(pattern) else link.partition("://")[0] + "://"
    )
    return [
        "::".join([*links[: wild[0]], m if is_url(m) else start + m, *links[wild[0] + 1 :]])
        for m in matches
    ]


@contextmanager
def reading(location: str) -> Iterator[BinaryIO]:
    """A stream of the file's bytes. Every failure is an OSError."""
    system, path = _file_system(location)
    # Without blocks, a web server need not serve ranges.
    options = {"block_size": 0} if location.lower().startswith("http") else {}
    try:
        with system.open(path, "rb", **options) as file:
            yield file
    except FileNotFoundError as error:
        cause = shown(reason(error.__cause__ or error))
        raise OSError(f"it cannot be found or reached ({cause})") from error
    except OSError:
        raise
    except Exception as error:
        raise OSError(shown(reason(error))) from error


def serves_ranges(url: str) -> bool:
    system, path = _file_system(url)
    if not url.lower().startswith("http"):
        return True
    with suppress(Exception), system.open(path, "rb", block_size=1, cache_type="none") as file:
        return bool(file.seek(1) and len(file.read(2)) == 2)
    return False


@contextmanager
def by_ranges(location: str) -> Iterator[Any]:
    """What h5py opens: a local path, or a stream that fetches only what is read."""
    if not is_url(location):
        yield location
        return
    system, path = _file_system(location)
    with system.open(path, "rb", block_size=_BLOCK, cache_type="blockcache") as file:
        yield file


def fetched(location: str, ranges: Sequence[Sequence[int]]) -> Iterator[bytes]:
    """The bytes of each (offset, size)."""
    if not is_url(location):
        with open(location, "rb", buffering=0) as file:
            for offset, size in ranges:
                file.seek(offset)
                yield file.read(size)
        return
    system, path = _file_system(location)
    starts, ends = [offset for offset, _ in ranges], [sum(one) for one in ranges]
    for part in system.cat_ranges([path] * len(ranges), starts, ends):
        if isinstance(part, Exception):
            raise part
        yield part


def is_store(location: str) -> bool:
    if not is_url(location):
        return os.path.isdir(location)
    system, path = _file_system(location)
    if path.rstrip("/").endswith(".zarr"):
        return True
    return "?" not in path and any(system.exists(f"{path.rstrip('/')}/{m}") for m in STORE_MARKS)


def copied(url: str, path: str) -> str:
    with reading(url) as source, open(path, "wb") as target:
        shutil.copyfileobj(source, target, 2**22)
    return path
