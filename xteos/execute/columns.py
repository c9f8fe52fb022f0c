"""Evaluates the steps that stay within a column, in memory or lazily."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import xarray as xr

from xteos.engine.layout import SMALL
from xteos.engine.program import Program, Value, kernel_named
from xteos.errors import TeosError
from xteos.execute.job import Job
from xteos.grid.chunks import shared_chunks, with_whole_columns
from xteos.inputs.variables import is_lazy, rechunked
from xteos.kernels.cells import RUNNING_SUMS
from xteos.kernels.integrals import fold
from xteos.options import thread_count
from xteos.plan.builder import Builder, Dims, Reach
from xteos.plan.limits import Watcher

Fields = dict[str, xr.Variable]


@dataclass
class Evaluation:
    builder: Builder
    limits: Mapping[str, Watcher]
    like: Sequence[xr.Variable]  # these order the dimensions, and make the results lazy if they are
    places: Fields = field(default_factory=dict)  # what depends on position alone
    sums: Fields = field(default_factory=dict)  # down columns that the chunks cut

    def of(self, wanted: Mapping[str, str]) -> Fields:
        """The values named in `wanted`, each with the dtype given there."""
        # Values that span the same dimensions share their tasks; a smaller one is not worked out
        # anew for every chunk along the dimensions that it lacks.
        builder, is_cut = self.builder, self._are_columns_cut(wanted)
        groups: dict[tuple[Dims, bool], dict[str, str]] = defaultdict(dict)
        for value, dtype in wanted.items():
            spanned = builder.dims(*builder.ancestry([value])[0])
            is_folded = (
                is_cut
                and builder.reach(value) == Reach.RUNNING_SUM
                and builder.dims(value).isdisjoint(builder.vertical_dims)
            )
            groups[spanned - set(builder.vertical_dims[1:]), is_folded][value] = dtype
        results: Fields = {}
        for group in groups.values():
            work = replace(self, places=self._shared_by_chunks(group), sums={})
            work._sum_between_chunks(group)
            results |= work._together(group)
        return results

    def _together(self, wanted: Mapping[str, str]) -> Fields:
        known = self.builder.operands | self.sums
        given = {n: known[n].astype(wanted[n], copy=False) for n in wanted if n in known}
        rest = {name: dtype for name, dtype in wanted.items() if name not in given}
        return given | (_Group(self, rest).apply() if rest else {})

    def _shared_by_chunks(self, wanted: Iterable[str]) -> Fields:
        """What depends on position alone, as tasks of its own that all levels and times draw on."""
        builder, like = self.builder, self.like
        if not any(map(is_lazy, like)):
            return {}
        names, steps = builder.ancestry(wanted)
        of_place = {n for n in names if n in builder.inputs and builder.inputs[n].is_position}
        dims = builder.dims(*of_place)
        is_reused = any(len(c) > 1 for v in like for d, c in v.chunksizes.items() if d not in dims)
        sizes = {d: size for name in of_place for d, size in builder.operands[name].sizes.items()}
        if not is_reused or math.prod(sizes.values()) <= SMALL:
            return {}
        read: list[Value] = []
        made = set[str]()
        for step in steps:
            named = {name for name in step.inputs if isinstance(name, str)}
            if named and named <= of_place | made:
                made.update(step.outputs)
            else:
                read += step.inputs
        shared = {str(n): "float64" for n in read if n in made and builder.dims(n) == dims}
        if not shared or not shared.keys().isdisjoint(wanted):
            return {}
        return self._together(shared)

    def _are_columns_cut(self, wanted: Iterable[str]) -> bool:
        builder = self.builder
        operands = (builder.operands[name] for name in builder.ancestry(wanted)[0])
        lazy = list(filter(is_lazy, (*self.like, *operands))) if builder.vertical_dims else []
        return any(len(one.chunksizes.get(builder.vertical_dims[0], ())) > 1 for one in lazy)

    def _sum_between_chunks(self, wanted: Iterable[str]) -> None:
        """The sums down the columns, where chunks cut those and nothing else needs them whole."""
        builder = self.builder
        if builder.reach(*wanted) in (Reach.POINT, Reach.COLUMN):
            return
        if not self._are_columns_cut(wanted):
            return
        from xteos.execute import graph

        dim = builder.vertical_dims[0]
        for step in builder.ancestry(wanted)[1]:
            if (kernel := kernel_named(step.kernel)) is not fold and kernel not in RUNNING_SUMS:
                continue
            made = self._together(dict.fromkeys(map(str, step.inputs), "float64"))
            for number, name in enumerate(step.outputs):
                values = made[str(step.inputs[number])].chunk()
                axis = values.get_axis_num(dim)
                if kernel is fold:
                    total = graph.folded(values.data, axis, dict(step.options)["ways"][number])
                    self.sums[name] = xr.Variable([d for d in values.dims if d != dim], total)
                else:
                    self.sums[name] = values.copy(data=graph.running_sum(values.data, axis, step))


class _Group:
    """Values that share their tasks."""

    def __init__(self, work: Evaluation, wanted: Mapping[str, str]) -> None:
        builder, limits, like, sums = work.builder, work.limits, work.like, work.sums
        names, steps = builder.ancestry(wanted, [*work.places, *sums])
        vertical_dims, known = builder.vertical_dims, {**builder.operands, **work.places, **sums}
        self.operands: list[xr.Variable] = [known[name] for name in names]
        shared = set(work.places)
        if any(one.data.npartitions == 1 for one in work.places.values()):
            shared |= {name for name, one in builder.inputs.items() if one.is_position}
        self.shared = [i for i, name in enumerate(names) if name in shared]
        self.wanted, self.like, self.reach = wanted, like, builder.reach(*wanted)
        if sums and self.reach == Reach.RUNNING_SUM:
            self.reach = Reach.POINT
        self.sizes = _sizes(names, self.operands)
        stand_ins = vertical_dims[1:] if self.reach else ()
        ranked = sorted([*like, *self.operands], key=lambda variable: -variable.ndim)
        self.dims = [
            d
            for d in dict.fromkeys(d for v in ranked for d in v.dims)
            if d in self.sizes and d not in stand_ins
        ]
        axis_of = {dim: axis for axis, dim in enumerate(self.dims)}
        self.vertical = vertical_dims[0] if self.reach else None
        for dim in stand_ins:
            axis_of[dim] = axis_of[self.vertical]
            self.sizes.setdefault(dim, max(self.sizes[self.vertical] - 1, 0))
        self.output_dims = [
            sorted(builder.dims(value), key=axis_of.__getitem__) for value in wanted
        ]
        watched = tuple(name for step in steps for name in step.outputs if name in limits)
        self.job = Job(
            program=Program(tuple(names), tuple(steps), tuple(wanted.items()), watched),
            limits=tuple(limits[name] for name in watched),
            ndim=len(self.dims),
            vertical=axis_of[self.vertical] if self.reach else None,
            operand_axes=tuple(tuple(map(axis_of.__getitem__, one.dims)) for one in self.operands),
            output_axes=tuple(tuple(map(axis_of.__getitem__, dims)) for dims in self.output_dims),
            inputs={names.index(n): one for n, one in builder.inputs.items() if n in names},
        )

    def apply(self) -> dict[str, xr.Variable]:
        if any(map(is_lazy, [*self.operands, *(self.like if self.dims else ())])):
            operands, function = self._lazily()
        else:
            operands, function = self.operands, self._in_memory

        def on_arrays(*arrays: Any) -> Any:
            outputs = function(arrays)
            return outputs[0] if len(outputs) == 1 else tuple(outputs)

        # With every dimension a core one, xarray neither transposes nor broadcasts: the job does
        # both inside its block, with views.
        results = xr.apply_ufunc(
            on_arrays,
            *operands,
            input_core_dims=[operand.dims for operand in operands],
            output_core_dims=self.output_dims,
            dask="allowed",
            keep_attrs=False,
        )
        return dict(zip(self.wanted, results if len(self.wanted) > 1 else [results], strict=True))

    def _in_memory(self, arrays: Sequence[Any]) -> list[Any]:
        return self.job.run(arrays, thread_count() if math.prod(self.sizes.values()) > SMALL else 1)

    def _lazily(self) -> tuple[list[xr.Variable], Any]:
        from xteos.execute import graph

        largest = max(operand.size for operand in self.operands)
        larger = [variable for variable in self.like if variable.size > largest]
        known = shared_chunks(self.like) | shared_chunks([*self.operands, *larger])
        chunks = {
            dim: known[dim] if sum(known.get(dim, (-1,))) == self.sizes[dim] else (self.sizes[dim],)
            for dim in self.dims
        }
        if self.reach == Reach.COLUMN:
            chunks = with_whole_columns(chunks, self.vertical)
        operands = [_chunked(operand, chunks) for operand in self.operands]
        by_axis = dict(enumerate(chunks.values()))
        lengths = [
            self.sizes[dims[axes.index(self.job.vertical)]] if self.job.vertical in axes else 0
            for dims, axes in zip(self.output_dims, self.job.output_axes, strict=True)
        ]
        return operands, lambda arrays: graph.lazy_outputs(
            self.job, arrays, by_axis, self.reach, lengths, self.shared
        )


def _chunked(operand: xr.Variable, chunks: Mapping[Hashable, tuple[int, ...]]) -> xr.Variable:
    wanted = {dim: chunks.get(dim, (size,)) for dim, size in operand.sizes.items()}
    if operand.ndim == 0 or operand.chunks == tuple(wanted.values()):
        return operand
    if operand.size <= SMALL and operand.chunks is None:
        from xteos.execute import graph

        return graph.as_views(operand.copy(), tuple(wanted.values()))
    return rechunked(operand, wanted)


def _sizes(names: Sequence[str], operands: Sequence[xr.Variable]) -> dict[Hashable, int]:
    sizes: dict[Hashable, int] = {}
    for name, operand in zip(names, operands, strict=True):
        if len(set(operand.dims)) < operand.ndim:
            raise TeosError(
                f"{name} has the same dimension twice: {operand.dims}. Rename one of them."
            )
        for dim, size in operand.sizes.items():
            if sizes.setdefault(dim, size) != size:
                raise TeosError(
                    f"{name} has {size} points along {dim!r}, but other inputs have {sizes[dim]}."
                )
    return sizes
