"""The attributes that xteos leaves on variables. Files keep them, so their meaning is fixed."""

from collections.abc import Hashable

import xarray as xr

from xteos.errors import TeosError
from xteos.inputs.roles import PARTS, ROLES

FORMAT, FORMAT_VERSION = "xteos_format", 1
MARK = "xteos_input"  # from with_inputs: the input keyword that this variable answers
DERIVED = "xteos_quantity"  # on results: the quantity that made it
EOS = "xteos_eos"  # on results: the equation of state
INPUTS = "xteos_inputs"  # on results: where each input came from
ABSENT = "xteos_absent"  # beside MARK: the call is to do without that part of the grid
ADDED_PREFIX = "xteos_"  # of the variables that with_inputs makes from numbers and arrays


def remembered_role(name: Hashable, variable: xr.Variable) -> str:
    role = str(variable.attrs[MARK])
    if role not in ROLES and role not in PARTS:
        raise TeosError(
            f"{name!r} has {MARK}={role!r}, which is not one of {', '.join([*ROLES, *PARTS])}. "
            "Upgrade xteos if a newer one wrote it, or delete that attribute."
        )
    return role
