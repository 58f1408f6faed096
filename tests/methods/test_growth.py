import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shellstock import growth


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
