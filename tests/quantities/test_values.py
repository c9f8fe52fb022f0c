"""Every pointwise record, against the official check values and against gsw."""

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.support import assert_close, check_values, dataset
from xteos.inputs.roles import ROLES
from xteos.quantities import QUANTITIES, SECTIONS
from xteos.records.describe import arguments_of
from xteos.records.record import ANY_EOS

cv = check_values()
POINTWISE = [q for q in QUANTITIES.values() if q.kernel or q.name == "SAAR"]
CORE = [q for q in SECTIONS["Properties of a parcel"] if q.eos == ANY_EOS]

CASTS = {
    **{name: cv[f"{name}_chck_cast"] for name in ("SA", "SP", "CT", "t", "p", "Rt", "SK")},
    "SR": cv["SR_from_SP"],
    "Sstar": cv["Sstar_from_SA"],
    "C": cv["C_from_SP"],
    "pt": cv["pt0_from_t"],
    "z": cv["z_from_p"],
    "depth": -cv["z_from_p"],
    "lat": cv["lat_chck_cast"],
    "lon": cv["long_chck_cast"],
    "t68": cv["t_chck_cast"],
    "p_shallow": cv["p_chck_cast_shallow"],
    "p_deep": cv["p_chck_cast_deep"],
    "h": cv["enthalpy"],
    "rho": cv["rho"],
    "entropy": cv["entropy_from_CT"],
    "p_ref": cv["pr"],
    "SA_ref": cv["SA_ref"],
    "CT_ref": cv["CT_ref"],
    "saturation_fraction": 0.5,
    "geo_strf_dyn_height": 0.0,
    "sea_surface_geopotential": 0.0,
}
ARCTIC = {
    **{name: cv[f"{name}_Arctic"] for name in ("SA", "CT", "p")},
    **{n: cv[n] for n in ("SA_seaice", "t_seaice", "w_seaice", "SA_bulk", "h_bulk", "h_pot_bulk")},
    "t_Ih": cv["t_ice"],
    "w_Ih": cv["w_ice"],
    "pt0_ice": cv["pt0_from_t_ice"],
    "pot_enthalpy_ice": cv["pot_enthalpy_from_pt_ice"],
    "p_ref": cv["pr"],
}
# The check values of these were made from other inputs than the rest.
OTHER_INPUTS = {
    "CT_from_enthalpy_exact": {"h": cv["enthalpy_CT_exact"]},
    "pt_from_pot_enthalpy_ice_poly": {"pot_enthalpy_ice": cv["pot_enthalpy_from_pt_ice_poly"]},
    "melting_ice_into_seawater": {"CT": cv["CT_Arctic"] + 0.1},
    "pressure_freezing_CT": {"SA": cv["SA_Arctic"], "CT": cv["CT_Arctic"] - 1},
    **{f"SA_freezing_from_CT{s}": {"CT": cv[f"CT_freezing{s}"]} for s in ("", "_poly")},
    **{f"SA_freezing_from_t{s}": {"t": cv[f"t_freezing{s}"]} for s in ("", "_poly")},
}
# gsw's enthalpy coefficients are rounded; xteos integrates the table of specific volume exactly.
# The two differ by up to 1.1e-10 J/kg here, which exceeds the official 3.1e-11.
TOLERANCES = {"enthalpy_diff": 1e-9}
# gsw computes these, and gives up (NaN) at other points than the toolbox that made the values did.
OTHER_GAPS = ("CT_from_rho", "frazil_properties_potential_poly")


def inputs_for(quantity):
    names = arguments_of(quantity)
    is_icy = not set(names) <= set(CASTS) or "equilibrium" in quantity.name
    given = (ARCTIC if is_icy else CASTS) | OTHER_INPUTS.get(quantity.name, {})
    return {name: given[name] for name in names}


def computed(quantity, given, **switches):
    """Through the accessor: the state of the water is found, and the rest are keywords."""
    labelled = {
        name: (("level", "cast")[2 - np.ndim(values) :], values) for name, values in given.items()
    }
    ds = dataset(**{name: pair for name, pair in labelled.items() if name in ROLES})
    keywords = {
        name: ds[name]
        if name in ROLES
        else xr.DataArray(values, dims=dims)
        if dims
        else float(values)
        for name, (dims, values) in labelled.items()
        if name not in ROLES or name in quantity.of_the_lab
    }
    result = getattr(ds.teos, quantity.name)(**keywords, **switches)
    return list(result.values()) if isinstance(result, xr.Dataset) else [result]


def official_key(quantity, output, suffix=""):
    suffix = next((s for s in ("_poly", "_CT_exact") if quantity.name.endswith(s)), suffix)
    keys = (f"{quantity.name}_{output.name}", output.name.removesuffix(suffix) + suffix)
    return next((key for key in keys if np.isfinite(cv.get(f"{key}_ca", np.nan))), None)


