"""The ledger as HTML: totals by study, every exhibit, and every difference from print."""

from collections import Counter
from collections.abc import Callable
from html import escape

import pandas as pd

from shellstock._site.extension._ledger import Record, study_order
from shellstock.book._data import _printed
from shellstock.book._display import _tables
from shellstock.book._display._output import STATUSES, badge, prose, wrap

Ledger = dict[str, list[Record]]
Link = Callable[[str], str]  # From a page's address within the site to one relative to here.


def _titles() -> dict[str, str]:
    return {study: _printed.describe(study)["title"] for study in study_order()}


def _verdicts(records: list[Record]) -> list[str]:
    return [value["verdict"] for record in records for value in record["values"]]


def headline(ledger: Ledger, link: Link) -> str:
    """Sum up the whole book in a sentence."""
    count = Counter(record["status"] for record in ledger["exhibits"])
    statuses = ", ".join(f"{count[status]} {status}" for status in STATUSES if count[status])
    verdicts = _verdicts(ledger["exhibits"] + ledger["unnumbered"])
    return (
        f"<p>The studies have <b>{len(ledger['exhibits'])} numbered tables and figures</b>: "
        f"{statuses}. Of <b>{len(verdicts):,} printed values</b> set beside our own, "
        f"{_tables.tally(verdicts)}.</p>"
    )


def totals(ledger: Ledger, link: Link) -> str:
    """Count statuses and verdicts for each study."""
    statuses, verdicts = {}, {}
    for study, title in _titles().items():
        own = [record for record in ledger["exhibits"] if record["study"] == study]
        statuses[title] = {s.capitalize(): sum(r["status"] == s for r in own) for s in STATUSES}
        own += [record for record in ledger["unnumbered"] if record["study"] == study]
        count = Counter(_verdicts(own))
        verdicts[title] = {v.capitalize(): count[v] for v in ("agrees", "differs", "calibrated")}
    return wrap(
        "".join(
            _tables.table(pd.DataFrame(counts).T, caption, index="Study").html
            for counts, caption in (
                (statuses, "Numbered tables and figures, by status."),
                (verdicts, "Compared values, by verdict, those in the running text included."),
            )
        )
    )


def exhibits(ledger: Ledger, link: Link) -> str:
    """List every numbered exhibit, with filters that the site's script enables."""
    titles = _titles()
    filters = "".join(
        f'<label>{name.capitalize()} <select data-filter="{name}" disabled autocomplete="off">'
        '<option value="">all</option>'
        + "".join(f'<option value="{key}">{escape(text)}</option>' for key, text in options.items())
        + "</select></label>"
        for name, options in (("study", titles), ("status", {s: s for s in STATUSES}))
    )
    rows = [
        f'<td class="ss-text" data-study="{r["study"]}">{escape(titles[r["study"]])}</td>'
        f'<th scope="row"><a href="{link(r["page"])}">{escape(r["exhibit"])}</a></th>'
        f'<td class="ss-text">{escape(r["title"])}</td>'
        f'<td class="ss-text" data-status="{r["status"]}">{badge(r["status"])}</td>'
        f'<td class="ss-text">{_tables.tally(_verdicts([r]))}</td>'
        for r in ledger["exhibits"]
    ]
    names = ("Study", "Exhibit", "Subject", "Status", "Values")
    head = "".join(f'<th scope="col" class="ss-text">{name}</th>' for name in names)
    table = _tables.grid(f"<tr>{head}</tr>", rows, "Every exhibit", fold=False)
    count = f'<span aria-live="polite">{len(rows)} shown</span>'
    return wrap(f'<div class="ss-filtered"><p>{filters}{count}</p>{table}</div>')


def _differences(ledger: Ledger, link: Link, matters: bool) -> str:
    items = []
    for study, title in _titles().items():
        for record in (r for r in ledger["exhibits"] + ledger["unnumbered"] if r["study"] == study):
            by_note: dict[str, list[Record]] = {}
            for value in record["values"]:
                if value["verdict"] == "differs" and ("changes_conclusion" in value) == matters:
                    by_note.setdefault(value["note"], []).append(value)
            for note, (first, *rest) in by_note.items():
                example = (
                    f"{first['label']}: printed {first['printed_as']}, ours {first['computed_as']}"
                    + (f", and {len(rest)} more" if rest else "")
                )
                items.append(
                    f'<li><a href="{link(record["page"])}">{escape(title)}, '
                    f"{escape(record['exhibit'])}</a>. {prose(note)} "
                    f"<small>({escape(example)}.)</small></li>"
                )
    return wrap(f"<ul>{''.join(items)}</ul>" if items else "<p>There are none.</p>")


VIEWS: dict[str, Callable[[Ledger, Link], str]] = {
    "headline": headline,
    "totals": totals,
    "exhibits": exhibits,
    "major-differences": lambda ledger, link: _differences(ledger, link, True),
    "minor-differences": lambda ledger, link: _differences(ledger, link, False),
}
