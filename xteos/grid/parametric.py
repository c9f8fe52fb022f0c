"""Vertical coordinates that are formulas: CF's ocean forms, and their producers' dialects."""

import math
import re
from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, MissingInputError, Words, either, quoted, setting
from xteos.grid import boundaries
from xteos.grid.dimensions import Dimensions
from xteos.grid.terms import derived, field, length, level_numbers, stored_shape
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.roles import ROLES
from xteos.inputs.sources import Field, Source, Term
from xteos.inputs.variables import attribute, find, in_memory_range, plain
from xteos.inputs.vocabulary import tidy
from xteos.kernels import cells, height, parametric
from xteos.producers import PRODUCERS
from xteos.producers.record import Levels


class Form(NamedTuple):
    kernel: Callable[..., Any]
    terms: str  # its arguments, as CF names them; the first is the coordinate itself
    lengths: str = "eta depth depth_c"


FORMS = {
    "ocean_sigma": Form(parametric.ocean_sigma, "sigma eta depth"),
    "ocean_s": Form(parametric.ocean_s, "s C eta depth depth_c"),
    "ocean_s_g1": Form(parametric.ocean_s_g1, "s C eta depth depth_c"),
    "ocean_s_g2": Form(parametric.ocean_s_g2, "s C eta depth depth_c"),
    "ocean_sigma_z": Form(
        parametric.ocean_sigma_z,
        "sigma eta depth depth_c zlev nsigma number",
        "eta depth depth_c zlev",
    ),
    "ocean_double_sigma": Form(
        parametric.ocean_double_sigma, "sigma depth z1 z2 a href k_c number", "depth z1 z2 a href"
    ),
}
# Some producers leave "_coordinate" out, or have an ending of their own.
_ENDING = r"(/general)?_coordinate"
_DIALECTS: dict[Hashable, Levels] = {
    fact.dim: fact
    for producer in PRODUCERS.values()
    for facts in producer.facts.values()
    for fact in facts
    if isinstance(fact, Levels)
}


def _usual(name: Hashable, term: str) -> list[str]:
    """Where a term is if formula_terms does not say."""
    return _DIALECTS[name].terms.get(term, "").split() if name in _DIALECTS else []


def coordinates(finder: Finder) -> list[Hashable]:
    """The parametric coordinates. One may have a dimension and no variable."""
    ds = finder.ds
    found = [
        name
        for name, labels in finder.labels.items()
        if (labels.standard_name.startswith("ocean_") and _form_named(labels.standard_name))
        or "formula_terms" in ds.variables[name].attrs
        or "formula_terms" in ds.variables[name].encoding
    ]
    return found + [name for name in _DIALECTS if name in ds.dims and name not in found]


def terms(finder: Finder) -> set[Hashable]:
    """The variables that parametric coordinates name."""
    variables = finder.ds.variables
    stated = (variables[name] for name in coordinates(finder) if name in variables)
    return {listed for variable in stated for listed in named_terms(variable).values()}


def floor_of(finder: Finder, name: Hashable) -> Hashable | None:
    """The variable that holds a coordinate's sea floor, positive downwards."""
    named = named_terms(finder.ds.variables[name]) if name in finder.ds.variables else {}
    found = find(finder.ds, named.get("depth") or "".join(_usual(name, "depth")))
    return found if found in finder.labels and finder.fits(finder.ds.variables[found]) else None


def dims_of_coordinate(ds: xr.Dataset, name: Hashable) -> frozenset[Hashable]:
    return frozenset(ds.variables[name].dims if name in ds.variables else [name])


def named_terms(variable: xr.Variable) -> dict[str, str]:
    words = attribute(variable, "formula_terms").replace(":", ": ").replace(" :", ":").split()
    pairs = pairwise(words)
    return {term[:-1].lower(): name for term, name in pairs if term[-1] == ":" != name[-1]}


def _counts(variable: xr.Variable) -> bool:
    """Whether it merely numbers the levels."""
    return variable.dtype.kind in "iu" and "scale_factor" not in variable.attrs


def _form_named(standard_name: str) -> str | None:
    name = re.sub(_ENDING, "", standard_name)
    return name if name in FORMS else None


def _form_that_ran(ds: xr.Dataset, dialect: Levels) -> str | None:
    for name in dialect.form_in.split():
        extremes = in_memory_range(plain(ds.variables[name])) if name in ds.variables else None
        stated = tidy(f"{name}={f'{extremes[1]:.0f}' if extremes else attribute(ds, name)}")
        for pattern, form in dialect.forms.items():
            if re.match(pattern, stated):
                return form
    return None


