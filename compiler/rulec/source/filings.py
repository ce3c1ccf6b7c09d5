"""Reads a filing or a baseline."""

import re
from datetime import date
from functools import lru_cache
from typing import cast

from rulec.source import fields, model
from rulec.source.positions import Report, Scalar, Span
from rulec.source.provisions import read_content
from rulec.source.rule_file import read_rule_file, with_citations
from rulec.source.yaml_tree import Mapping, Tree, start_of
from rulec_runtime.errors import Diagnostic


def read_filing(data: bytes, name: str, report: Report) -> model.Filing | None:
    """The filing in a file, or None after reporting why it cannot be placed in the history."""
    filing, diagnostics = _read_filing(data, name)
    report.extend(diagnostics)
    return filing


# The workbench reads the rulebook again at each save, when only one file has changed.
@lru_cache(maxsize=1024)
def _read_filing(data: bytes, name: str) -> tuple[model.Filing | None, list[Diagnostic]]:
    report = Report()
    tree = read_rule_file(data, name, report)
    if tree is None:
        return None, report.diagnostics
    found = Report()
    filing = _baseline(tree, found) if "baseline" in tree.values else _filing(tree, found)
    report.extend(with_citations(found.diagnostics, tree))
    return filing, report.diagnostics


def _baseline(tree: Mapping, report: Report) -> model.Filing:
    return model.Filing(
        span=tree.keys["baseline"].span,
        number="",
        title=fields.words_of(tree, "title"),
        status="effective",
        changes=_changes(tree, report),
        operative=_dated(tree.values["baseline"], report) or model.Dated(date.min),
    )


def _filing(tree: Mapping, report: Report) -> model.Filing | None:
    changes = _changes(tree, report)
    filed = _dated(tree.values.get("filed"), report)
    approved = _dated(tree.values.get("approved"), report)
    operative = _dated(tree.values.get("operative"), report)
    number = _file_number(tree, report)
    status = _status(tree, operative, report)
    if filed and approved and approved.date < filed.date:
        message = "this was approved before it was filed"
        report.add(tree.keys["approved"].span, "bad-date", message, help="correct one date")
    amendment = fields.count(fields.span_of(tree, "amendment"), report) or 0
    if not number or not number.text:
        return None
    return model.Filing(
        span=number,
        number=number.text.translate(model.DASHES),
        title=fields.words_of(tree, "title"),
        status=status,
        changes=changes,
        amendment=amendment,
        filed=filed,
        approved=approved,
        operative=operative,
        after=fields.span_of(tree, "after"),
    )


def _file_number(tree: Mapping, report: Report) -> Span | None:
    number = fields.span_of(tree, "filing")
    if number and not re.fullmatch(r"[A-Za-z][\w.-]*", number.text.translate(model.DASHES)):
        message = f"`{number.text}` is not a file number"
        report.add(number, "bad-value", message, help="write it like SR-EX-2024-001")
    return number


def _status(tree: Mapping, operative: model.Dated | None, report: Report) -> model.Status:
    status = cast(model.Status, fields.words_of(tree, "status") or "draft")
    if status != "effective" or operative:
        return status
    if "operative" not in tree.keys:
        message = "an effective filing needs an operative date"
        advice = "add `operative:` with the first day on which it applies"
        report.add(tree.keys["status"].span, "missing-key", message, help=advice)
    # With no date it has no place among the effective filings, but its changes can still be checked.
    return "pending"


def _dated(tree: Tree | None, report: Report) -> model.Dated | None:
    """A date, written alone or with `assumed` and `source`."""
    if not isinstance(tree, Mapping):
        day = fields.day(tree.span, report) if isinstance(tree, Scalar) else None
        return model.Dated(day) if day else None
    assumed = fields.words_of(tree, "assumed")
    if "assumed" in tree.values and assumed.lower() in ("", "yes", "no", "true", "false"):
        report.add(
            tree.keys["assumed"].span, "bad-value", "`assumed` takes the reason", help="say why this date"
        )
    day = fields.day(fields.span_of(tree, "date"), report)
    return model.Dated(day, assumed, fields.words_of(tree, "source")) if day else None


def _changes(tree: Mapping, report: Report) -> tuple[model.Change, ...]:
    changes = (_change(item, report) for item in fields.mappings(tree.values.get("changes")))
    return tuple(filter(None, changes))


def _change(tree: Mapping, report: Report) -> model.Change | None:
    verb = next((verb for verb in model.VERBS if fields.span_of(tree, verb)), None)
    to = fields.span_of(tree, "to")
    if verb is None or (verb == "move" and to is None):
        return None
    after, before = fields.span_of(tree, "after"), fields.span_of(tree, "before")
    if after and before:
        report.add(before, "bad-value", "give `after` or `before`, not both", help="delete one")
    return model.Change(
        verb=verb,
        target=start_of(tree.values[verb]).span.stripped(),
        content=read_content(tree, report, amending=verb == "amend"),
        provisions=_provisions(tree, report),
        to=to,
        after=after,
        before=before,
        based_on=fields.span_of(tree, "based_on"),
        entries=_entry_places(tree),
    )


def _entry_places(tree: Mapping) -> dict[tuple[str, str], Span]:
    return {
        (key, model.entry_name(name.text)): name
        for key in model.ENTRY_KEYS
        for name, _ in fields.entries(tree.values.get(key))
    }


def _provisions(tree: Tree, report: Report) -> tuple[model.NewProvision, ...]:
    return tuple(
        model.NewProvision(label, read_content(child, report), _provisions(child, report))
        for label, child in fields.provisions(tree)
    )
