"""The kinds of bad and awkward input, tried on every argument of every method."""

import dataclasses
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from shellstock import (
    cohort,
    frequency,
    growth,
    mortality,
    moulting,
    per_recruit,
    production,
    selectivity,
    tagging,
)

MODEL = growth.VonBertalanffy(150, 0.2)
EDGES = [50, 55, 60, 70, 80, 90, 100]
CATCH = [900, 700, 800, 400, 150, 40]
F = np.linspace(0, 1, 21)
CALLS = {
    growth.gulland_holt: {
        "at_release": [16, 37, 58, 79],
        "at_recapture": [24, 43, 62, 81],
        "time_at_large": [1.0] * 4,
    },
    growth.fabens: {
        "at_release": [16, 37, 58, 79],
        "at_recapture": [24, 43, 62, 81],
        "time_at_large": [1.0] * 4,
    },
    growth.mean_weight: {"edges": EDGES, "a": 0.001, "b": 3},
    moulting.fit_two_segments: {"before": [1, 2, 3, 4, 5, 6, 7], "after": [2, 4, 6, 8, 9, 10, 11]},
    mortality.catch_curve: {"age": [1, 2, 3, 4, 5, 6], "catch": CATCH},
    mortality.length_converted_catch_curve: {
        "edges": EDGES,
        "catch": CATCH,
        "growth": MODEL,
        "fit_range": (50, 200),
    },
    mortality.mean_length_z: {"mean_length": 90, "cutoff": 60, "growth": MODEL},
    mortality.survivorship: {"mean_length": 90, "cutoff": 60, "growth": MODEL},
    cohort.length_cohort_analysis: {
        "edges": EDGES,
        "catch": CATCH,
        "growth": MODEL,
        "m": 0.2,
        "terminal_f": 0.5,
    },
    per_recruit.thompson_bell: {
        "edges": EDGES,
        "f": [0, 0.1, 0.2, 0.3, 0.3, 0.3],
        "growth": MODEL,
        "m": 0.2,
        "weight": [1, 2, 3, 4, 5, 6],
        "multipliers": [0, 1, 2],
        "recruits": 10,
    },
    per_recruit.beverton_holt: {"f": [0, 1, 2], "growth": MODEL, "m": 0.2, "length_at_capture": 60},
    per_recruit.reference_points: {"f": list(F), "yields": list(F * (1 - F))},
    production.fit_schaefer: {
        "year": [1, 2, 3, 4, 5, 6, 7],
        "catch": [200, 250, 200, 50, 20, 20, 20],
        "cpue": [10, 8, 6.1, 5.1, 5.6, 6.4, 7.1],
    },
    selectivity.fit_select: {
        "length": [70, 80, 90, 100, 110],
        "control": [82] * 5,
        "test": [1, 8, 41, 74, 81],
    },
    tagging.petersen: {"marked": 900, "caught": 500, "recaptured": 30},
    frequency.count: {"length": [61, 64, 75], "width": 5},
    frequency.class_edges: {"lower": [60, 65, 70], "upper": [65, 70, 75]},
}


def arguments(kind):
    return pytest.mark.parametrize(
        ("method", "name"),
        [
            pytest.param(method, name, id=f"{method.__name__}-{name}")
            for method, given in CALLS.items()
            for name, value in given.items()
            if isinstance(value, kind)
        ],
    )


def call(method, **changes):
    return method(**{**CALLS[method], **changes})


@arguments(list)
@pytest.mark.parametrize("spoilt", [np.nan, None, "12o", -np.inf, -3])
def test_a_bad_value_is_refused_by_argument_and_row(method, name, spoilt):
    values = [*CALLS[method][name]]
    values[1] = spoilt
    if name == "cpue" and pd.isna(spoilt):
        assert call(method, cpue=values).identified
        return
    with pytest.raises(ValueError, match=rf"^{name} .*row 2 \(index 1\)"):
        call(method, **{name: values})


@arguments(list)
@pytest.mark.parametrize("reshape", [lambda v: [], lambda v: [v, v], lambda v: v[0], pd.DataFrame])
def test_anything_but_one_series_is_refused(method, name, reshape):
    with pytest.raises(ValueError, match=f"^{name} (is empty|must be one series)"):
        call(method, **{name: reshape(CALLS[method][name])})


@arguments(list)
def test_a_series_that_is_one_short_is_refused(method, name):
    paired = sum(isinstance(value, list) for value in CALLS[method].values()) > 1
    shorter = {name: CALLS[method][name][:-1]}
    if paired and name != "multipliers":
        with pytest.raises(ValueError, match=r"has \d+"):
            call(method, **shorter)
    else:
        assert repr(call(method, **shorter))


@arguments(list)
@pytest.mark.parametrize("dtype", ["float64", "Float64", "object"])
def test_a_series_is_read_by_position_and_left_alone(method, name, dtype):
    values = CALLS[method][name]
    series = pd.Series(values, index=[f"r{i % 2}" for i in range(len(values))], dtype=dtype)
    found, expected = call(method, **{name: series}), call(method)
    assert repr(found) == repr(expected)
    assert series.tolist() == values


@arguments(int | float)
@pytest.mark.parametrize("spoilt", [np.nan, np.inf, -1, None, "2", [1, 2]])
def test_a_bad_single_number_is_refused_by_name(method, name, spoilt):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call(method, **{name: spoilt})


@arguments(growth.VonBertalanffy)
def test_growth_must_be_a_model_that_reaches_the_sizes_given(method, name):
    with pytest.raises(ValueError, match=r"^growth must be"):
        call(method, growth=(150, 0.2))
    with pytest.raises(ValueError, match=r"below l_inf \(58\)"):
        call(method, growth=growth.VonBertalanffy(58, 0.2))


@pytest.mark.parametrize("method", [m for m, given in CALLS.items() if "edges" in given])
def test_edges_out_of_order_are_refused(method):
    with pytest.raises(ValueError, match=r"^edges must increase.*row 4"):
        call(method, edges=[50, 55, 70, 60, 80, 90, 100])


@pytest.mark.parametrize("method", CALLS)
def test_results_are_finite_frozen_and_display(method):
    result = call(method)
    if not dataclasses.is_dataclass(result):
        assert np.isfinite(result).all()
        return
    assert type(result).__name__ in result._repr_html_()
    assert "nan" not in result._repr_html_().lower()
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(result, dataclasses.fields(result)[0].name, 0)


def test_the_methods_import_nothing_heavy():
    names = ", ".join({method.__module__ for method in CALLS})
    heavy = {"matplotlib", "sphinx", "statsmodels", "IPython", "openpyxl", "shellstock.book"}
    code = f"import sys, {names}; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
