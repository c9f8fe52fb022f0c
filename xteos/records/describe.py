"""A record in words, for docstrings and for the tables of quantities."""

import textwrap

from xteos.records.parameters import REQUIRED, Parameter
from xteos.records.record import ANY_EOS, NO_EOS, Output, Quantity

# Kernel inputs that depend on place alone, with what a caller gives in their stead.
PLACE_TERMS = {"g0": ("lat",), "SAAR": ("p", "lon", "lat"), "baltic": ()}


def arguments_of(quantity: Quantity) -> list[str]:
    """In gsw's order."""
    return [part for name in quantity.inputs for part in PLACE_TERMS.get(name, (name,))]


def _with_units(output: Output) -> str:
    return f"{output.long_name}, " + (
        "with no units" if output.units == "1" else f"in {output.units}"
    )


def _filled(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 88, initial_indent=indent, subsequent_indent=indent)


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def definition(quantity: Quantity) -> str:
    if quantity.doc:
        return "\n\n".join(map(_filled, quantity.doc.split("\n\n")))
    if len(quantity.outputs) == 1:
        first = _filled(_sentence(_with_units(quantity.outputs[0])))
    else:
        items = (f"``{output.name}``: {_with_units(output)}" for output in quantity.outputs)
        listed = "\n".join(f"- {_filled(item, '  ')[2:]}" for item in items)
        first = f"Several results together.\n\n{listed}"
    state = [n for n in arguments_of(quantity) if n not in (*quantity.parameters, quantity.name)]
    sentences = [f"A function of {', '.join(state)}."] if state else []
    if function := quantity.options.get("function"):
        sentences.append(f"It is computed by ``gsw.{function}``.")
    if quantity.eos not in (ANY_EOS, NO_EOS):
        sentences.append(f"Its equation of state is always {quantity.eos!r}.")
    return f"{first}\n\n{_filled(' '.join(sentences))}".strip()


def meaning_of(parameter: Parameter) -> str:
    choices = parameter.choices
    return parameter.meaning + (f": {' or '.join(map(repr, choices))}" if choices else "")


def docstring(quantity: Quantity) -> str:
    parts, own = [definition(quantity)], quantity.parameters.values()
    if own:
        listed = [f"{p.name}\n{_filled(_sentence(meaning_of(p)), '    ')}" for p in own]
        parts.append("\n".join(["Parameters", "----------", *listed]))
    examples = {p.name: p.example for p in own if p.default is REQUIRED}
    given = {**examples, **dict.fromkeys(quantity.of_the_lab, 24)}
    arguments = ", ".join(f"{name}={example!r}" for name, example in given.items())
    call = f"result = ds.teos.{quantity.name}({arguments})"
    if len(call) > 84:
        call = call.replace("(", "(\n...     ", 1)
    return "\n\n".join([*parts, f"Examples\n--------\n>>> {quantity.example or call}\n"])


def summary(quantity: Quantity) -> tuple[str, str]:
    """The units and the meaning, each on one line."""
    units = ", ".join(dict.fromkeys(output.units for output in quantity.outputs))
    if not quantity.outputs:
        return "as given", quantity.doc.partition(".")[0].replace("``", "")
    if len(quantity.outputs) == 1:
        return units, quantity.outputs[0].long_name
    return units, "; ".join(f"{output.name}: {output.long_name}" for output in quantity.outputs)
