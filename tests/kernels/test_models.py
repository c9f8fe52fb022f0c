"""The ocean models' equations of state."""

import warnings

import fastjmd95
import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close, corpus_file, dataset, model, needs_corpus
from xteos import TeosError

with warnings.catch_warnings(action="ignore"):
    import seawater

VARIABLES = dict.fromkeys(
    ("jmd95", "mdjwf", "jackett06", "wright", "wright_full"), ("SP", "pt", "p")
) | {
    "roms": ("SP", "pt", "depth"),
    "nemo_eos80": ("SP", "pt", "depth"),
    "bsq": ("SA", "CT", "depth"),
    "eos80": ("SP", "t", "p"),
}
every_equation = pytest.mark.parametrize("eos", VARIABLES)
S, T, P = np.random.default_rng(0).uniform([30, 0, 0], [38, 28, 5000], (50, 3)).T


def water(eos, *state):
    """With no position: none is needed."""
    return dataset(**dict(zip(VARIABLES[eos], state, strict=True)))


def r0(depth):
    terms = [
        4.6494977072e1,
        -5.2099962525,
        2.2601900708e-1,
        6.4326772569e-2,
        1.5616995503e-2,
        -1.7243708991e-3,
    ]
    return sum(c * (depth / 1e4) ** k for k, c in enumerate(terms, 1))


@pytest.mark.parametrize(
    ("eos", "state", "density", "digits"),
    [
        ("jmd95", (35, 25, 1000), 1027.54345796120, 11),
        ("jmd95", (35.5, 3, 3000), 1041.83267, 5),
        ("roms", (35.5, 3, 5000), 1050.3639165364, 10),
        ("eos80", (35, 5 / 1.00024, 0), 1027.67547, 5),
        ("eos80", (35, 25 / 1.00024, 10000), 1062.53817, 5),
        ("mdjwf", (35, 25, 2000), 1031.654229, 6),
        ("mdjwf", (40, 12, 8000), 1062.928258, 6),
        ("jackett06", (20, 20, 1000), 1017.728868019642, 12),
        ("wright", (35, 25, 1000), 1027.54303596346, 11),
        ("wright_full", (35, 25, 1000), 1027.55177447616, 11),
        ("bsq", (30, 10, 1000), 1027.45140117152, 11),
        ("bsq", (35.5, 3, 3000), 1028.21993233072 + r0(3000), 11),
        ("nemo_eos80", (35.5, 3, 3000), 1028.35011066567 + r0(3000), 11),
    ],
)
def test_check_values(eos, state, density, digits):
    result = water(eos, *map(float, state)).teos.rho(eos=eos)
    assert_close(result, density, 10.0**-digits)
    assert result.xteos_eos == eos


def test_independent_packages_agree():
    teos = water("jmd95", S, T, P).teos
    rho = fastjmd95.rho(S, T, P)
    assert_close(teos.rho(eos="jmd95"), rho, 1e-10)
    # Its own drhodt is up to 0.4% from the slope of its own density.
    slope = (fastjmd95.rho(S, T + 1e-3, P) - fastjmd95.rho(S, T - 1e-3, P)) / 2e-3
    assert_close(teos.alpha(eos="jmd95"), -slope / rho, 1e-11)
    teos = water("eos80", S, T, P).teos
    assert_close(teos.rho(eos="eos80"), seawater.dens(S, T, P), 1e-10)
    assert_close(teos.pot_rho(eos="eos80"), seawater.pden(S, T, P), 2e-3)


@pytest.mark.parametrize(
    ("eos", "theirs"), [("wright", "wright97-reduced"), ("bsq", "teos10-poly55")]
)
def test_xeos_agrees(eos, theirs):
    import xeos

    expected = xeos.rho(T, S, P, eos=theirs)
    assert_close(water(eos, S, T, P).teos.rho(eos=eos), expected, 1e-9)


@every_equation
def test_derivatives_are_by_the_equation_s_own_variables(eos):
    def rho(dS=0.0, dT=0.0):
        return water(eos, S + dS, T + dT, P).teos.rho(eos=eos)

    both = water(eos, S, T, P).teos.rho_alpha_beta(eos=eos)
    assert_close(both.alpha, (rho(dT=-1e-3) - rho(dT=1e-3)) / 2e-3 / rho(), 1e-11)
    assert_close(both.beta, (rho(dS=1e-3) - rho(dS=-1e-3)) / 2e-3 / rho(), 1e-11)
    assert ("Conservative" in both.alpha.long_name) == (eos == "bsq")
    assert both.beta.units == ("kg g-1" if eos == "bsq" else "1")
    assert np.isfinite(water(eos, 0.0, 10.0, 0.0).teos.beta(eos=eos))


@every_equation
def test_everything_obeys_the_equation_and_stays_near_TEOS_10(eos):
    ds = model()
    tolerances = {
        "sigma2": 0.06,
        "sound_speed": 4,
        "Nsquared": 2e-6,
        "dynamic_height": 0.5,
        "thermosteric_height": 0.05,
        "mixed_layer_depth": 1,
        "potential_energy_anomaly": 150,
        "enthalpy_diff": 1,
        "heat_content": 1e7,
    }
    ours, teos = (ds.teos.assign(*tolerances, p_shallow=0, eos=name) for name in (eos, "75term"))
    for name, tolerance in tolerances.items():
        assert 0 < abs(ours[name] - teos[name]).max() < tolerance, name
        assert ours[name].xteos_eos == eos


def test_in_situ_warming_is_no_stratification_in_EOS_80():
    p = np.linspace(0, 5000, 11)
    t = gsw.t_from_CT(35.16504, 2, p)
    ds = dataset(SP=35 + 0 * p, t=t, p=p)
    assert_close(ds.teos.Nsquared(eos="eos80"), 0, 1e-12)


def test_what_an_equation_cannot_give_is_refused():
    with pytest.raises(TeosError, match="does not define"):
        model().teos.enthalpy(eos="jmd95")


@needs_corpus
@pytest.mark.filterwarnings("ignore:.* has no units")
def test_ROMS_s_own_density():
    ds = corpus_file("more/roms_iceshelf_zice")
    ours, theirs = xr.align(ds.teos.rho(eos="roms") - 1000, ds.rho)
    assert abs(ours - theirs).max() < 1e-3


@pytest.mark.parametrize("eos", ["jmd95", "eos80"])
def test_reference_water_is_converted_to_the_equation_s_variables(eos):
    ds = model()
    for SA_ref, CT_ref in ((ds.teos.SA(), ds.teos.CT()), (ds.SP, ds.pt)):
        assert_close(
            ds.teos.steric_height(SA_ref=SA_ref, CT_ref=CT_ref, eos=eos).fillna(0), 0, 1e-8
        )
    assert_close(ds.teos.specvol_anom(eos=eos), ds.teos.specvol_anom_standard(eos=eos), 1e-18)
