"""Reads a filing or a baseline."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import lru_cache

from rulec.source import fields, model
from rulec.source.filing_dates import read_date, read_life, read_operative
from rulec.source.filing_model import DASHES, VERBS, Change, Dated, Filing, NewProvision
from rulec.source.positions import Report, Span
from rulec.source.provisions import is_repealed, read_content
from rulec.source.rule_file import read_rule_file, with_citations
from rulec.source.templates import read_template
from rulec.source.tree import Mapping, Tree, start_of
from rulec_runtime.errors import Diagnostic


def read_filing(data: bytes, name: str, report: Report) -> Filing | None:
    """The filing in a file, or None after reporting why it cannot be placed in the history."""
    filing, diagnostics = _read_filing(data, name)
    report.extend(diagnostics)
    return filing


# The workbench reads the rulebook again at each save, when only one file has changed.
@lru_cache(maxsize=1024)
def _read_filing(data: bytes, name: str) -> tuple[Filing | None, list[Diagnostic]]:
    report = Report()
    tree = read_rule_file(data, name, report)
    if tree is None:
        return None, report.diagnostics
    found = Report()
    filing = _baseline(tree, found) if "baseline" in tree.values else _filing(tree, found)
    report.extend(with_citations(found.diagnostics, tree))
    return filing, report.diagnostics


def _baseline(tree: Mapping, report: Report) -> Filing:
    changes = _changes(tree, report)
    for dated in (change.operative for change in changes):
        if dated and dated.span:
            advice = "put this change in a baseline of its own"
            report.add(dated.span, "bad-date", "a baseline has one date for all its text", help=advice)
    return Filing(
        span=tree.keys["baseline"].span,
        number="",
        title=fields.words_of(tree, "title"),
        status="effective",
        changes=tuple(replace(change, operative=None) for change in changes),
        operative=read_date(tree.values["baseline"], report) or Dated(date.min),
    )


def _filing(tree: Mapping, report: Report) -> Filing | None:
    changes = _changes(tree, report)
    life = read_life(tree, changes, report)
    number = _file_number(tree, report)
    amendment = fields.count(fields.span_of(tree, "amendment"), report) or 0
    if not number or not number.text:
        return None
    purpose = fields.span_of(tree, "purpose")
    return Filing(
        span=number,
        number=number.text.translate(DASHES),
        title=fields.words_of(tree, "title"),
        status=life.status,
        changes=changes,
        amendment=amendment,
        filed=life.filed,
        approved=life.approved,
        operative=life.operative,
        endings=life.endings,
        after=fields.span_of(tree, "after"),
        drafted_against=_named_filings(tree, "drafted_against"),
        prevails_over=_named_filings(tree, "prevails_over"),
        sealed=fields.span_of(tree, "sealed"),
        purpose=read_template(purpose, report) if purpose and purpose.words else None,
        acknowledge=read_content(tree, report).acknowledge,
    )


def _named_filings(tree: Mapping, key: str) -> tuple[Span, ...]:
    return tuple(span for span in fields.spans(tree.values.get(key)) if span.text)


def _file_number(tree: Mapping, report: Report) -> Span | None:
    number = fields.span_of(tree, "filing")
    if number and not re.fullmatch(r"[A-Za-z][\w.-]*", number.text.translate(DASHES)):
        message = f"`{number.text}` is not a file number"
        report.add(number, "bad-value", message, help="write it like SR-EX-2024-001")
    return number


def _changes(tree: Mapping, report: Report) -> tuple[Change, ...]:
    changes = (_change(item, report) for item in fields.mappings(tree.values.get("changes")))
    return tuple(filter(None, changes))


def _change(tree: Mapping, report: Report) -> Change | None:
    verb = next((verb for verb in VERBS if fields.span_of(tree, verb)), None)
    to = fields.span_of(tree, "to")
    if verb is None or (verb == "move" and to is None):
        return None
    after, before = fields.span_of(tree, "after"), fields.span_of(tree, "before")
    if after and before:
        report.add(before, "bad-value", "give `after` or `before`, not both", help="delete one")
    is_amendment = verb == "amend"
    table_edits = _table_edits(tree) if is_amendment else {}
    repealed_notes = [name for name, note in fields.notes(tree) if is_amendment and is_repealed(note)]
    restated = _without(
        _without(tree, "tables", table_edits), "notes", [name.text for name in repealed_notes]
    )
    return Change(
        verb=verb,
        target=start_of(tree.values[verb]).span.stripped(),
        content=read_content(restated, report, amending=is_amendment),
        provisions=_provisions(restated, report),
        to=to,
        after=after,
        before=before,
        based_on=fields.span_of(tree, "based_on"),
        operative=read_operative(tree, report),
        entries=_entry_places(tree),
        repealed_notes=tuple(repealed_notes),
        table_edits=table_edits,
    )


def _table_edits(change: Mapping) -> dict[str, Tree]:
    """The tables that an amendment changes in part, each with its key."""
    return {
        name.text: Mapping.of(name.scalar, table)
        for name, table in fields.entries(change.values.get("tables"))
        if isinstance(table, Mapping) and name.format > 1 and not {"when", "rows"} <= table.keys.keys()
    }


def _without(change: Mapping, key: str, names: Iterable[str]) -> Mapping:
    entries = change.values.get(key)
    return change.with_value(key, entries.without(*names)) if isinstance(entries, Mapping) else change


def _entry_places(tree: Mapping) -> dict[tuple[str, str], Span]:
    return {
        (key, model.entry_name(name.text)): name
        for key in model.ENTRY_KEYS
        for name, _ in fields.entries(tree.values.get(key))
    }


def _provisions(tree: Tree, report: Report) -> tuple[NewProvision, ...]:
    """The provisions under one, and then its notes."""
    labeled = [(label, label.words, child) for label, child in fields.provisions(tree)]
    for name, note in fields.notes(tree):
        if not re.fullmatch(r"[\w-]+", name.text):
            advice = "give it a name of one word, such as `large`; it is numbered when it is printed"
            report.add(name, "bad-name", f"`{name.text}` cannot be the name of a note", help=advice)
        labeled.append((name, model.note_label(name.text), note))
    return tuple(
        NewProvision(span, label, read_content(child, report), _provisions(child, report))
        for span, label, child in labeled
    )
