"""The paper prints no totals, so the transcription is checked against its redundancies."""

import pytest

from shellstock.book import Study

study = Study("lobster")


def test_each_t_is_its_estimate_over_its_error():
    model = study.load("growth_model").dropna()
    low = (model["estimate"].abs() - 5e-5) / (model["sd"] + 5e-5) - 0.005
    high = (model["estimate"].abs() + 5e-5) / (model["sd"] - 5e-5) + 0.005
    assert len(model) == 38
    assert model["t"].abs().between(low, high).all()


def test_female_year_effects_give_the_printed_mean():
    effects = study.load("growth_model")["estimate"]["female"]
    mean = (3 * effects["1969/72"] + effects["1992/93"] + effects["1993/94"]) / 6
    assert mean == pytest.approx(study.text["female_average"], abs=5e-5)


def test_every_sample_has_its_survivorship():
    samples = study.load("mean_lengths")
    assert study.load("male_survivorship").index.equals(samples.index)
    for name in ("female_survivorship", "matched_survivorship"):
        assert study.load(name).index.equals(samples.dropna().index)
