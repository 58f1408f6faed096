"""Each warning, on simulated stocks both ways: it comes when it should, and seldom otherwise."""

import warnings

import numpy as np
import pytest
from scipy import stats

from shellstock import (
    DoubtfulResultWarning,
    cohort,
    growth,
    mortality,
    per_recruit,
    production,
    tagging,
)


def share_warned(words, trial, times=200):
    rng, warned = np.random.default_rng(14), 0
    for _ in range(times):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            trial(rng)
        warned += any(words in str(doubt.message) for doubt in caught)
    return warned / times


@pytest.mark.parametrize(("start", "least", "most"), [(1, 0, 0.03), (0.5, 0.8, 1), (0.3, 0.95, 1)])
def test_a_depleted_start(start, least, most):
    def trial(rng):
        biomass, catch = [8000 * start], []
        for rate in np.interp(range(22), [0, 7, 13, 21], [0.15, 0.25, 0.05, 0.1]):
            catch.append(rate * biomass[-1])
            biomass.append(biomass[-1] * (1 + 0.35 * (1 - biomass[-1] / 8000) - rate))
        production.fit_schaefer(range(22), catch, biomass[:-1] * rng.lognormal(0, 0.06, 22))

    assert least <= share_warned("initial='estimated'", trial, 100) <= most


@pytest.mark.parametrize("z", [0.2, 0.6])
@pytest.mark.parametrize(("first", "least", "most"), [([], 0, 0.04), ([0.05, 0.4], 0.95, 1)])
def test_a_rising_limb(z, first, least, most):
    def trial(rng):
        caught = np.r_[first, np.ones(8 - len(first))] * 3000 * np.exp(-z * np.arange(8))
        mortality.catch_curve(range(8), rng.poisson(caught * rng.lognormal(0, 0.2, 8)))

    assert least <= share_warned("Try", trial, 400) <= most


@pytest.mark.parametrize(("years", "least", "most"), [((0.3, 1.2), 0, 0.02), ((2, 5), 0.98, 1)])
def test_long_times_at_large(years, least, most):
    def trial(rng):
        before, time = rng.uniform(25, 70, 40), rng.uniform(*years, 40)
        after = 100 - (100 - before) * np.exp(-0.5 * time) + rng.normal(0, 1, 40)
        growth.gulland_holt(before, after, time)

    assert least <= share_warned("fabens", trial) <= most


def on_lengths(unit, model):
    edges, catch = unit * np.arange(60.0, 121, 10), [900, 600, 400, 200, 90, 30]
    options = {"m": 0.2, "weight": np.square, "multipliers": [1], "recruits": 1}
    return [
        lambda: cohort.length_cohort_analysis(edges, catch, model, m=0.2, terminal_f=0.3),
        lambda: mortality.length_converted_catch_curve(edges, catch, model, fit_range=(0, 1e4)),
        lambda: mortality.mean_length_z(unit * 90, unit * 60, model),
        lambda: mortality.survivorship(unit * 90, unit * 60, model),
        lambda: per_recruit.thompson_bell(edges, [0.3] * 6, model, **options),
    ]


@pytest.mark.parametrize("method", range(5))
def test_lengths_in_the_wrong_unit(method):
    assert on_lengths(1, growth.VonBertalanffy(160, 0.15))[method]()
    with pytest.warns(DoubtfulResultWarning, match="same unit.*cm") as caught:
        on_lengths(0.1, growth.VonBertalanffy(160, 0.15))[method]()
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match=r"same unit.*cm"):
        on_lengths(1, growth.VonBertalanffy(16, 0.15))[method]()


@pytest.mark.parametrize("expected", [2, 3, 5, 8, 15, 40])
def test_tag_limits_seldom_miss_the_truth_in_silence(expected):
    counts = np.arange(1, 120)
    silent = {"default": [], "exact": []}
    for name, options in zip(
        silent, [{}, {"estimator": "petersen", "interval": "poisson"}], strict=True
    ):
        for count in counts:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                fit = tagging.petersen(1e4, 1e4 * expected, count, **options)
            excused = caught and name == "default"
            silent[name].append(not fit.lower < 1e8 < fit.upper and not excused)
    chance = stats.poisson(expected).pmf(counts)
    assert chance @ silent["exact"] <= 0.05
    assert chance @ silent["default"] <= 0.1


@pytest.mark.filterwarnings("ignore::shellstock.DoubtfulResultWarning")
def test_catch_curve_limits_hold_when_the_oldest_classes_are_small_counts():
    rng, age = np.random.default_rng(3), np.arange(8)
    fits = [mortality.catch_curve(age, rng.poisson(1500 * np.exp(-0.7 * age))) for _ in range(800)]
    assert np.mean([fit.lower < 0.7 < fit.upper for fit in fits]) == pytest.approx(0.95, abs=0.025)
