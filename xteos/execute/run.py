"""Evaluates a plan: the steps across columns in turn, and those within columns between them."""

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import kernel_named
from xteos.execute.columns import Evaluation, Fields
from xteos.grid import across
from xteos.inputs.variables import is_lazy
from xteos.options import thread_count
from xteos.plan.builder import Builder
from xteos.plan.limits import Watcher

_SLAB = 2**19  # points; a sum over data in memory holds a few fields of this size


def evaluate(
    builder: Builder,
    wanted: Mapping[str, str],
    limits: Mapping[str, Watcher],
    like: Sequence[xr.Variable],
) -> Fields:
    """The values named in `wanted`, each with the dtype given there."""
    names, steps = builder.ancestry(wanted)
    sideways = [step for step in steps if step.outputs[0] in builder.sideways]
    if not sideways:
        return Evaluation(builder, limits, like).of(wanted)
    builder, operands = copy(builder), {name: builder.operands[name] for name in names}
    largest = max(operands.values(), key=lambda one: one.size)
    in_slabs = (
        largest.size > 2 * _SLAB
        and not any(map(is_lazy, [*operands.values(), *like]))
        and any(
            kernel_named(step.kernel) is across.sum_over_columns
            and any(len(builder.dims(one)) >= largest.ndim for one in step.inputs)
            for step in sideways
        )
    )
    if in_slabs:
        operands = _in_slabs(operands, builder.vertical_dims)
        like = list(filter(is_lazy, operands.values()))
    builder.operands, builder.steps = operands, steps
    work = Evaluation(builder, limits, like)
    while sideways:
        ready = [s for s in sideways if {*sideways}.isdisjoint(builder.ancestry(s.inputs)[1])]
        fields = work.of(
            {n: "float64" for step in ready for n in step.inputs if isinstance(n, str)}
        )
        for step in ready:
            given = [fields[n] if isinstance(n, str) else xr.Variable((), n) for n in step.inputs]
            made = kernel_named(step.kernel)(*given, **dict(step.options))
            several = made if isinstance(made, list) else [made]
            operands.update(zip(step.outputs, several, strict=True))
        builder.steps = [step for step in builder.steps if step not in ready]
        sideways = [step for step in sideways if step not in ready]
    if not in_slabs:
        return work.of(wanted)
    from xteos.execute import graph

    return graph.computed(work.of(wanted), thread_count())


def _in_slabs(
    variables: Mapping[Any, xr.Variable], vertical: Sequence[Hashable]
) -> dict[Any, xr.Variable]:
    """Large arrays as lazy views of whole columns, so that what follows from them stays small."""
    from xteos.execute import graph

    # Once glibc has freed a block this large, it reuses smaller ones. Fresh pages for each slab
    # would cost more than the thermodynamics.
    np.empty(48 * _SLAB, np.uint8)
    made, largest = dict(variables), max(variables.values(), key=lambda one: one.size)
    cuts, room = dict(largest.sizes), largest.size / _SLAB
    free = [dim for dim in largest.dims if dim not in vertical]
    # Rows go first, so that what does not depend on time is worked out once.
    for dim in (*free[-2:-1], *free[:-2], *free[-1:]):
        cuts[dim] = max(int(largest.sizes[dim] / max(room, 1)), 1)
        room /= largest.sizes[dim] / cuts[dim]
    for name, variable in variables.items():
        if variable.size <= _SLAB or variable.ndim > largest.ndim:
            continue
        twins = zip(variable.dims, largest.dims[-variable.ndim :], strict=True)
        sizes = tuple(cuts.get(dim, cuts[twin]) for dim, twin in twins)
        made[name] = graph.as_views(variable, sizes, token=id(variable))
    return made
