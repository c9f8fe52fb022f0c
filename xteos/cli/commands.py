"""What each command does."""

import shlex
import textwrap
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any

import xarray as xr

from xteos import calls, report
from xteos._version import __version__
from xteos.checks import verdict
from xteos.checks.missing import own_keywords, why_empty
from xteos.cli.parser import as_option, keywords_of
from xteos.errors import TeosError, suggestion, warn, worded
from xteos.files import writing
from xteos.files.integrity import reason
from xteos.files.locations import expanded, shown
from xteos.files.opening import open_files
from xteos.files.standalone import other_positions, standalone, whereabouts
from xteos.grid.grid import Grid
from xteos.grid.profiles import to_profiles
from xteos.inputs.finder import Finder
from xteos.inputs.remembered import DERIVED
from xteos.quantities import QUANTITIES, SECTIONS
from xteos.records.describe import summary

_SHOWN = """
    SA CT p specvol rho alpha beta sound_speed enthalpy enthalpy_diff sigma0 pot_rho spiciness0
    Nsquared Turner_Rsubrho dynamic_height steric_height mixed_layer_depth geo_strf_dyn_height_pc
    geostrophic_velocity
"""


@contextmanager
def _dataset(
    paths: Sequence[str], arguments: Namespace, scratch: Path | None = None
) -> Iterator[xr.Dataset]:
    with open_files(
        paths, getattr(arguments, "chunks", None) or {}, arguments.group, scratch
    ) as ds:
        for name, key, value in arguments.attrs or ():
            if name and name not in ds.variables:
                raise TeosError(f"There is no variable {name!r}.{suggestion(name, ds.variables)}")
            (ds.variables[name] if name else ds).attrs[key] = value
        yield to_profiles(ds, arguments.by) if arguments.to_profiles or arguments.by else ds


def run_list(arguments: Namespace, argv: Sequence[str]) -> None:
    for title, records in SECTIONS.items():
        print(f"{title}:")
        for quantity in records:
            units, meaning = summary(quantity)
            print(f"  {quantity.name:26} {meaning} [{units}]")
        print()


def run_inspect(arguments: Namespace, argv: Sequence[str]) -> None:
    paths = expanded(arguments.files)
    with ExitStack() as stack:
        try:
            datasets = {", ".join(arguments.files): stack.enter_context(_dataset(paths, arguments))}
        except TeosError:
            if len(paths) == 1:
                raise
            datasets = {path: stack.enter_context(_dataset([path], arguments)) for path in paths}
            print("These files do not make one dataset, so each is shown by itself.\n")
        for title, ds in datasets.items():
            _inspect(title, ds, keywords_of(arguments))


def _inspect(title: str, ds: xr.Dataset, keywords: dict[str, Any]) -> None:
    print(shown(title), *report.found(ds, keywords, as_option).splitlines()[1:], sep="\n")
    by_obstacle = defaultdict(list)
    for name in _SHOWN.split():
        own = {"p_shallow": 0} if "p_shallow" in QUANTITIES[name].keywords else {}
        given = {key: value for key, value in keywords.items() if key != "eos"}
        error = report.obstacle(ds, name, given | own)
        by_obstacle[error and worded(error, as_option)].append(name)
    if possible := by_obstacle.pop(None, None):
        print(
            textwrap.fill(
                f"Can compute: {', '.join(possible)}; `xteos list` has more.",
                100,
                subsequent_indent="  ",
            )
        )
    if possible and "rho" in possible and (doubt := why_empty(ds, "rho", given)):
        print(textwrap.fill(f"But {worded(doubt, as_option)}", 100, subsequent_indent="  "))
    for obstacle, names in by_obstacle.items():
        print(
            textwrap.fill(
                f"Cannot compute {', '.join(names)}: {obstacle}",
                100,
                subsequent_indent="  ",
            )
        )
    print()


def _names(arguments: Namespace) -> list[str]:
    listed = arguments.vars or ["rho"]
    return [name for some in listed for name in some.replace(",", " ").split()]


def run_check(arguments: Namespace, argv: Sequence[str]) -> int:
    with _dataset(expanded(arguments.files), arguments) as ds:
        found = verdict.check(ds, _names(arguments), keywords_of(arguments))
    print(verdict.as_text(found, as_option))
    return int(not found.ok)


def run_compute(arguments: Namespace, argv: Sequence[str]) -> None:
    names, keywords = _names(arguments), keywords_of(arguments)
    calls.checked(names, keywords)
    paths = expanded(arguments.files)
    target = writing.checked_target(arguments.output, paths, arguments.overwrite)
    # Workers must see the output's folder, so copies of remote files go there too.
    with _dataset(paths, arguments, target.parent) as ds, _client(arguments.scheduler) as client:
        # Only the results are written, so they are free to take the names of inputs.
        extended, made = calls.assigned(ds, names, True, keywords)
        grid = Grid(Finder(ds, keywords, qc=False), arguments.dim)
        extended = extended.drop_vars({*other_positions(grid)} - {*made}, errors="ignore")
        extended.encoding = ds.encoding
        command = shlex.join(["xteos", *map(shown, argv)])
        result = standalone(extended, made, whereabouts(grid), command)
        compress = arguments.compression != "none"
        counts = writing.write(
            result, target, arguments.overwrite, compress, client, not arguments.quiet
        )
        for name in made:
            if str(name) not in counts:
                counts[str(name)] = int(result[name].count())
        for quantity in dict.fromkeys(names):
            own = [name for name in made if result[name].attrs.get(DERIVED) == quantity]
            if own and not any(counts[str(name)] for name in own):
                doubt = why_empty(ds, quantity, own_keywords(quantity, keywords, names))
                warn(doubt or f"{quantity} has no value at all.")
    if not arguments.quiet:
        print(f"Wrote {', '.join(map(str, made))} to {arguments.output}")
        for name in made:
            print(f"  {name}: {counts[str(name)]:,} of {result[name].size:,} values")


def _client(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise TeosError(
            "--scheduler needs the distributed package: install xteos's cluster extra."
        ) from None
    try:
        client: Any = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise TeosError(f"Cannot reach a dask scheduler at {address}: {reason(error)}.") from error
    try:
        _refuse_other_versions(client)
    except BaseException:
        client.close()
        raise
    return client


def _refuse_other_versions(client: Any) -> None:
    def version() -> str:  # local, so that it is sent whole to a worker that cannot import it
        try:
            import xteos
        except ImportError:
            return ""
        return str(xteos.__version__)

    found = {"The scheduler": client.run_on_scheduler(version)}
    found |= {f"The worker at {address}": one for address, one in client.run(version).items()}
    for who, theirs in reversed(found.items()):
        if theirs != __version__:
            has = f"has xteos {theirs}" if theirs else "has no xteos"
            raise TeosError(f"{who} {has}: install {__version__} there, as the command has.")
