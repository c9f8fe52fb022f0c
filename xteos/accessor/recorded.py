"""A method for each record that has no hand-written one."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from xteos.accessor.base import One, Several
from xteos.accessor.columns import ColumnMethods
from xteos.accessor.parcels import ParcelMethods
from xteos.quantities import QUANTITIES
from xteos.quantities.arguments import EXAMPLES
from xteos.quantities.describe import definition, meaning_of
from xteos.quantities.record import REQUIRED, Quantity

_SYNONYMS = {"geo_strf_dyn_height": "dynamic_height", "geo_strf_steric_height": "steric_height"}


class Methods(ParcelMethods[One, Several], ColumnMethods[One, Several]):
    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Callable[..., Any]: ...


def _docstring(quantity: Quantity) -> str:
    parts = [definition(quantity)]
    if quantity.keywords:
        meanings = {name: meaning_of(name) for name in quantity.keywords}
        listed = [f"{name}\n    {text[0].upper()}{text[1:]}." for name, text in meanings.items()]
        parts.append("\n".join(["Parameters", "----------", *listed]))
    needed = [name for name, default in quantity.keywords.items() if default is REQUIRED]
    examples = {name: EXAMPLES[name] for name in needed} | dict.fromkeys(quantity.of_the_lab, 24)
    given = ", ".join(f"{name}={value}" for name, value in examples.items())
    parts.append(f"Examples\n--------\n>>> result = ds.teos.{quantity.name}({given})\n")
    return textwrap.indent("\n\n".join(parts), " " * 8).lstrip()


def _method(quantity: Quantity) -> Callable[..., Any]:
    def method(self: Methods[Any, Any], **keywords: Any) -> Any:
        return self._compute(quantity.name, keywords)

    Parameter = inspect.Parameter
    own = [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY,
            default=Parameter.empty if default is REQUIRED else default,
        )
        for name, default in quantity.keywords.items()
    ]
    parameters = [
        Parameter("self", Parameter.POSITIONAL_OR_KEYWORD),
        *own,
        Parameter("keywords", Parameter.VAR_KEYWORD),
    ]
    method.__dict__["__signature__"] = inspect.Signature(parameters)
    method.__doc__ = _docstring(quantity)
    return method


def _synonym(name: str) -> Callable[..., Any]:
    original = getattr(Methods, _SYNONYMS[name])
    signature = inspect.signature(original)

    def method(self: Methods[Any, Any], *args: Any, **keywords: Any) -> Any:
        _, *given = signature.bind_partial(self, *args).arguments.items()
        return self._compute(name, keywords, **dict(given))

    method.__dict__["__signature__"] = signature
    method.__doc__ = original.__doc__
    return method


for _name, _quantity in QUANTITIES.items():
    if not hasattr(Methods, _name):
        _function = _synonym(_name) if _name in _SYNONYMS else _method(_quantity)
        _function.__name__, _function.__qualname__ = _name, f"Methods.{_name}"
        setattr(Methods, _name, _function)
