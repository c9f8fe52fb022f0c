"""The command line's arguments. The quantities' own options come from their records."""

import argparse
import math
import os
import re
import shlex
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NoReturn

from xteos._version import __version__
from xteos.errors import Keyword, worded
from xteos.inputs.roles import PARTS, ROLES
from xteos.kernels.equations import EQUATIONS_OF_STATE
from xteos.plan.request import COMMON
from xteos.quantities import QUANTITIES
from xteos.records.describe import meaning_of

# Where quantities differ on a keyword, the first to have it describes it.
_OPTIONS = {
    name: parameter
    for quantity in reversed(QUANTITIES.values())
    for name, parameter in quantity.parameters.items()
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"xteos: error: {message[:300]}. See {self.prog} --help.\n")


def _name_or_number(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def _names(text: str) -> list[str]:
    return text.split(",")


def units(text: str) -> tuple[str, str, str | float]:
    name, unit = text.rsplit("=", 1)
    return name, "units", unit


def attribute(text: str) -> tuple[str, str, str | float]:
    target, value = text.rsplit("=", 1)
    name, _, key = target.rpartition(":")
    return name, key, value if key == "units" else _name_or_number(value)


def numbers(text: str) -> list[float] | str:
    if text.count(":") == 2:
        first, last, step = map(float, text.split(":"))
        if not 0 <= (steps := (last - first) / (step or math.nan)) <= 1e6:
            raise ValueError
        return [round(first + n * step, 12) for n in range(int(steps + 1e-9) + 1)]
    return text if text.isalpha() else [float(item) for item in text.split(",")]


def place(text: str) -> dict[str, float]:
    return {name: float(x) for name, x in (item.split("=") for item in text.split(","))}


def classes(text: str) -> dict[str, list[float] | str]:
    _, *parts = re.split(r"(?:^|[,; ])([^,;= ]+)=", text)
    if not parts:
        raise ValueError
    return {name: numbers(edges) for name, edges in zip(parts[::2], parts[1::2], strict=True)}


def chunks(text: str) -> dict[str, int]:
    pairs = [item.split("=") for item in text.split(",")]
    if any(int(size) < 1 and int(size) != -1 for _, size in pairs):
        raise ValueError
    return {dim: int(size) for dim, size in pairs}


def _add_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "files", nargs="+", metavar="FILE", help="NetCDF, Zarr or text, as paths, patterns or URLs"
    )
    command.add_argument("--group", metavar="PATH", help="the group that holds the data")
    command.add_argument(
        "--to-profiles",
        action="store_true",
        help="rearrange ragged arrays or points as profiles first",
    )
    command.add_argument("--by", type=_names, metavar="NAME,...", help="what tells profiles apart")
    labels = command.add_argument_group("labels", "for those that a file lacks or has wrong")
    labels.add_argument(
        "--units",
        dest="attrs",
        type=units,
        action="append",
        metavar="NAME=UNIT",
        help="a variable's units",
    )
    labels.add_argument(
        "--attr",
        dest="attrs",
        type=attribute,
        action="append",
        metavar="NAME:KEY=VALUE",
        help="any attribute; with no NAME, a global one",
    )
    labels.add_argument("--producer", metavar="NAME", help="whose conventions apply")
    labels.add_argument(
        "--no-producer", dest="producer", action="store_const", const=False, help="only CF's"
    )
    inputs = command.add_argument_group("inputs", "each takes a variable's name or a number")
    for name, role in ROLES.items():
        inputs.add_argument(f"--{name}", type=_name_or_number, metavar="X", help=role.description)
    parts = command.add_argument_group("the grid", "each takes a variable's name")
    for name, role in PARTS.items():
        alone: dict[str, Any] = {"nargs": "?", "const": True} if name == "mask" else {}
        parts.add_argument(
            f"--{name}", type=_name_or_number, metavar="X", help=role.description, **alone
        )
        parts.add_argument(
            f"--no-{name}", dest=name, action="store_const", const=False, help="do without"
        )
    switches = command.add_argument_group("switches")
    switches.add_argument("--eos", choices=list(EQUATIONS_OF_STATE), help="the equation of state")
    switches.add_argument("--dtype", choices=["float64", "float32"], help="the type of the results")
    switches.add_argument("--dim", help="the vertical dimension")
    switches.add_argument(
        "--strict-qc",
        dest="qc",
        action="store_const",
        const="strict",
        help="drop doubtful samples too",
    )
    for name, meaning in (
        ("qc", "heed quality flags"),
        ("anomaly", "add the salinity anomaly, which needs a position"),
    ):
        switches.add_argument(
            f"--{name}", action=argparse.BooleanOptionalAction, help=f"{meaning} (the default)"
        )


