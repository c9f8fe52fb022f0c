"""Sorts and checks the keywords of a call."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xteos.errors import MissingInputError, TeosError, quoted, suggestion
from xteos.inputs.flags import QC
from xteos.inputs.roles import ROLES
from xteos.kernels.properties import EQUATIONS_OF_STATE
from xteos.quantities.arguments import ARGUMENTS, EXAMPLES
from xteos.quantities.record import ANY_EOS, REQUIRED, Quantity
from xteos.quantities.state import FORMS

SWITCHES = {
    "eos": "75term",
    "dtype": "float64",
    "qc": True,
    "mask": True,
    "anomaly": True,
    "dim": None,
}


@dataclass(frozen=True)
class Request:
    quantities: dict[Quantity, dict[str, Any]]  # each with all its own keywords
    inputs: dict[str, Any]
    eos: str
    dtype: str
    qc: QC
    mask: bool
    anomaly: bool
    dim: Any


def one_of(keyword: str, value: Any, allowed: Sequence[Any]) -> Any:
    if isinstance(value, str | bool | np.bool_) and value in allowed:
        return value
    raise TeosError(f"{keyword}= must be {' or '.join(map(repr, allowed))}, not {quoted(value)}.")


def checked_eos(eos: Any) -> str:
    return str(one_of("eos", eos, list(EQUATIONS_OF_STATE)))


def checked_interp(interp: Any) -> str:
    return str(one_of("interp", interp, ("pchip", "linear", "mrst")))


def checked_dtype(dtype: Any) -> str:
    try:
        name = np.dtype(dtype).name
    except TypeError:
        name = dtype
    return str(one_of("dtype", name, ("float64", "float32")))


def _refuse_unknown(
    given: Iterable[str], quantities: Sequence[Quantity], common: Sequence[str]
) -> None:
    own = sorted({name for quantity in quantities for name in quantity.keywords} - {*common})
    for name in {*given} - {*own, *common}:
        raise TeosError(
            f"{name!r} is not a keyword of {' or '.join(q.name for q in quantities)}."
            f"{suggestion(name, [*own, *common])} The keywords are "
            f"{', '.join([*own, *common]) or 'none'}."
        )


def request(quantities: Sequence[Quantity], keywords: Mapping[str, Any]) -> Request:
    given = {name: value for name, value in keywords.items() if value is not None}
    # A keyword that is named after a quantity holds that quantity's own.
    private = {q: given.pop(q.name) for q in quantities if isinstance(given.get(q.name), Mapping)}
    for quantity, own in private.items():
        _refuse_unknown(own, [quantity], [])
    _refuse_unknown(keywords.keys() - {q.name for q in private}, quantities, [*ROLES, *SWITCHES])
    # gsw calls the temperature of ice t. That is safe to follow where no seawater's is needed.
    if "t" in given and all(
        "t_Ih" in q.inputs and not {"SA", "CT"} & {*q.inputs} for q in quantities
    ):
        given.setdefault("t_Ih", given.pop("t"))
    switches = {name: given.get(name, default) for name, default in SWITCHES.items()}
    if "eos" in given:
        _refuse_unheeded(checked_eos(given["eos"]), quantities)
    switches["dtype"] = checked_dtype(switches["dtype"])
    one_of("qc", switches["qc"], ("strict", True, False))
    for name in ("mask", "anomaly"):
        one_of(name, switches[name], (True, False))
    return Request(
        {
            q: _own_keywords(q, _share(q, quantities, given) | private.get(q, {}))
            for q in quantities
        },
        {name: value for name, value in given.items() if name in ROLES},
        **switches,
    )


def _share(
    quantity: Quantity, quantities: Sequence[Quantity], given: dict[str, Any]
) -> dict[str, Any]:
    taken = {name for other in quantities for name in other.keywords if name not in other.unshared}
    return {k: v for k, v in given.items() if k not in quantity.unshared or k not in taken}


def _own_keywords(quantity: Quantity, given: Mapping[str, Any]) -> dict[str, Any]:
    own = {
        name: default if given.get(name) is None else given[name]
        for name, default in quantity.keywords.items()
    }
    for name, value in own.items():
        if value is REQUIRED:
            raise MissingInputError(
                f"{quantity.name} needs the {ARGUMENTS[name].description}. Pass it as a number, a "
                f"name or a DataArray, as in {name}={EXAMPLES[name]}."
            )
    return own


def _refuse_unheeded(eos: str, quantities: Sequence[Quantity]) -> None:
    """A quantity that is tied to one equation of state must not seem to follow another."""
    heeded = any(quantity.eos in (ANY_EOS, eos) for quantity in quantities)
    for quantity in quantities:
        if quantity.eos in (ANY_EOS, eos) or quantity.name in FORMS:
            continue
        has_rival = quantity.eos == "75term" or quantity.name.endswith("_exact")
        if (eos != SWITCHES["eos"] and (quantity.eos == "75term" or not heeded)) or (
            has_rival and not heeded
        ):
            basis = (
                "uses no equation of state"
                if quantity.eos == "none"
                else f"is tied to eos={quantity.eos!r}"
            )
            raise TeosError(
                f"{quantity.name} {basis}, so it cannot honour eos={eos!r}. Call it without eos=."
            )
