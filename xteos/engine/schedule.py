"""Groups a program's steps into stages, for operands of given shapes.

Formulas of one shape are fused into one loop. A step on fewer points, such as gravity from
latitude, is a stage of its own and so is never repeated along the axes that it lacks.
"""

import math
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xteos.engine.layout import SMALL, Shape
from xteos.engine.program import Chain, Program, Step, Value, traits_of


class Stage(NamedTuple):
    work: Chain | Step  # fused formulas, or one array kernel
    inputs: tuple[Value, ...]
    outputs: tuple[str, ...]
    watched: tuple[str, ...]
    shape: Shape  # of its outputs
    extent: Shape  # of the data that it works through
    buffers: int


@lru_cache(maxsize=256)
def schedule(program: Program, shapes: tuple[Shape, ...], axis: int | None) -> tuple[Stage, ...]:
    shape_of: dict[Value, Shape] = dict(zip(program.operands, shapes, strict=True))
    point = (1,) * len(shapes[0])
    extents = {}
    for step in program.steps:
        given = [shape_of.get(name, point) for name in step.inputs]
        traits = traits_of(step.kernel)
        shape = (
            traits.shape(given, axis, **dict(step.options))
            if traits
            else np.broadcast_shapes(*given)
        )
        shape_of.update(dict.fromkeys(step.outputs, shape))
        extents[step] = tuple(max(n) if all(n) else 0 for n in zip(shape, *given, strict=True))

    # On small data every formula runs alone: those loops serve any program without compiling anew.
    def fusion_key(step: Step) -> Shape | Step:
        fuses = not traits_of(step.kernel) and math.prod(extents[step]) > SMALL
        return extents[step] if fuses else step

    # Each step runs as late as it can, which puts it in the same loop as the steps that read it.
    readers: dict[Value, list[Step]] = defaultdict(list)
    earliness: dict[Step, int] = {}
    for step in reversed(program.steps):
        later = [reader for name in step.outputs for reader in readers[name]]
        earliness[step] = max(
            (earliness[reader] + (fusion_key(reader) != fusion_key(step)) for reader in later),
            default=0,
        )
        for name in step.inputs:
            readers[name].append(step)
    groups = defaultdict(list)
    for step in sorted(program.steps, key=lambda step: -earliness[step]):
        groups[earliness[step], fusion_key(step)].append(step)

    results = {name for name, _ in program.outputs}
    stages = []
    for steps in groups.values():
        first = steps[0]
        shape, extent = shape_of[first.outputs[0]], extents[first]
        if traits := traits_of(first.kernel):
            stages.append(
                Stage(first, first.inputs, first.outputs, (), shape, extent, traits.buffers)
            )
            continue
        made = [name for step in steps for name in step.outputs]
        kept = tuple(n for n in made if n in results or any(r not in steps for r in readers[n]))
        watched = tuple(name for name in made if name in program.watched)
        chain, inputs = _chain(steps, kept, watched)
        buffers = sum(name not in results or bool(readers[name]) for name in kept)
        stages.append(Stage(chain, inputs, kept, watched, shape, extent, buffers))
    return tuple(stages)


def _chain(
    steps: list[Step], outputs: tuple[str, ...], watched: tuple[str, ...]
) -> tuple[Chain, tuple[Value, ...]]:
    made = [name for step in steps for name in step.outputs]
    # Every number and resource is an operand, so the compiled loop does not depend on their values.
    inputs: list[Value] = []
    for step in steps:
        for name in step.inputs:
            if not isinstance(name, str) or name not in (*made, *inputs):
                inputs.append(name)
    numbers = (i for i, name in enumerate(inputs) if not isinstance(name, str))
    index = {name: i for i, name in enumerate([*inputs, *made])}
    calls = tuple(
        (
            step.kernel,
            tuple(index[name] if isinstance(name, str) else next(numbers) for name in step.inputs),
            step.options,
        )
        for step in steps
    )
    chain = Chain(
        len(inputs), calls, *(tuple(index[n] for n in names) for names in (outputs, watched))
    )
    return chain, tuple(inputs)
