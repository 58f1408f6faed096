"""The results on which our judgements turn, worked again here without the package's methods."""

import numpy as np
import pytest
from bs4 import BeautifulSoup
from scipy import optimize

from shellstock.book import Study


@pytest.fixture
def says(site):
    def words(page):
        html = BeautifulSoup((site / f"chapters/{page}.html").read_text("utf-8"), "html.parser")
        return " ".join(html.article.get_text().split())

    return words


def ours(ledger, study, exhibit):
    records = ledger["exhibits"] + ledger["unnumbered"]
    (record,) = (r for r in records if r["study"] == study and r["exhibit"].endswith(exhibit))
    return [value["computed"] for value in record["values"]]


def test_only_females_can_be_struck_off_the_tags(says):
    printed = 55.25  # Table 3.7 of the thesis, with 36 of 71 returns from Namibia
    gone = 532 * 35 / (35 + 4)
    page = says("emigration/index")
    assert f"leaving {2298 - gone:,.0f} tags" in page
    assert f"The estimate is {printed * 71 / 36 * (1 - gone / 2298):.0f} million" in page
    assert f"a cut of {(532 - 4 * 1764 / 32) / 2298:.0%}" in page


def test_sofalas_subtotal_is_strata_two_to_four():
    table = Study("sofala").load("survey_biomass")
    assert table.loc[["2", "3", "4"]].sum(min_count=3).dropna().tolist() == [1416, 372, 1446]


def test_sofalas_mean_f_is_over_the_five_classes_of_the_text(ledger):
    printed = [Study("sofala").load(f"cohort_{m}_m")["f"].loc[37:29] for m in ("low", "high")]
    found = ours(ledger, "sofala", "mean F from cohort analysis")
    assert found == pytest.approx([f.mean() for f in printed], abs=0.005)


def test_the_lost_lobster_season_also_gives_the_printed_six_season_mean():
    study = Study("lobster")
    male = study.load("growth_model")["estimate"]["male"]
    others = male[["1969/70", "1971/72", "1991/92", "1992/93", "1993/94"]].sum()
    lost = study.load("recovered_season")["effect"].item()
    assert (others + lost) / 6 == pytest.approx(study.text["matched_average"], abs=2e-4)


def test_no_namibian_catch_has_more_males_than_crabs():
    catch = Study("namibia").load("recovered_catch_in_number")
    assert (catch["males"] < catch["crabs"]).all()


def test_the_rebuilt_catch_is_as_male_as_the_samples():
    by_sex = Study("namibia").load("rebuilt_catch")["catch"].groupby(level=[0, 1]).sum().unstack()
    assert (by_sex["male"] / by_sex.sum(axis=1)).tolist() == pytest.approx(
        [82_922 / 119_876] * 3, abs=0.04
    )


def test_a_true_plus_group_about_halves_the_namibian_target(says):
    study, classes = Study("namibia"), {}
    for sex, crab in study.load("sexes").iterrows():
        catch = study.load("rebuilt_catch")["catch"]["1990–95", sex]
        m, dt = crab["middle"], 5 / crab["rate"]
        f = [study.load("cohort")[f"ft_{sex}"]["1990–95", "middle"]]
        n = catch.iloc[-1] * (f[0] + m) / f[0] / (1 - np.exp(-(f[0] + m) * dt))
        for caught in catch.iloc[-2::-1]:
            left, n = n, n * np.exp(m * dt) + caught * np.exp(m * dt / 2)
            f.insert(0, np.log(n / left) / dt - m)
        classes[sex] = np.array(f), m, dt, crab["a"] * (catch.index.to_numpy() + 2.5) ** crab["b"]

    def total(effort):
        grams = 0
        for f, m, dt, weight in classes.values():
            z = effort * f + m
            entering = np.exp(-np.append(0, np.cumsum(z * dt)[:-1]))
            grams += -np.diff(entering, append=0) @ (effort * f / z * weight)  # All die in the end.
        return grams

    effort = optimize.brentq(lambda x: total(x + 1e-6) - total(x) - 0.1 * total(1e-6), 0.01, 1)
    row = says("namibia/yield").partition("F0.1 if they stay")[2].split("middle")[1]
    assert f"{effort * classes['male'][0][6:17].mean():.2f}" == row.split("high")[0][-4:]


def test_smaller_yields_fit_the_atlantic_catch_rates_better_than_the_printed_one(says):
    north = Study("atlantic").load("north_removals")
    rate, catch = north["cpue"].to_numpy(), north["catch"].to_numpy()

    def squares(r, unfished, q):
        after = rate + r * rate * (1 - rate / unfished) - q * catch
        return np.sum(np.log(rate[1:] / after[:-1].clip(1e-9)) ** 2)

    def best(cost):
        return optimize.differential_evolution(cost, [(0.01, 1.5), (0.003, 0.03)], seed=0).fun

    endless = best(lambda x: squares(*x, 0))
    at_700 = best(lambda x: squares(*x, x[0] * x[1] / 4 / 700))
    assert at_700 < squares(0.62, 1.57e-6 * 7282, 1.57e-6)
    assert f"MSY = 700 t: deviance {16 * np.log(at_700 / endless):.1f}" in says(
        "atlantic/production"
    )
