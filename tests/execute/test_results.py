"""What comes back from a call, and what is left alone."""

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close, dataset, model
from xteos import TeosError


def test_a_result_keeps_the_grid_and_inherits_nothing_else():
    ds = model()
    ds.SP.attrs.update(grid_mapping="crs", cell_measures="area: a", comment="x", valid_max=40)
    ds.SP.encoding.update(dtype="i2", scale_factor=0.001)
    rho = ds.teos.rho()
    assert rho.attrs == {
        "long_name": "in situ density",
        "units": "kg m-3",
        "standard_name": "sea_water_density",
        "grid_mapping": "crs",
        "cell_measures": "area: a",
        "xteos_format": 1,
        "xteos_quantity": "rho",
        "xteos_eos": "75term",
        "xteos_inputs": "SP: SP; lat: lat; lon: lon; depth: depth; pt: pt",
    }
    assert rho.encoding == {}
    xr.testing.assert_identical(rho.coords.to_dataset(), ds.coords.to_dataset())


def test_a_result_of_several_variables_keeps_the_global_attributes():
    ds = model().assign_attrs(title="A run")
    ds.encoding["unlimited_dims"] = {"time"}
    result = ds.teos.rho_first_derivatives()
    assert (result.attrs, result.encoding) == (ds.attrs, ds.encoding)
    result.attrs["title"] = "Derivatives"
    assert ds.title == "A run"


def test_potential_density_states_its_reference_pressure(casts):
    assert casts.teos.sigma2().reference_pressure == 2000
    assert_close(casts.teos.pot_rho(2000) - 1000, casts.teos.sigma2())


def test_float32_is_rounded_from_double_arithmetic():
    ds = model((1, 10, 40, 40))
    for data in (ds, ds.chunk(lev=3)):
        single = data.teos.rho(dtype="float32")
        assert single.dtype == single.values.dtype == "float32"
        np.testing.assert_array_equal(single, ds.teos.rho().astype("float32"))


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("dtype", ["i2", "u1", ">f4", ">i4", "f2"])
@pytest.mark.parametrize("shape", [(), (0,), (2, 0), (3,)])
def test_any_numeric_type_and_size(lazy, dtype, shape):
    ds = dataset(
        **{name: np.full(shape, n, dtype) for name, n in {"SA": 35, "CT": 9, "p": 70}.items()}
    )
    rho = (ds.chunk() if lazy else ds).teos.rho()
    assert rho.values.shape == shape
    np.testing.assert_allclose(rho, gsw.rho(35, 9, 70), rtol=1e-14)


def test_no_call_changes_or_shares_the_caller_s_data():
    ds = model(names=("SA", "CT", "p"))
    ds.SA[0, 0, 2, 2] = -1
    before = ds.copy(deep=True)
    ds.teos.with_inputs(SA="SA", lat=3)
    ds.teos.assign("rho", "Nsquared", "dynamic_height", "spiciness0")
    ds.teos.SA().values[...] = 0
    xr.testing.assert_identical(ds, before)


def test_changes_to_the_dataset_are_seen_by_the_next_call(casts):
    before = casts.teos.p()
    casts.pressure.attrs["units"] = "kPa"
    assert_close(casts.teos.p(), before / 10)


class TestAssign:
    def test_each_keyword_goes_to_the_quantities_that_take_it(self, casts):
        result = casts.teos.assign(
            "rho", "pot_rho", "dynamic_height", "enthalpy_diff", p_ref=100, p_shallow=5
        )
        xr.testing.assert_identical(result[list(casts)], casts)
        xr.testing.assert_identical(result.pot_rho, casts.teos.pot_rho(100))
        xr.testing.assert_identical(result.dynamic_height, casts.teos.dynamic_height(100))
        xr.testing.assert_identical(result.enthalpy_diff, casts.teos.enthalpy_diff(5))

    @pytest.mark.parametrize(
        ("names", "keywords", "message"),
        [
            (["rho"], {"p_ref": 0}, "not a keyword of rho"),
            (["roh"], {}, "no quantity 'roh'"),
            ([["rho"]], {}, "by name"),
            ([], {}, "at least one"),
            (["enthalpy_diff"], {}, "p_shallow=0"),
        ],
    )
    def test_a_bad_request_is_refused(self, casts, names, keywords, message):
        with pytest.raises(TeosError, match=message):
            casts.teos.assign(*names, **keywords)

    def test_it_overwrites_only_when_told_to(self, casts):
        ds = casts.assign(rho=1.0)
        with pytest.raises(TeosError, match="overwrite=True"):
            ds.teos.assign("rho")
        xr.testing.assert_identical(ds.teos.assign("rho", overwrite=True).rho, casts.teos.rho())

    def test_converted_inputs_serve_the_next_call(self, casts):
        assert_close(casts.teos.assign("SA", "CT", "p", "z").teos.rho(), casts.teos.rho(), atol=0)
