"""Sorts and checks the keywords of a call."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xteos.errors import Keyword, MissingInputError, TeosError, Words, quoted, suggestion
from xteos.inputs.flags import QC
from xteos.inputs.roles import PARTS, ROLES, Role
from xteos.kernels.equations import EQUATIONS, EQUATIONS_OF_STATE, adiabatic
from xteos.records.parameters import REQUIRED
from xteos.records.record import ANY_EOS, Nature, Quantity
from xteos.records.state import INPUTS

SWITCHES = {
    "eos": "75term",
    "dtype": "float64",
    "qc": True,
    "anomaly": True,
    "dim": None,
}
FOR_FINDING = (*ROLES, *PARTS, "producer")
COMMON = (*FOR_FINDING, *SWITCHES)  # the keywords that every quantity takes


@dataclass(frozen=True)
class Request:
    quantities: dict[Quantity, dict[str, Any]]  # each with all its own keywords
    inputs: dict[str, Any]
    eos: str
    dtype: str
    qc: QC
    anomaly: bool
    dim: Any


def one_of(keyword: str, value: Any, allowed: Sequence[Any]) -> Any:
    if isinstance(value, str | bool | np.bool_) and value in allowed:
        return value
    raise TeosError(
        Keyword(keyword), f" must be {' or '.join(map(repr, allowed))}, not {quoted(value)}."
    )


def checked_eos(eos: Any) -> str:
    return str(one_of("eos", eos, list(EQUATIONS_OF_STATE)))


def equation_for(quantity: Quantity, eos: str) -> str:
    """The form of the equation of state that a pointwise quantity uses."""
    if quantity.eos != ANY_EOS:
        return "exact"
    if Nature.NEEDS_CT in quantity.nature and EQUATIONS[eos].temperature != "CT":
        raise TeosError(
            f"{quantity.name} needs the heat content of Conservative Temperature, which ",
            Keyword("eos", eos),
            " does not define. Use dynamic_enthalpy or enthalpy_diff, or a TEOS-10 equation.",
        )
    return eos if Nature.STAYS_PUT in quantity.nature else adiabatic(eos)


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
    _refuse_unknown(keywords.keys() - {q.name for q in private}, quantities, COMMON)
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
    one_of("anomaly", switches["anomaly"], (True, False))
    return Request(
        {q: own_keywords(q, _share(q, quantities, given) | private.get(q, {})) for q in quantities},
        {name: value for name, value in given.items() if name in FOR_FINDING},
        **switches,
    )


def _share(
    quantity: Quantity, quantities: Sequence[Quantity], given: dict[str, Any]
) -> dict[str, Any]:
    taken = {p.name for other in quantities for p in other.parameters.values() if p.is_shared}
    own = quantity.parameters
    return {k: v for k, v in given.items() if k in own and (own[k].is_shared or k not in taken)}


def own_keywords(quantity: Quantity, given: Mapping[str, Any]) -> dict[str, Any]:
    own = {}
    for name, parameter in quantity.parameters.items():
        own[name] = parameter.default if given.get(name) is None else given[name]
        if own[name] is REQUIRED:
            forms = " as a number, a name or a DataArray" * isinstance(parameter.kind, Role)
            what = parameter.role.description if forms else parameter.meaning
            raise MissingInputError(
                f"{quantity.name} needs the {what.removeprefix('the ')}. Pass it{forms}, as in ",
                Keyword(name, parameter.example),
                ".",
            )
        if parameter.kind is bool:
            one_of(name, own[name], (True, False))
        elif parameter.choices:
            one_of(name, own[name], parameter.choices)
    return own


def _refuse_unheeded(eos: str, quantities: Sequence[Quantity]) -> None:
    """A quantity that is tied to one equation of state must not seem to follow another."""
    heeded = any(quantity.eos in (ANY_EOS, eos) for quantity in quantities)
    for quantity in quantities:
        if quantity.eos in (ANY_EOS, eos) or quantity in INPUTS:
            continue
        has_rival = quantity.eos == "75term" or Nature.HAS_RIVAL in quantity.nature
        if (eos != SWITCHES["eos"] and (quantity.eos == "75term" or not heeded)) or (
            has_rival and not heeded
        ):
            tied: Words = ["is tied to ", Keyword("eos", quantity.eos)]
            raise TeosError(
                f"{quantity.name} ",
                "uses no equation of state" if quantity.eos == "none" else tied,
                [", so it cannot honour ", Keyword("eos", eos)],
                [". Call it without ", Keyword("eos"), "."],
            )