def depth_source(
    dimensions: Dimensions, name: Hashable, own_terms: dict[str, Term] | None = None
) -> Source:
    """The depth that a coordinate gives. `own_terms` replaces some of the variables it names."""
    decoder = _Decoder(dimensions, name, own_terms or {})
    form = FORMS[decoder.form]
    terms = {term: decoder.term(term, term in form.lengths.split()) for term in form.terms.split()}
    draft = boundaries.ice_draft(dimensions)
    if draft is not None:
        terms["depth"] = derived(cells.minus, terms["depth"], draft)
    depth = derived(form.kernel, *terms.values())
    candidate = Candidate(
        name, decoder.variable, "depth", Strength.CF, f"parametric coordinate {decoder.form}"
    )
    source = Source(
        ROLES["depth"],
        candidate,
        Field(str(name), decoder.variable),
        formula=depth if draft is None else derived(cells.plus, depth, draft),
        warnings=decoder.warnings,
    )
    source.notes.append(f"depth below the free surface, from {source.origin}")
    return source


def unstored_faces(dimensions: Dimensions, name: Hashable) -> list[dict[str, Term]]:
    """The terms of each cell's two faces, where only a global attribute has their stretching."""
    faces = _DIALECTS[name].faces if name in _DIALECTS else ""
    stated = [key for key in _usual(faces, "C") if key in dimensions.ds.attrs]
    if not stated:
        return []
    decoder = _Decoder(dimensions, name, {})
    stretching, s = decoder.numbers(stated[0]), decoder.own_values("s").values
    half_step = 0.5 / max(stretching.size - 1, 1)
    return [
        {
            "s": Field(f"{name}[~{side}]", s + side * half_step),
            "C": Field(
                f"{stated[0]}[~{side}]", _stretched(s + side * half_step, faces, stretching)
            ),
        }
        for side in (-1, 1)
    ]


def _even(name: Hashable, count: int) -> Array:
    offset = 0.0 if name in _DIALECTS and not _DIALECTS[name].faces else 0.5
    return (np.arange(count) + offset) / max(count - 1 + 2 * offset, 1) - 1


def _stretched(s: xr.Variable, name: Hashable, stretching: Array) -> xr.Variable:
    """Global attributes do not follow a selection of levels, so go by the coordinate's values."""
    table = {"xp": _even(name, stretching.size), "fp": stretching}
    result: xr.Variable = xr.apply_ufunc(np.interp, s, kwargs=table, dask="parallelized")
    return result


