import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close, dataset, gsw_rho, model, nothing_computed
from xteos import AmbiguousInputError, MissingInputError, TeosError, TeosWarning

PLACE = {"lat": 30.0, "lon": -40.0}


def bare(ds, **attrs):
    """With no attributes but the units, and these."""
    ds = ds.copy()
    for name, variable in ds.variables.items():
        variable.attrs = {"units": variable.attrs["units"], **attrs.get(name, {})}
    return ds


def test_potential_temperature_is_converted_not_taken_as_conservative():
    CT = dataset(SA=7.0, pt=25.0).teos.CT()
    assert_close(CT, gsw.CT_from_pt(7, 25))
    assert abs(CT - 25) > 1


def test_equally_labelled_inputs_have_an_order():
    ds = dataset(SP=1.0, SA=35.0, pt=1.0, t=2.0, CT=10.0, depth=480.0, p=500.0, **PLACE)
    assert_close(ds.teos.rho(), gsw.rho(35, 10, 500))
    assert_close(ds.drop_vars("CT").teos.rho(), gsw.rho(35, gsw.CT_from_t(35, 2, 500), 500))


def test_each_kind_of_evidence_beats_the_next():
    ds = dataset(CT=10.0, p=0.0, SA=31.0).rename(SA="labelled")
    ds["absolute_salinity"] = xr.Variable((), 32.0, {"units": "g/kg"})
    ds["worded"] = xr.Variable((), 33.0, {"units": "g/kg", "long_name": "Absolute salinity"})
    remembered = ds.teos.with_inputs(SA=30)
    assert remembered.teos.SA(SA=29) == 29
    assert remembered.teos.SA() == 30
    assert ds.teos.SA() == 31
    assert ds.drop_vars("labelled").teos.SA() == 32
    assert ds.drop_vars(["labelled", "absolute_salinity"]).teos.SA() == 33


@pytest.mark.parametrize(
    ("name", "attrs"),
    [
        ("SP", {"long_name": "Salinity anomaly"}),
        ("pt", {"long_name": "Standard deviation of potential temperature"}),
        ("p", {"long_name": "Barometric pressure"}),
        ("lat", {"standard_name": "grid_latitude", "units": "degrees"}),
        ("lon", {"long_name": "longitude in rotated pole grid", "units": "degrees"}),
    ],
)
def test_a_well_known_name_is_not_enough_if_the_attributes_deny_it(name, attrs):
    ds = dataset(SP=35.0, pt=10.0, p=100.0, **PLACE)
    assert_close(bare(ds).teos.rho(), ds.teos.rho())
    with pytest.raises(MissingInputError, match=f"{name}="):
        bare(ds, **{name: attrs}).teos.rho()


def test_standard_names_are_matched_without_regard_to_case_or_spaces():
    ds = bare(dataset(SA=35.0), SA={"standard_name": " Sea_Water_Absolute_Salinity "})
    assert ds.rename(SA="x").teos.SA() == 35


def test_a_standard_name_that_the_units_contradict_is_passed_over():
    ds = dataset(SA=35.0, CT=10.0, p=0.0)
    ds["wrong"] = ds.CT.assign_attrs(standard_name=ds.SA.standard_name)
    assert_close(ds.teos.rho(), gsw.rho(35, 10, 0))


def test_a_temperature_of_unstated_kind_is_in_situ_only_in_observations():
    ds = dataset(SP=35.0, p=3000.0, **PLACE)
    ds["temperature"] = xr.Variable((), 10.0, {"units": "degC"})
    with pytest.raises(MissingInputError, match=r"pt='temperature'.*CT=.*t='temperature'"):
        ds.teos.rho()
    observed = ds.assign_attrs(featureType="profile")
    assert_close(observed.teos.rho(), gsw_rho(35, 3000, -40, 30, t=10))


def test_a_tie_lists_the_candidates():
    ds = dataset(SA=35.0, CT=10.0, p=0.0).rename(CT="one")
    with pytest.raises(AmbiguousInputError, match="CT='one' or CT='two'"):
        ds.assign(two=ds.one).teos.rho()


def test_a_coordinate_that_the_data_names_wins():
    ds = dataset(SA=[35.0], CT=[10.0], p=[100.0]).rename(p="one")
    ds["two"] = ds.one.copy(data=[200.0])
    ds.SA.attrs["coordinates"] = "two"
    assert_close(ds.teos.p(), 200)


