import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from shellstock import DoubtfulResultWarning, growth


@given(st.floats(10, 500), st.floats(0.02, 3), st.floats(-2, 2), st.floats(0, 0.99))
def test_age_and_length_are_inverses(l_inf, k, t0, share):
    curve = growth.VonBertalanffy(l_inf, k, t0)
    assert curve.length(curve.age(share * l_inf)) == pytest.approx(share * l_inf, abs=1e-9)


@given(st.floats(1, 20), st.floats(0.3, 0.99))
def test_the_curve_takes_ford_walford_steps(alpha, rho):
    lengths = growth.VonBertalanffy.from_ford_walford(alpha, rho).length(np.arange(6))
    assert lengths[1:] == pytest.approx(alpha + rho * lengths[:-1])


def test_a_length_beyond_l_inf_has_no_age():
    with pytest.raises(ValueError, match=r"length must be below l_inf \(50\).*row 2"):
        growth.VonBertalanffy(50, 0.2).age([40, 50])


@pytest.mark.parametrize("k", [0, -1, float("nan"), "0.2", [0.2], None])
def test_a_growth_coefficient_is_one_positive_number(k):
    with pytest.raises(ValueError, match=r"^k must"):
        growth.VonBertalanffy(50, k)


def test_gulland_holt_recovers_a_known_curve():
    rng, truth = np.random.default_rng(2), growth.VonBertalanffy(150, 0.2)
    before, years = rng.uniform(30, 130, 3000), rng.uniform(0.3, 1, 3000)
    after = truth.length(truth.age(before) + years) + rng.normal(0, 0.5, 3000)
    fit = growth.gulland_holt(before, after, years)
    assert (fit.l_inf, fit.k) == pytest.approx((150, 0.2), rel=0.01)


def test_gulland_holt_says_when_growth_is_linear():
    with pytest.warns(DoubtfulResultWarning, match=r"Try Linear\(10\)"):
        fit = growth.gulland_holt([50, 70, 90, 110], [60, 90, 100, 115], [1, 2, 1, 0.5])
    assert (fit.mean_rate, fit.l_inf) == (10, np.inf)


@given(st.floats(0, 200), st.floats(0.5, 50), st.floats(2, 3.5))
def test_mean_weight_equals_numerical_integration(lower, width, b):
    area = integrate.quad(lambda length: 2e-4 * length**b, lower, lower + width)[0]
    assert growth.mean_weight([lower, lower + width], 2e-4, b)[0] == pytest.approx(area / width)
