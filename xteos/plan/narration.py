"""A plan in the dataset's names and the user's terms: one sentence for each value with a name."""

import re
from collections.abc import Iterable

from xteos.engine.program import Step, Value
from xteos.inputs.roles import ROLES
from xteos.plan.planner import Planner

# What the kernels do that a user would want to know of. The rest are arithmetic on the way.
_DOINGS = {
    "by_data_mode": "raw or adjusted by data mode",
    "flags_pass": "without what its flags reject",
    "unless_both_zero": "masked as land where salinity and temperature are both 0",
    "or_from_depth": "from the depth where it was not measured",
    "anomaly_ratio": "from the salinity atlas",
    "sum_before": "summed from the surface",
    "sum_after": "summed from the surface",
    "above_floor": "with cells cut at the sea floor",
    "next_smaller": "with cells that meet midway",
    "between_levels": "between neighbouring levels",
    "onto_levels": "interpolated to the levels",
    "sort_columns": "sorted by pressure",
    "over_cells": "integrated over cells",
    "over_samples": "integrated between point samples",
    "dynamic_height": "integrated over pressure",
    "crossing": "where the field crosses its value",
    "water_on_levels": "interpolated in the vertical",
    "binned": "shared out among classes",
    "at_neighbour": "with the values of the neighbouring columns",
    "counted_once": "with repeated columns counted once",
    "without_heat_of_water": "without the heat that the water carries",
    "sum_over_columns": "summed over columns, a part for each chunk",
    "up_to_edges": "added up to each edge",
    "mixed_layer_pressure": "where the threshold is first met",
}


def _listed(names: Iterable[str]) -> str:
    *first, last = dict.fromkeys(names) or ["numbers"]
    return f"{', '.join(first)} and {last}" if first else last


def narrated(planner: Planner) -> list[str]:
    builder, results = planner.builder, planner.results.values()
    _, steps = builder.ancestry(result.value for result in results)
    names: dict[Value, str] = {v: s.role.name for v, s in planner.water.reader.sources.items()}
    names |= {v: name for v, name in planner.water.forms.items() if name in ROLES}
    names |= {result.value: result.name for result in results}
    makers = {name: step for step in steps for name in step.outputs}
    order = {step: number for number, step in enumerate(steps)}

    def sentence(value: str) -> str:
        sources, passed, pending = [], set[Step](), [value]
        for one in pending:  # which grows until it meets names
            if one != value and one in names and names[one] != names[value]:
                sources.append(names[one])
            elif one not in makers:
                sources += filter(None, re.findall(r"^<([^[>]*)", one))
            elif makers[one] not in passed:
                passed.add(makers[one])
                pending += [name for name in makers[one].inputs if isinstance(name, str)]
        doings = [_doing(step) for step in sorted(passed, key=order.__getitem__)]
        said = [f"from {_listed(sources)}", *dict.fromkeys(filter(None, doings))]
        return f"{names[value]}: {', '.join(said)}"

    last_of = {names[v]: v for step in steps for v in step.outputs if v in names}
    return [sentence(v) for v in sorted(last_of.values(), key=lambda v: order[makers[v]])]


def _doing(step: Step) -> str:
    options, kernel = dict(step.options), step.kernel.rpartition(".")[2]
    if "function" in options:
        return f"by gsw.{options['function']}"
    form, is_conversion, _ = kernel.partition("_from_")
    said = _DOINGS.get(kernel) or f"by {kernel}" * bool(is_conversion and form in ROLES)
    eos = options.get("eos")
    return ", ".join(filter(None, [said, eos and f"with the equation of state {eos!r}"]))