def test_inputs_broadcast_by_name_even_when_sizes_coincide():
    SA, CT, p = np.full((3, 3), 35.0), np.linspace(20, 2, 9).reshape(3, 3), np.array([0, 50, 90.0])
    ds = dataset(("z", "x"), SA=SA, CT=(("x", "z"), CT.T), p=p)
    assert_close(ds.teos.rho(), gsw.rho(SA, CT, p[:, None]))
    assert_close(ds.teos.Nsquared(), gsw.Nsquared(SA, CT, p[:, None])[0], atol=1e-16)


def test_unrelated_dimensions_are_never_an_outer_product():
    ds = dataset(SA=("a", [35.0, 36]), CT=("b", [1.0, 2, 3]), p=0.0)
    with pytest.raises(TeosError, match="unrelated dimensions"):
        ds.teos.rho()


def test_indexes_that_disagree_are_never_trimmed():
    ds = dataset(SA=[35.0, 36], CT=[1.0, 2], p=0.0).assign_coords(level=[1, 2])
    with pytest.raises(TeosError, match="does not line up"):
        ds.teos.rho(CT=ds.CT.assign_coords(level=[2, 3]))


def test_a_missing_position_shows_the_ways_out():
    ds = dataset(SP=35.0, CT=10.0, p=0.0)
    with pytest.raises(MissingInputError, match=r"lat= and lon=.*anomaly=False"):
        ds.teos.rho()
    assert_close(ds.teos.rho(anomaly=False), gsw.rho(gsw.SR_from_SP(35), 10, 0))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"SP": "salinty"}, "Did you mean 'salinity'"),
        ({"latt": 3}, "Did you mean 'lat'"),
        ({"SP": 35, "SA": 35}, "only one"),
        ({"SP": [35, 36]}, "DataArray"),
        ({"SP": xr.DataArray(["a", "b", "c"], dims="cast")}, "not real numbers"),
        ({"eos": "unesco"}, "'75term' or '48term' or 'exact'"),
        ({"dtype": "int32"}, "float32"),
        ({"qc": "no"}, "True or False"),
    ],
)
def test_a_bad_keyword_names_the_cause_and_the_fix(casts, keywords, message):
    with pytest.raises(TeosError, match=message):
        casts.teos.rho(**keywords)


def test_a_quantity_says_so_if_it_cannot_honour_eos(casts):
    with pytest.raises(TeosError, match="cannot honour eos='exact'"):
        casts.teos.spiciness0(eos="exact")


def test_one_pressure_for_all_samples_points_to_potential_density(casts):
    with pytest.warns(TeosWarning, match="pot_rho"):
        casts.teos.rho(p=2000)
    assert_close(dataset(SA=35.0, CT=10.0, p=[1.0]).teos.rho(p=2000), gsw.rho(35, 10, 2000))


def test_pressure_due_to_sea_water_is_preferred():
    ds = dataset(SA=35.0, CT=10.0, p=110.0)
    ds["own"] = ds.p.copy(data=100.0).assign_attrs(
        standard_name="sea_water_pressure_due_to_sea_water"
    )
    assert ds.teos.p() == 100


@pytest.mark.parametrize(("sign", "positive"), [(1, "down"), (-1, "up")])
def test_depth_and_height_have_either_sign(sign, positive):
    ds = model()
    signed = ds.assign_coords(
        depth=(sign * ds.depth).assign_attrs(ds.depth.attrs, positive=positive)
    )
    assert_close(signed.teos.p(), gsw.p_from_z(-ds.depth, ds.lat), atol=1e-7)


def test_a_coordinate_that_contradicts_its_direction_is_corrected_with_a_warning():
    ds = model()
    wrong = ds.assign_coords(depth=(-ds.depth).assign_attrs(ds.depth.attrs, positive="down"))
    with pytest.warns(TeosWarning, match="taken as height"):
        assert_close(wrong.teos.rho(), ds.teos.rho(), atol=0)


def test_the_repr_and_explain_show_the_evidence_and_compute_nothing():
    ds = model().chunk()
    ds.pt.attrs["units"] = "K"
    with nothing_computed():
        found, plan = repr(ds.teos), ds.teos.explain("rho")
    assert "standard_name 'sea_water_potential_temperature'" in found
    for text in ("K -> degC", "SA_from_SP", "p_from_z", "masked as land"):
        assert text in plan
    assert "<table>" in plan._repr_html_()


def test_the_repr_explains_what_is_missing():
    assert "Name it with SP=" in repr(xr.Dataset().teos)


def test_text_from_a_file_stays_text_in_html(casts):
    ds = casts.rename(salinity="<script>", level="<b>")
    for html in (ds.teos._repr_html_(), ds.teos.explain("Nsquared")._repr_html_()):
        assert "&lt;script&gt;" in html
        assert "<script>" not in html
        assert "<b>" not in html
