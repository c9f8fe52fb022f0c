"""Water whose samples lie at known depths, which the dataset itself does not hold."""

import gsw
import numpy as np

from tests.support import assert_close, dataset, gsw_rho, nothing_computed

LAT, LON, M = -35.0, 20.0, {"units": "m"}


def _salinity_and_temperature(depth):
    return 34.8 + np.exp(-np.asarray(depth) / 400), 1 + 20 * np.exp(-np.asarray(depth) / 900)


def water(dims, true_depth, /, **variables):
    SP, pt = _salinity_and_temperature(true_depth)
    return dataset(SP=(dims, SP), pt=(dims, pt), lat=LAT, lon=LON).assign(variables)


def density(depth, p=None):
    SP, pt = _salinity_and_temperature(depth)
    return gsw_rho(SP, gsw.p_from_z(-np.asarray(depth), LAT) if p is None else p, LON, LAT, pt=pt)


def assert_at(ds, depth, p=None, **keywords):
    """The density is that of water at these depths, to the same bits in the smallest chunks."""
    rho = ds.teos.rho(**keywords).values
    assert_close(rho, density(depth, p), atol=1e-8)
    with nothing_computed():
        lazy = ds.chunk(1).teos.rho(**keywords)
    np.testing.assert_array_equal(lazy, rho)
