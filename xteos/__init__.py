"""TEOS-10 seawater thermodynamics as an xarray accessor. Importing xteos registers ``.teos``."""

from xteos import arrays
from xteos._version import __version__
from xteos.accessor.base import Keywords
from xteos.accessor.dataset import TeosAccessor
from xteos.accessor.tree import TeosTreeAccessor
from xteos.casts import example_casts
from xteos.checks.verdict import CheckReport, Finding
from xteos.errors import AmbiguousInputError, MissingInputError, TeosError, TeosWarning, UnitError
from xteos.files.argo import open_argo
from xteos.files.opening import open_dataset
from xteos.options import set_options

__all__ = [
    "AmbiguousInputError",
    "CheckReport",
    "Finding",
    "Keywords",
    "MissingInputError",
    "TeosAccessor",
    "TeosError",
    "TeosTreeAccessor",
    "TeosWarning",
    "UnitError",
    "__version__",
    "arrays",
    "example_casts",
    "open_argo",
    "open_dataset",
    "set_options",
]
