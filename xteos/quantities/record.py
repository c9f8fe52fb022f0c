"""What is known of a quantity: what it needs, its kernel, and its CF attributes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from xteos.quantities.arguments import ARGUMENTS

ANY_EOS, NO_EOS = "any", "none"


class _Required:
    def __repr__(self) -> str:
        return "required"


REQUIRED: Any = _Required()


class Output(NamedTuple):
    name: str
    units: str
    long_name: str
    standard_name: str = ""

    def attributes(self) -> dict[str, Any]:
        attrs = {"long_name": self.long_name, "units": self.units}
        if self.standard_name:
            attrs["standard_name"] = self.standard_name
        if self.units == "degree_C":
            attrs["units_metadata"] = "temperature: on_scale"
        elif re.search(r"\bK\b", self.units):
            attrs["units_metadata"] = "temperature: difference"
        return attrs


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    # The kernel's inputs, in order: the state of the water ("SA"), or a keyword from ARGUMENTS with
    # its default ("p_ref=0", "p_deep=p") or without ("t_Ih").
    needs: str
    # None if the one need is itself the result, or if a recipe plans the quantity.
    kernel: Callable[..., Any] | None
    outputs: tuple[Output, ...]
    eos: str = ANY_EOS  # the equation of state that it is tied to, if it cannot follow eos=
    options: Mapping[str, Any] = field(default_factory=dict)  # for the kernel
    settings: Mapping[str, Any] = field(default_factory=dict)  # a recipe's keywords and defaults
    # Keywords that mean something else here than for other quantities, which get them first.
    unshared: tuple[str, ...] = ()
    # Inputs that are not the sea's, and what they are. Taking the sea's gives a warning.
    of_the_lab: Mapping[str, str] = field(default_factory=dict)
    dtype: str = ""  # if it is not the caller's choice

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(need.partition("=")[0] for need in self.needs.split())

    @cached_property
    def keywords(self) -> dict[str, Any]:
        """Those beyond the input keywords and switches, with their defaults."""
        found = {}
        for name, _, default in (need.partition("=") for need in self.needs.split()):
            if name in ARGUMENTS:
                found[name] = None if default.isalpha() else float(default) if default else REQUIRED
        return {**found, **self.settings}

    def stand_in(self, keyword: str) -> str | None:
        """The part of the water's state that a keyword defaults to."""
        match = re.search(rf"\b{keyword}=([a-zA-Z]+)", self.needs)
        return match[1] if match else None


def single(
    name: str,
    needs: str,
    kernel: Callable[..., Any] | None,
    units: str,
    long_name: str,
    standard_name: str = "",
    **fields: Any,
) -> Quantity:
    """A quantity with one output, which has its name."""
    return Quantity(name, needs, kernel, (Output(name, units, long_name, standard_name),), **fields)