class _Decoder:
    def __init__(self, dimensions: Dimensions, name: Hashable, own: dict[str, Term]) -> None:
        self.finder, self.ds, self.name, self.own = dimensions.finder, dimensions.ds, name, own
        self.warnings: list[str] = []
        if name in self.ds.variables:
            self.variable = self.ds.variables[name]
        else:
            self.variable = xr.Variable([name], np.arange(self.ds.sizes[name]))
        self.named = named_terms(self.variable)
        stated = tidy(attribute(self.variable, "standard_name"))
        self.dialect = dialect = _DIALECTS.get(name)
        # Some write one standard name whichever form ran, so their own record of it wins.
        form = (dialect and _form_that_ran(self.ds, dialect)) or _form_named(stated)
        if form is None and dialect:
            key = dialect.form_in.split()[0]
            cure = setting("", key, "2", f"Set the dataset's attrs[{key!r}] to 1 or 2")
            raise self._undecodable("does not say which transform ran. ", cure)
        if form is None:
            raise self._undecodable(
                f"has formula_terms, but {quoted(stated)} is no standard_name of an ocean "
                "coordinate in CF. ",
                setting(name, "standard_name", "NAME", "Set the true one"),
            )
        self.form = form

    def term(self, term: str, is_length: bool = False) -> Term:
        if term == "number":
            dims = self.variable.dims
            return level_numbers(self.ds, dims[0]) if dims else self._single_level()
        if term == "C" and self.form == "ocean_s":
            return derived(parametric.stretching, *map(self.term, "sab"))
        if term == "depth" and "bedlevel" in self.named:  # a height, where CF has a depth
            return derived(height.negative, self.term("bedlevel", True))
        if term == "sigma" and self.form == "ocean_sigma":
            return self._from_top(self.own_values(term))
        if term == "s":
            return self.own_values(term)
        return self.own.get(term) or self._looked_up(term, is_length)

    def own_values(self, term: str) -> Field:
        """A term must lie where its coordinate does: interfaces may name the layers as theirs."""
        if isinstance(own := self.own.get(term), Field):
            return own
        variables = self.ds.variables
        for name in (self.named.get(term), self.name, *_usual(self.name, "s")):
            stored = variables.get(name)
            if stored is not None and stored.dims == self.variable.dims and not _counts(stored):
                return field(self.finder, name)
        return Field(f"{self.name}[~even]", self._unstored())

    def _from_top(self, sigma: Field) -> Term:
        positive = tidy(attribute(self.variable, "positive")) or "up" * ("bedlevel" in self.named)
        upward = {"up": 1.0, "down": 0.0}.get(positive, math.nan)
        if "bedlevel" in self.named and positive == "up":
            return derived(parametric.sigma_from_top, sigma, 1.0, upward)
        if (extremes := in_memory_range(sigma.values)) is None:
            highest = Field(f"{sigma.name}[~highest]", sigma.values.max())
            return derived(parametric.sigma_from_top, sigma, highest, upward)
        if extremes[1] > 1.001 or (extremes[1] > 1e-6 and math.isnan(upward)):
            raise self._undecodable(
                "holds neither CF's −1 to 0, nor 0 to 1 with a direction. ",
                setting(
                    self.name,
                    "positive",
                    "up",
                    "Set its values, or its attrs['positive'] to 'up' or 'down'",
                ),
            )
        return derived(parametric.sigma_from_top, sigma, extremes[1], upward)

    def _looked_up(self, term: str, is_length: bool) -> Term:
        listed = self.named.get(term.lower())
        if self.named and not listed and term not in ("depth", "C", "sigma"):
            return 0.0  # as CF lays down for an omitted term
        dialects = [self.name] if listed or term == "C" or self.dialect else _DIALECTS
        names = [*filter(None, [listed]), *(name for one in dialects for name in _usual(one, term))]
        for name in names:
            if (key := find(self.ds, name)) is not None:
                if not self.finder.dims_of(self.ds.variables[key]) <= {
                    *(self.finder.data_dims or self.ds.dims),
                    *self.variable.dims,
                }:
                    raise self._undecodable(
                        f"has {key!r} as its term {term!r}, which is not on the samples' "
                        "dimensions. Select from both alike, or rename its dimensions"
                    )
                return length(self.finder, key) if is_length else field(self.finder, key)
        for name in names:
            if name in self.ds.attrs:
                return self._from_attribute(name)
        wanted = names[0] if names else term
        if term == "eta":
            self.warnings.append(
                f"{self.name!r} needs the free surface {quoted(wanted)}, which is absent and "
                "taken as 0."
            )
            return 0.0
        raise self._undecodable(
            f"needs {quoted(wanted)} for its term {term!r}, and the dataset lacks it. Merge in "
            "the grid file"
        )

    def numbers(self, name: str) -> Array:
        stated = self.ds.attrs[name]
        try:
            return np.array(stated.split() if isinstance(stated, str) else stated, float)
        except ValueError:
            raise self._undecodable(f"needs numbers in the attribute {name!r}. Set them") from None

    def _from_attribute(self, name: str) -> Term:
        values = self.numbers(name)
        if values.size == 1:
            return values.item()
        return Field(f"{name}[~all]", _stretched(self.own_values("s").values, self.name, values))

    def _unstored(self) -> xr.Variable:
        """A dialect's levels are evenly spaced, if all are there."""
        ds, size = self.ds, self.ds.sizes.get(self.name, 1)
        faces = self.dialect.faces if self.dialect else ""
        counts = {ds.sizes[faces] - 1} if faces in ds.sizes else set()
        for key in _usual(self.name, "C"):
            if key in ds.attrs:
                counts.add(self.numbers(key).size)
            elif key in ds.variables:
                counts.update(stored_shape(ds.variables[key]) or ())
        if not self.dialect or self.name not in ds.dims or counts - {size}:
            raise self._undecodable(
                "has no values to say which levels were selected. Compute first and select after"
            )
        return xr.Variable([self.name], _even(self.name, size))

    def _single_level(self) -> float:
        if self.form == "ocean_double_sigma":
            raise self._undecodable("counts its levels. Compute first and select after")
        return 0.0

    def _undecodable(self, *fault: Words) -> MissingInputError:
        return MissingInputError(
            *(f"The vertical coordinate {self.name!r} ", fault, "; or pass each sample's own "),
            *(either(map(Keyword, ("depth", "z", "p"))), "."),
        )