def assert_official(result, key):
    expected = cv[key]
    if key.startswith(OTHER_GAPS):
        shared = np.isfinite(result.values + expected)
        result, expected = result.values[shared], expected[shared]
    assert_close(result, expected, atol=TOLERANCES.get(key, float(cv[f"{key}_ca"])))


def by_name(quantity):
    return quantity.name


@pytest.mark.parametrize(
    "quantity", [q for q in POINTWISE if official_key(q, q.outputs[0])], ids=by_name
)
def test_meets_the_official_check_values(quantity):
    results = computed(quantity, inputs_for(quantity))
    for output, result in zip(quantity.outputs, results, strict=True):
        if key := official_key(quantity, output):
            assert_official(result, key)


@pytest.mark.parametrize(
    "quantity", [q for q in CORE if official_key(q, q.outputs[0])], ids=by_name
)
def test_meets_the_check_values_from_practical_salinity_and_in_situ_temperature(quantity):
    given = {k: v for k, v in inputs_for(quantity).items() if k not in ("SA", "CT")}
    given |= {name: CASTS[name] for name in ("SP", "t", "p", "lat", "lon")}
    for output, result in zip(quantity.outputs, computed(quantity, given), strict=True):
        assert_official(result, official_key(quantity, output))


@pytest.mark.parametrize(
    "quantity", [q for q in CORE if official_key(q, q.outputs[0], "_CT_exact")], ids=by_name
)
def test_the_gibbs_function_meets_its_check_values(quantity):
    results = computed(quantity, inputs_for(quantity), eos="exact")
    for output, result in zip(quantity.outputs, results, strict=True):
        assert_official(result, official_key(quantity, output, "_CT_exact"))


# For the quantities that gsw has under no such name.
IN_GSW_TERMS = {
    "pot_rho": gsw.rho,
    "t_from_pt0": lambda SA, pt, p: gsw.pt_from_t(SA, pt, 0, p),
    "z_from_depth": np.negative,
    "depth_from_z": np.negative,
    "pot_enthalpy": lambda CT: cv["cp0"] * CT,
    "entropy": gsw.entropy_from_pt,
    "specvol_anom_standard_t_exact": lambda SA, t, p: (
        gsw.specvol_t_exact(SA, t, p)
        - gsw.specvol_t_exact(35.16504, gsw.t_from_CT(35.16504, 0, p), p)
    ),
}


def peer_of(quantity):
    return IN_GSW_TERMS.get(quantity.name) or getattr(gsw, quantity.name, None)


@pytest.mark.parametrize("quantity", [q for q in POINTWISE if peer_of(q)], ids=by_name)
def test_agrees_with_gsw(quantity):
    given = inputs_for(quantity)
    expected = peer_of(quantity)(*given.values())
    expected = expected if isinstance(expected, tuple) else (expected,)
    for result, truth in zip(computed(quantity, given), expected, strict=True):
        scale = np.nanmax(np.abs(np.asarray(truth, float)), initial=0)
        np.testing.assert_allclose(result, truth, rtol=0, atol=2e-10 * scale)


def test_every_record_has_an_independent_reference():
    assert [q.name for q in POINTWISE if not (peer_of(q) or official_key(q, q.outputs[0]))] == []


@pytest.mark.parametrize(
    "quantity", [q for q in POINTWISE if q.name in xteos.arrays.__all__], ids=by_name
)
def test_plain_arrays_give_the_same_bits_as_the_accessor(quantity):
    given = inputs_for(quantity)
    plain = getattr(xteos.arrays, quantity.name)(*given.values())
    plain = plain if isinstance(plain, tuple) else (plain,)
    for ours, result in zip(plain, computed(quantity, given), strict=True):
        np.testing.assert_array_equal(ours, result)


@pytest.mark.parametrize("wanted", ["SA", "SP", "SR", "Sstar", "C", "CT", "pt", "t", "p", "z"])
@pytest.mark.parametrize(
    "stored", ["SA CT p", "SP t p", "SR pt z", "Sstar CT depth", "C t p", "SP pt depth"]
)
def test_any_form_of_the_state_follows_from_any_other(stored, wanted):
    given = {name: CASTS[name] for name in (*stored.split(), "lat", "lon")}
    (result,) = computed(QUANTITIES[wanted], given)
    assert_close(result, CASTS[wanted], atol=1e-7)


@pytest.mark.parametrize("orders", [(0, 0, 0), (1, 0, 0), (0, 1, 1), (0, 0, 2)])
def test_gibbs_takes_the_orders_of_its_derivative(orders):
    given = {name: CASTS[name] for name in ("SA", "t", "p")}
    named = dict(zip(("ns", "nt", "np"), orders, strict=True))
    assert_close(dataset(**given).teos.gibbs(**named), gsw.gibbs(*orders, *given.values()), atol=0)


def test_gibbs_ice_takes_them_too():
    result = dataset(p=[0.0, 100.0]).teos.gibbs_ice(t_Ih=-5, np=1)
    assert_close(result, gsw.gibbs_ice(0, 1, -5, [0, 100]), atol=0)
    assert result.units == "J kg-1 Pa-1"
