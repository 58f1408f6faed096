import dataclasses
import importlib

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure

from shellstock import (
    _tag_growth,
    assess,
    book,
    frequency,
    growth,
    mortality,
    moulting,
    per_recruit,
    plots,
    read_table,
    selectivity,
    simulation,
    tagging,
)

CRAB = growth.VonBertalanffy(160, 0.15)


@pytest.fixture(scope="module")
def results():
    data = {
        n: read_table(book.template(f"{n}.csv"))
        for n in ("lengths", "catch_cpue", "tags", "recaptures")
    }
    lengths = assess.lengths(data["lengths"], CRAB, m=0.2, terminal_f=0.45)
    rates, tags = assess.catch_rates(data["catch_cpue"]), assess.tag_growth(data["recaptures"])
    return [
        *(CRAB, growth.Linear(9), lengths, lengths.analysis, lengths.curve),
        *(rates, rates.fit, rates.profile, rates.fit.bootstrap(100, seed=1), tags, tags.fit),
        assess.abundance(data["tags"]),
        frequency.from_table(data["lengths"]),
        growth.gulland_holt([16, 37, 58], [24, 43, 62], [1, 1, 1]),
        mortality.catch_curve([1, 2, 3], [800, 400, 200]),
        moulting.fit_two_segments([1, 2, 3, 4, 5, 6, 7], [2, 4, 6, 8, 9, 10, 11]),
        moulting.schedule(20, 1, moults=3, next_size=lambda x: x + 9, intermoult=lambda x: 1),
        per_recruit.ReferencePoints(0.3, None),
        selectivity.fit_select([70, 80, 90, 100, 110], [82] * 5, [1, 8, 41, 74, 81]),
        simulation.fishery(CRAB, m=0.2, f=[0.3] * 5, selection=np.ones_like, recruits=lambda t: 1),
        tagging.petersen(900, 500, 30),
    ]


def test_every_result_is_drawn_on_the_callers_axes_in_the_callers_style(results):
    modules = {importlib.import_module(type(r).__module__) for r in results} - {_tag_growth}
    kinds = {getattr(module, name) for module in modules for name in module.__all__}
    assert {type(result) for result in results} == set(filter(dataclasses.is_dataclass, kinds))
    before = dict(mpl.rcParams)
    for result in results:
        ax = Figure().add_subplot(xlabel="Mine")
        assert plots.draw(result, ax) is ax
        assert ax.has_data() and ax.get_xlabel() == "Mine"
        ax.figure.draw_without_rendering()
    assert dict(mpl.rcParams) == before


def test_a_picture_shows_the_results_own_numbers():
    line, points = plots.draw(mortality.catch_curve([1, 2, 3], [800, 300, 200])).lines
    assert points.get_ydata() == pytest.approx(np.log([800, 300, 200]))
    assert np.diff(line.get_ydata()) == pytest.approx([-np.log(2)] * 2)


def test_anything_else_is_refused_by_name(results):
    with pytest.raises(ValueError, match="not a DataFrame"):
        plots.draw(results[3].table)
