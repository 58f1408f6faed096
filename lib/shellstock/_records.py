"""Take logbooks and tag records out of a reader's table, for the jobs in `assess`."""

import warnings

import numpy as np
import pandas as pd

from shellstock import _checks, _dates, _headings, tagging
from shellstock._checks import Floats
from shellstock._headings import matching, the_column
from shellstock._reading._layout import TOTAL

_CPUE = r"cpue|lpue|index|catch rate|catch per \w+( \w+)*"
_SIZE = r"length|width|size|cl|cw"
_RELEASE, _RECAPTURE = r"released?|tagged|tagging|marked|initial", r"recaptured?|returned|final"


def _without_totals(table: pd.DataFrame) -> pd.DataFrame:
    return table[~table.iloc[:, 0].map(lambda label: bool(TOTAL.fullmatch(str(label))))]


def catch_and_cpue(table: pd.DataFrame) -> tuple[pd.Series, Floats, Floats]:
    """Return years, catches and catch rates, from the earliest year to the latest."""
    table = _without_totals(table)
    year = the_column(table, "year", r"years?|yr|season|ano|annee")
    if year.is_monotonic_decreasing:
        table, year = table[::-1], year[::-1]
    others = table.drop(columns=matching(table, _CPUE))
    catch = _headings.amounts(the_column(others, "catch", r"catch(es)?|landings?|yield|removals"))
    if matching(table, _CPUE) or not matching(table, "effort"):
        return year, catch, _headings.amounts(the_column(table, "cpue", _CPUE))
    effort = _headings.amounts(the_column(table, "effort", "effort"))
    return year, catch, catch / np.where(effort > 0, effort, np.nan)


def estimates(table: pd.DataFrame) -> pd.DataFrame:
    """Estimate abundance row by row, so that one bad row costs no other its result."""
    table = _without_totals(table)
    columns = [
        the_column(table, "marked", r"marked|tagged|released"),
        the_column(table, "caught", r"caught|catch|examined"),
        the_column(table, "recaptured", r"recaptured|recaptures|returned|returns"),
    ]
    labels = table.drop(columns=[column.name for column in columns])
    labels = labels[matching(labels, "experiment|name|site|area|region|year") or labels.columns[:1]]
    rows = []
    for i, counts in enumerate(np.transpose([_headings.numbers(column) for column in columns])):
        name = " ".join(str(part) for part in labels.iloc[i].dropna()) or f"Row {i + 1}"
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            try:
                for column, count in zip(columns, counts, strict=True):
                    if not (np.isfinite(count) and count >= 0 and count % 1 == 0):
                        raise ValueError(f"{_headings.cell(column, i)} is not a number of animals.")
                exact = tagging.petersen(*counts, estimator="petersen", interval="poisson")
                note = " ".join(str(doubt.message) for doubt in doubts)
                rows.append(
                    [name, tagging.petersen(*counts).estimate, exact.lower, exact.upper, note]
                )
            except ValueError as error:
                rows.append([name, np.nan, np.nan, np.nan, f"Not estimated: {error}"])
    return pd.DataFrame(rows, columns=["experiment", "estimate", "lower", "upper", "note"])


def _size_column(table: pd.DataFrame, name: str, event: str, number: int) -> pd.Series:
    sized = rf"at ({event})|({_SIZE}) (at )?({event})|({event}) ({_SIZE})|(l|{_SIZE}) {number}"
    return the_column(table.drop(columns=matching(table, "date")), name, sized)


def _time_at_large(
    table: pd.DataFrame, day_first: bool | None
) -> tuple[Floats, str, list[pd.Series]]:
    """Return the times, their unit, and the columns that they came from."""
    for unit, in_a_year in (("year", 1), ("month", 12), ("week", 365.25 / 7), ("day", 365.25)):
        if found := matching(table, f"{unit}s"):
            return _headings.numbers(table[found[0]]) / in_a_year, "year", [table[found[0]]]
    if not matching(table, _RELEASE) and (
        found := matching(table, "time( at (large|liberty))?|dt")
    ):
        return _headings.numbers(table[found[0]]), f"unit of {found[0]!r}", [table[found[0]]]
    dated = table[matching(table, "date")] if len(matching(table, "date")) > 1 else table
    columns = [
        the_column(dated, "released", rf"{_RELEASE}|date 1"),
        the_column(dated, "recaptured", rf"{_RECAPTURE}|date 2"),
    ]
    released, recaptured = _dates.read(columns, day_first)
    for column, dates in zip(columns, (released, recaptured), strict=True):
        if dates.isna().all():
            raise ValueError(f"{_headings.cell(column, 0)} is not a date, such as 2024-02-01.")
    days = pd.to_datetime(recaptured) - pd.to_datetime(released)
    return np.array(days / pd.Timedelta(days=365.25)), "year", columns


def returns(table: pd.DataFrame, day_first: bool | None) -> tuple[Floats, Floats, Floats, str]:
    """Return the usable lengths at release and recapture, times at large, and their unit."""
    if day_first not in (None, True, False):
        raise ValueError(f"day_first must be True or False, not {day_first!r}.")
    first = _size_column(table, "at_release", _RELEASE, 1)
    second = _size_column(table, "at_recapture", _RECAPTURE, 2)
    time, unit, timing = _time_at_large(table.drop(columns=[first.name, second.name]), day_first)
    before, after = _headings.numbers(first), _headings.numbers(second)
    usual = np.r_[before, after]
    largest = np.nanmax(usual[~_headings.is_code(usual)], initial=0)
    keep = np.ones(len(table), dtype=bool)

    def leave_out(column: pd.Series, wrong: np.ndarray, reason: str) -> None:
        if (wrong & keep).any():
            named = _headings.cells(column, wrong & keep)
            keep[wrong] = False
            if keep.sum() < 3:
                raise ValueError(f"Fewer than 3 returns can be used: {named} {reason}.")
            _checks.doubt(f"{named} {reason}, so its row was left out. Try correcting it.", depth=3)

    for column, size in ((first, before), (second, after)):
        coded = _headings.is_code(size) & (size > 1.5 * largest)
        leave_out(column, ~(size > 0) | np.isinf(size) | coded, "is not a length")
    leave_out(timing[0], timing[0].isna().to_numpy(), "gives no time at large")
    leave_out(timing[-1], ~(time > 0), "gives no time at large after the release")
    slipped = "is too far from the length at release (is it in the same unit?)"
    leave_out(second, (after < 0.7 * before) | (after > 8 * before), slipped)
    return before[keep], after[keep], time[keep], unit
