"""Vertical coordinates that are formulas: CF's ocean forms, and their producers' dialects."""

import math
import re
from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, MissingInputError, either, quoted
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
# Early CMIP6 tables leave "_coordinate" out, and FVCOM has its own ending.
_ENDING = r"(/general)?_coordinate"

# ROMS and CROCO: where each term is if formula_terms does not say, and which transform ran.
_STRETCHING = {"s_rho": ("Cs_r", "Cs_rho"), "s_w": ("Cs_w",)}
_LEVELS = {"s_rho": ("sc_r", "sigma_r"), "s_w": ("sc_w", "sigma_w")}
_USUAL_NAMES = {"eta": "zeta", "depth": "h", "depth_c": "hc", "a": "theta_s", "b": "theta_b"}
_TRANSFORMS = {"old": 1, "sh94": 1, "1": 1, "1.0": 1, "new": 2, "sm09": 2, "2": 2, "2.0": 2}


def coordinates(finder: Finder) -> list[Hashable]:
    """The parametric coordinates. UCLA ROMS has one with a dimension and no variable."""
    ds = finder.ds
    found = [
        name
        for name, labels in finder.labels.items()
        if (labels.standard_name.startswith("ocean_") and _form_named(labels.standard_name))
        or "formula_terms" in ds.variables[name].attrs
        or "formula_terms" in ds.variables[name].encoding
    ]
    return found + [name for name in _STRETCHING if name in ds.dims and name not in found]


def terms(finder: Finder) -> set[Hashable]:
    """The variables that parametric coordinates name."""
    variables = finder.ds.variables
    stated = (variables[name] for name in coordinates(finder) if name in variables)
    return {listed for variable in stated for listed in named_terms(variable).values()}


def floor_of(finder: Finder, name: Hashable) -> Hashable | None:
    """The variable that holds a coordinate's sea floor, positive downwards."""
    named = named_terms(finder.ds.variables[name]) if name in finder.ds.variables else {}
    found = find(finder.ds, named.get("depth") or ("h" if name in _STRETCHING else ""))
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


def _transform(ds: xr.Dataset) -> str | None:
    variable = ds.variables.get("Vtransform")
    stated = [attribute(ds, "Vtransform"), attribute(ds, "VertCoordType")]
    if variable is not None and (extremes := in_memory_range(plain(variable))):
        stated.insert(0, f"{extremes[1]:.0f}")
    stated.append("2" * ("roms_tools_version" in ds.attrs))
    known = [_TRANSFORMS[tidy(text)] for text in stated if tidy(text) in _TRANSFORMS]
    return f"ocean_s_g{known[0]}" if known else None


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
    """The terms of each cell's two faces, where ROMS has only an attribute for them."""
    if name != "s_rho" or "Cs_w" not in dimensions.ds.attrs:
        return []
    decoder = _Decoder(dimensions, name, {})
    stretching, s = decoder.numbers("Cs_w"), decoder.own_values("s").values
    half_step = 0.5 / max(stretching.size - 1, 1)
    return [
        {
            "s": Field(f"s_rho[~{side}]", s + side * half_step),
            "C": Field(f"Cs_w[~{side}]", _stretched(s + side * half_step, "s_w", stretching)),
        }
        for side in (-1, 1)
    ]


def _even(name: Hashable, count: int) -> Array:
    offset = 0.0 if name == "s_w" else 0.5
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
        # CROCO has written one standard name whichever transform it ran, so its own record wins.
        form = (_transform(self.ds) if name in _STRETCHING else None) or _form_named(stated)
        if form is None and name in _STRETCHING:
            raise self._undecodable(
                "does not say which transform ROMS ran. Set the dataset's attrs['Vtransform'] to "
                "1 or 2"
            )
        if form is None:
            raise self._undecodable(
                f"has formula_terms, but {quoted(stated)} is no standard_name of an ocean "
                "coordinate in CF. Set the true one"
            )
        self.form = form

    def term(self, term: str, is_length: bool = False) -> Term:
        if term == "number":
            dims = self.variable.dims
            return level_numbers(self.ds, dims[0]) if dims else self._single_level()
        if term == "C" and self.form == "ocean_s":
            return derived(parametric.stretching, *map(self.term, "sab"))
        if term == "depth" and "bedlevel" in self.named:  # D-Flow FM
            return derived(height.negative, self.term("bedlevel", True))
        if term == "sigma" and self.form == "ocean_sigma":
            return self._from_top(self.own_values(term))
        if term == "s":
            return self.own_values(term)
        return self.own.get(term) or self._looked_up(term, is_length)

    def own_values(self, term: str) -> Field:
        """FVCOM's siglev names siglay as its sigma; a term must lie where its coordinate does."""
        if isinstance(own := self.own.get(term), Field):
            return own
        variables = self.ds.variables
        for name in (self.named.get(term), self.name, *_LEVELS.get(str(self.name), ())):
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
                "holds neither CF's −1 to 0, nor 0 to 1 with a direction. Set its values, or its "
                "attrs['positive'] to 'up' or 'down'"
            )
        return derived(parametric.sigma_from_top, sigma, extremes[1], upward)

    def _looked_up(self, term: str, is_length: bool) -> Term:
        listed = self.named.get(term.lower())
        is_roms = self.name in _STRETCHING
        if self.named and not listed and term not in ("depth", "C", "sigma"):
            return 0.0  # as CF lays down for an omitted term
        usual = _STRETCHING.get(str(self.name), ()) if term == "C" else [_USUAL_NAMES.get(term)]
        names = [name for name in (listed, *(usual if is_roms or not listed else ())) if name]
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
            if name in self.ds.attrs:  # where CROCO and UCLA ROMS keep them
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
        """ROMS's levels are evenly spaced, if all are there."""
        ds, size = self.ds, self.ds.sizes.get(self.name, 1)
        counts = {ds.sizes["s_w"] - (self.name == "s_rho")} if "s_w" in ds.sizes else set()
        for key in _STRETCHING.get(str(self.name), ()):
            if key in ds.attrs:
                counts.add(self.numbers(key).size)
            elif key in ds.variables:
                counts.update(stored_shape(ds.variables[key]) or ())
        if self.name not in _STRETCHING or self.name not in ds.dims or counts - {size}:
            raise self._undecodable(
                "has no values to say which levels were selected. Compute first and select after"
            )
        return xr.Variable([self.name], _even(self.name, size))

    def _single_level(self) -> float:
        if self.form == "ocean_double_sigma":
            raise self._undecodable("counts its levels. Compute first and select after")
        return 0.0

    def _undecodable(self, fault: str) -> MissingInputError:
        return MissingInputError(
            f"The vertical coordinate {self.name!r} {fault}; or pass each sample's own ",
            *(either(map(Keyword, ("depth", "z", "p"))), "."),
        )
