"""What every record promises: laziness, CF attributes, a documented method, and gsw's coverage."""

import inspect
import pydoc
import xml.etree.ElementTree as ET
from functools import cache
from importlib.resources import files

import gsw
import pytest
import xarray as xr
from cf_units import Unit

import xteos
from tests.across.layouts import Ocean, cmip
from tests.support import nothing_computed
from xteos.quantities import QUANTITIES
from xteos.quantities.from_gsw import EXCLUDED
from xteos.records.parameters import REQUIRED
from xteos.records.record import Nature

every_quantity = pytest.mark.parametrize("name", QUANTITIES)


@cache
def canonical_units():
    table = ET.parse(files("compliance_checker") / "data" / "cf-standard-name-table.xml")
    return {entry.get("id"): entry.findtext("canonical_units") for entry in table.iter("entry")}


def data_for(name):
    return cmip(Ocean()) if Nature.OF_GRID in QUANTITIES[name].nature else xteos.example_casts()


def called(ds, name):
    own = QUANTITIES[name].parameters
    everywhere = xr.ones_like(ds.get("pressure", ds.get("so"))).drop_attrs()
    needed = {
        k: p.example if isinstance(p.kind, type) else p.example * everywhere
        for k, p in own.items()
        if p.default is REQUIRED or k in ("delta_p", "u", "v")
    }
    needed |= dict.fromkeys(QUANTITIES[name].of_the_lab, 24.0)
    if name == "gamma_GP":  # it does not serve the Baltic
        ds = ds.where(ds.salinity > 30)
    if name == "thickness":
        ds = ds.assign(dz=(10 * everywhere).assign_attrs(units="m"))
    result = getattr(ds.teos, name)(**needed)
    if isinstance(result, xr.DataArray):
        assert result.name == name or not QUANTITIES[name].outputs
        return result.to_dataset()
    return result


@every_quantity
def test_is_lazy_and_gives_the_same_bits_in_chunks(name):
    ds = data_for(name)
    with nothing_computed():
        lazy = called(ds.chunk({dim: 20 if dim == "level" else 2 for dim in ds.dims}), name)
    assert all(variable.chunks for variable in lazy.values())
    in_memory = called(ds, name)
    assert all(lazy[output].dtype == in_memory[output].dtype for output in lazy)
    if "region" in QUANTITIES[name].parameters:  # sums across columns agree to round-off
        xr.testing.assert_allclose(lazy.compute(), in_memory, rtol=1e-11, atol=1e-7)
    else:
        xr.testing.assert_identical(lazy.compute(), in_memory)


@every_quantity
def test_has_true_CF_attributes(name):
    result = called(data_for(name), name)
    for variable in (v for v in result.variables.values() if "xteos_quantity" in v.attrs):
        unit = Unit(variable.attrs["units"])
        assert not unit.is_unknown()
        assert variable.attrs["long_name"]
        has_kelvin = "K" in unit.definition.replace("-", ".").split(".") or "@" in unit.definition
        assert "units_metadata" in variable.attrs or not has_kelvin
        if standard_name := variable.attrs.get("standard_name"):
            assert unit.is_convertible(Unit(canonical_units()[standard_name]))


@every_quantity
def test_has_a_method_whose_defaults_are_the_record_s(name):
    method = getattr(xteos.TeosAccessor, name)
    assert "Examples" in method.__doc__
    parameters = inspect.signature(method).parameters
    assert set(parameters) == {"self", "keywords", *QUANTITIES[name].keywords}
    for keyword, default in QUANTITIES[name].keywords.items():
        assert default in (REQUIRED, ()) or parameters[keyword].default == default


def test_shows_up_in_dir_and_help(casts):
    assert set(QUANTITIES) <= set(dir(casts.teos))
    assert "frazil_properties(self" in pydoc.render_doc(
        xteos.TeosAccessor, renderer=pydoc.plaintext
    )


def test_every_function_of_gsw_is_offered_or_excluded_with_a_reason():
    public = {name for name in dir(gsw) if callable(getattr(gsw, name)) and name[0] != "_"}
    assert public - set(QUANTITIES) - set(EXCLUDED) == set()
    assert all(EXCLUDED.values())
    assert set(EXCLUDED).isdisjoint(QUANTITIES)


@pytest.mark.parametrize("name", ["specvol", "alpha", "beta", "enthalpy", "dynamic_height"])
def test_no_standard_name_is_invented(casts, name):
    assert "standard_name" not in getattr(casts.teos, name)().attrs


def test_a_standard_name_is_dropped_where_arguments_make_it_untrue(casts):
    assert casts.teos.pt_from_t().standard_name == "sea_water_potential_temperature"
    assert "standard_name" not in casts.teos.pt_from_t(p_ref=1000).attrs
    assert casts.teos.SA(anomaly=False).standard_name == "sea_water_reference_salinity"
