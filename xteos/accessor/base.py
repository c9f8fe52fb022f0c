"""What every method of the accessor shares."""

from collections.abc import Hashable
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import xarray as xr

# A variable's name, a DataArray, a number in TEOS-10's unit, or a pint quantity.
Input: TypeAlias = str | float | xr.DataArray | Any
One = TypeVar("One")  # what a quantity with one output returns
Several = TypeVar("Several")


class Keywords(TypedDict, total=False):
    """The keywords that every quantity takes.

    Attributes
    ----------
    SA, SP, SR, Sstar, C
        The salinity: Absolute, Practical, Reference or Preformed; or conductivity, in mS/cm.
    CT, pt, t
        The temperature, in °C: Conservative, potential or in situ.
    p, depth, z
        Where the samples are: sea pressure in dbar, or depth or height in m.
    lat, lon
        The position, in degrees.
    eos
        The equation of state: ``"75term"`` (the default), ``"48term"``, ``"exact"``, or an ocean
        model's own, such as ``"jmd95"``.
    dtype
        ``"float64"`` (the default) or ``"float32"``. Arithmetic is always in double precision.
    qc
        Whether quality flags and valid ranges are heeded (the default). ``"strict"`` also drops
        what is merely doubtful.
    thickness, floor, area
        The cells' thickness and the depth of the sea floor, in m, and the cells' area, in m²; or
        False to do without the dataset's.
    mask
        True (the default) for the dataset's own land, False for none, or what is true in water.
    producer
        The producer whose conventions apply, such as ``"croco"``; or False for CF's alone.
    anomaly
        False takes Absolute Salinity as Reference Salinity, which needs no position.
    dim
        The vertical dimension, where it cannot be found.
    """

    SA: Input
    SP: Input
    SR: Input
    Sstar: Input
    C: Input
    CT: Input
    pt: Input
    t: Input
    p: Input
    depth: Input
    z: Input
    lat: Input
    lon: Input
    eos: Literal[
        "75term",
        "48term",
        "exact",
        "jmd95",
        "mdjwf",
        "jackett06",
        "wright",
        "wright_full",
        "roms",
        "eos80",
        "nemo_eos80",
        "bsq",
    ]
    dtype: Any
    qc: bool | Literal["strict"]
    thickness: Input
    floor: Input
    area: Input
    mask: bool | str | xr.DataArray
    producer: str | bool
    anomaly: bool
    dim: Hashable
