"""The transcription against the study's own totals. Each known gap is stated exactly."""

import pytest

from shellstock.book import Study

load = Study("sofala").load
SPECIES = ["indicus", "monoceros", "japonicus", "monodon", "latisulcatus"]


def gaps(table, parts):
    gap = (table[parts].sum(axis=1) - table["total"]).fillna(0)
    return gap[gap != 0].to_dict()


def test_rows_add_up():
    assert gaps(load("catches"), ["mozambique", "foreign"]) == {1977: 41}
    assert gaps(load("early_catches"), ["mozambique", "foreign"]) == {}
    assert gaps(load("logbook"), SPECIES) == {}
    assert gaps(load("swept_area_totals"), ["B", "C", "D"]) == {}
    assert gaps(load("numbers"), load("numbers").columns[:-1]) == {(1983, "Feb"): -50}
    assert gaps(load("strata"), SPECIES) == {(1982, "C", "35-45"): 10_000, (1982, "E", "5-15"): -38}


def test_months_add_up_to_years():
    columns = [*SPECIES, "total", "hours"]
    summed = load("logbook")[columns].groupby("year").sum()
    assert summed.to_numpy() == pytest.approx(load("logbook_totals")[columns].to_numpy(), abs=1e-6)


def test_strata_add_up_to_years_where_every_haul_has_a_stratum():
    summed, totals = load("strata").groupby("year").sum(), load("logbook_totals")
    for year, columns in ((1982, ["indicus", "hours"]), (1983, list(summed))):
        assert list(summed.loc[year, columns]) == pytest.approx(list(totals.loc[year, columns]))


def test_strata_add_up_to_the_printed_area_and_biomass():
    strata = load("swept_area")
    assert set(strata["km2"].groupby("year").sum()) == {Study("sofala").text["total_area"]}
    assert strata["biomass"].groupby("year").sum()[[1981, 1982]].tolist() == [3637, 2803]


def test_numbers_printed_twice_are_the_same():
    assert load("cohort_low_m")["catch"].equals(load("cohort_high_m")["catch"])
    assert load("biomass")["fished"].tolist() == load("swept_area_totals")["total"].tolist()
    assert load("fishing_mortality")["biomass"].tolist() == load("biomass")["corrected"].tolist()
    assert load("mortality")["z"].loc[1980:].tolist() == load("total_mortality")["z"].tolist()
