"""Take logbooks and tag records out of a reader's table, for the jobs in `assess`."""

import warnings

import numpy as np
import pandas as pd

from shellstock import _checks, _dates, _headings, tagging
from shellstock._checks import Floats
from shellstock._headings import matching, the_column

_GEAR = r"(pot|trap|haul|lift|tow|hour|h|day|trip)s?"
_CPUE = (
    rf"cpue|lpue|^index|(abundance|biomass|survey) index|catch rate|per (unit|effort|{_GEAR})|"
    rf"(kg|t|catch) {_GEAR}"
)
_WEIGHT = r"kg|t|tonnes?|tons?|weight|%|percent\w*|rate"
_SIZE = r"length|width|size|cl|cw"
_RELEASE = r"released?|rel|tagged|tagging|marked|initial"
_RECAPTURE = r"recaptured?|recap|recovered|recovery|returned|final"
_IN_A_YEAR = {"years": 1, "months": 12, "weeks": 365.25 / 7, "days": 365.25}


def _without_totals(table: pd.DataFrame) -> pd.DataFrame:
    return _headings.without_summaries(table, [table.columns[0]])


def catch_and_cpue(table: pd.DataFrame) -> tuple[pd.Series, Floats, Floats]:
    """Return years, catches and catch rates, from the earliest year to the latest."""
    table = _without_totals(table)
    year = the_column(table, "year", r"years?|yr|season|ano|annee", but_not=_WEIGHT)
    if table.drop(columns=year.name).iloc[-1].isna().all():  # A note under the table.
        table, year = table.iloc[:-1], year.iloc[:-1]
    if year.dtype.kind != "O" and year.is_monotonic_decreasing:
        table, year = table[::-1], year[::-1]
    removed = the_column(table, "catch", r"catch(es)?|landings?|yield|removals", but_not=_CPUE)
    catch = _headings.amounts(removed)
    if discards := matching(table, "discards?|discarded", but_not="including|incl|with|plus|and"):
        _checks.doubt(
            f"Column {discards[0]!r} was not used. Try adding those that die to {removed.name!r}.",
            depth=2,
        )
    if matching(table, _CPUE):
        return year, catch, _headings.amounts(the_column(table, "cpue", _CPUE))
    if not matching(table, f"effort|{_GEAR}"):
        raise ValueError(
            "The table needs a column 'cpue', the catch per unit of effort, or a column 'effort'. "
            f"It has {_headings.listed(table)}."
        )
    effort = _headings.amounts(
        the_column(table, "effort", "effort" if matching(table, "effort") else _GEAR)
    )
    return year, catch, catch / np.where(effort > 0, effort, np.nan)


def estimates(table: pd.DataFrame) -> pd.DataFrame:
    """Estimate abundance row by row, so that one bad row costs no other its result."""
    table = _without_totals(table)
    no_count, back = f"{_WEIGHT}|year|date|month", f"{_RECAPTURE}|recaptures|returns"
    in_part = "unmarked|untagged"  # The catch must include the marked animals.
    columns = [
        the_column(table, "marked", "marked|tagged|released|tags|^m$", f"{no_count}|{back}|caught"),
        the_column(table, "caught", "caught|catch|examined|^c$", f"{no_count}|{in_part}|{back}"),
        the_column(table, "recaptured", f"{back}|^r$", no_count),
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
    return the_column(table, name, sized, but_not="date")


def _time_at_large(
    table: pd.DataFrame, day_first: bool | None
) -> tuple[Floats, float, str, list[pd.Series]]:
    """Return the times as given, how many make a unit, that unit, and their columns."""
    events = {"released": f"{_RELEASE}|date 1", "recaptured": f"{_RECAPTURE}|date 2"}
    dated = table[
        [n for n in table if _headings.says(n, "date") or table[n].dtype.kind not in "iuf"]
    ]
    dated = dated if all(matching(dated, event) for event in events.values()) else table
    spans = matching(table, "|".join(_IN_A_YEAR), but_not="soak|age") or matching(
        table, "time( at (large|liberty))?|dt", but_not="soak"
    )
    if spans and not all(matching(dated, event, "year|area|site") for event in events.values()):
        if len(spans) > 1:
            raise ValueError(
                f"Which of {_headings.listed(spans)} is the time at large? Keep one column for it."
            )
        span = table[spans[0]]
        for unit, in_a_year in _IN_A_YEAR.items():
            if _headings.says(span.name, unit):
                return _headings.numbers(span), in_a_year, "year", [span]
        return _headings.numbers(span), 1, f"unit of {span.name!r}", [span]
    if len(matching(dated, "date")) > 1:
        dated = dated[matching(dated, "date")]
    columns = [the_column(dated, name, event) for name, event in events.items()]
    released, recaptured = _dates.read(columns, day_first)
    for column, dates in zip(columns, (released, recaptured), strict=True):
        if dates.isna().all():
            raise ValueError(f"{_headings.cell(column, 0)} is not a date, such as 2024-02-01.")
    days = pd.to_datetime(recaptured) - pd.to_datetime(released)
    return np.array(days / pd.Timedelta(days=1)), _IN_A_YEAR["days"], "year", columns


def returns(table: pd.DataFrame, day_first: bool | None) -> tuple[Floats, Floats, Floats, str]:
    """Return the usable lengths at release and recapture, times at large, and their unit."""
    if day_first not in (None, True, False):
        raise ValueError(f"day_first must be True or False, not {day_first!r}.")
    table = _without_totals(table)
    first = _size_column(table, "at_release", _RELEASE, 1)
    second = _size_column(table, "at_recapture", _RECAPTURE, 2)
    time, in_a_unit, unit, timing = _time_at_large(
        table.drop(columns=[first.name, second.name]), day_first
    )
    before, after = _headings.numbers(first), _headings.numbers(second)
    codes = _headings.codes_among(np.r_[before, after], 1.5).reshape(2, -1)
    keep = np.ones(len(table), dtype=bool)

    def leave_out(column: pd.Series, wrong: np.ndarray, reason: str) -> None:
        if (wrong & keep).any():
            named = _headings.cells(column, wrong & keep)
            keep[wrong] = False
            if keep.sum() < 3:
                raise ValueError(f"Fewer than 3 returns can be used: {named} {reason}.")
            _checks.doubt(f"{named} {reason}, so its row was left out. Try correcting it.", depth=3)

    for column, size, coded in zip((first, second), (before, after), codes, strict=True):
        leave_out(column, ~(size > 0) | np.isinf(size) | coded, "is not a length")
    leave_out(timing[0], timing[0].isna().to_numpy(), "gives no time at large")
    leave_out(timing[-1], ~(time > 0), "gives no time at large after the release")
    if len(timing) == 1:
        leave_out(timing[0], _headings.codes_among(time, 3), "looks like a code for a missing time")
    slipped = "is too far from the length at release (is it in the same unit?)"
    leave_out(second, (after < 0.7 * before) | (after > 8 * before), slipped)
    return before[keep], after[keep], time[keep] / in_a_unit, unit
