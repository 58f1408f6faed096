import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shellstock import growth, per_recruit


@given(st.floats(0, 3), st.floats(0.05, 2), st.floats(0.05, 2), st.floats(0, 0.9))
def test_beverton_holt_equals_the_classic_four_term_sum(f, m, k, share):
    u = 1 - share
    terms = [c * u**n / (f + m + n * k) for n, c in enumerate([1, -3, 3, -1])]
    table = per_recruit.beverton_holt(
        [f], growth.VonBertalanffy(50, k), m=m, length_at_capture=50 * share
    ).table
    assert table["mean_biomass"][0] == pytest.approx(u ** (m / k) * sum(terms), rel=1e-6)
    assert table["yield"][0] == pytest.approx(f * table["mean_biomass"][0])


@given(st.floats(0.1, 0.5))
def test_f01_of_a_saturating_curve_has_a_closed_form(m):
    f = np.linspace(0, 2, 401)
    points = per_recruit.reference_points(f, f / (f + m))
    assert points.f01 == pytest.approx(m * (np.sqrt(10) - 1), rel=1e-3)
    assert points.f_max is None


def test_the_peak_is_found_between_grid_points():
    f = np.linspace(0, 3, 40)
    assert per_recruit.reference_points(f, f * np.exp(-f / 0.8)).f_max == pytest.approx(0.8, 1e-4)


def test_a_curve_that_ends_before_f01_is_refused():
    f = np.linspace(0, 0.1, 11)
    with pytest.raises(ValueError, match="Extend f"):
        per_recruit.reference_points(f, f / (f + 1))