def _add_options(command: argparse.ArgumentParser) -> None:
    options = command.add_argument_group(
        "options of the quantities", "each goes to those that take it"
    )
    by_kind: dict[Any, dict[str, Any]] = {
        bool: {"action": argparse.BooleanOptionalAction, "default": None},
        int: {"type": int, "metavar": "N"},
        dict: {"type": place, "metavar": "lon=X,lat=Y,p=P"},
        list: {"type": numbers, "metavar": "X,X,...|FIRST:LAST:STEP"},
        Mapping: {"type": classes, "metavar": "NAME=EDGES,NAME=EDGES"},
    }
    for name, parameter in sorted(_OPTIONS.items()):
        how = by_kind.get(parameter.kind, {"type": _name_or_number, "metavar": "X"})
        if parameter.is_several:
            how = {"type": _names, "metavar": "NAME,..."}
        meaning = meaning_of(parameter).replace("``", "")
        options.add_argument(f"--{name.replace('_', '-')}", dest=name, help=meaning, **how)


def _parser() -> argparse.ArgumentParser:
    main = _Parser(
        prog="xteos", description="TEOS-10 seawater thermodynamics for ocean data files."
    )
    main.add_argument("--version", action="version", version=f"xteos {__version__}")
    commands = main.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.add_argument("--traceback", action="store_true", help="show where an error arose")
        return added

    _add_reading(
        command("inspect", "show what was found, on what evidence, and what can be computed")
    )
    check = command("check", "test the reading against the files' own evidence; exit 1 unless ok")
    check.add_argument("--vars", action="append", metavar="NAME,...", help="by default, rho")
    _add_reading(check)
    _add_options(check)
    compute = command("compute", "compute quantities and write them to NetCDF or Zarr")
    compute.add_argument(
        "--vars",
        required=True,
        action="append",
        metavar="NAME,...",
        help="the quantities; see xteos list",
    )
    compute.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="a NetCDF file; a store if it ends in .zarr; a table if it ends in .csv",
    )
    compute.add_argument("--overwrite", action="store_true", help="replace OUT if it exists")
    compute.add_argument(
        "--chunks", type=chunks, default={}, metavar="DIM=N,...", help="chunk sizes"
    )
    compute.add_argument(
        "--compression",
        choices=["default", "none"],
        default="default",
        help="by default, zlib for NetCDF and the library's own for Zarr",
    )
    compute.add_argument(
        "--scheduler", metavar="ADDRESS", help="the address of a running dask scheduler"
    )
    compute.add_argument("-q", "--quiet", action="store_true", help="show no progress bar")
    _add_reading(compute)
    _add_options(compute)
    command("list", "list the quantities")
    return main


def parsed(argv: list[str]) -> argparse.Namespace:
    """`--mask` may stand alone, so a file that follows it is not its value."""
    for place, (flag, after) in enumerate(pairwise(argv)):
        if flag == "--mask" and (os.path.exists(after) or re.search(r"[./*?[]", after)):
            return _parser().parse_args([*argv[:place], *argv[place + 1 :], flag])
    return _parser().parse_args(argv)


def as_option(keyword: Keyword) -> str:
    if keyword.shell:
        return worded(keyword.shell, as_option).strip()
    if (keyword.name, keyword.value) == ("qc", "strict"):
        return "--strict-qc"
    name, value = keyword.name.replace("_", "-"), keyword.value
    if value is ... or isinstance(value, bool):
        return f"--no-{name}" if value is False else f"--{name}"
    if isinstance(value, dict):
        value = [f"{key}={str(x).strip('[]').replace(' ', '')}" for key, x in value.items()]
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return f"--{name} {shlex.quote(text)}"


def keywords_of(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name, None) for name in (*COMMON, *_OPTIONS)}
    return {name: value for name, value in given.items() if value is not None}
