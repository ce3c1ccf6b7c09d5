"""Reads rulebook.yaml."""

from datetime import date

from rulec.source import fields, model
from rulec.source.positions import Report
from rulec.source.rule_file import read_rule_file
from rulec.source.tree import Mapping


def read_settings(data: bytes, name: str, report: Report) -> model.Settings | None:
    tree = read_rule_file(data, name, report, is_settings=True)
    if tree is None:
        return None
    closed = (fields.day(span, report) for span in fields.spans(tree.values.get("closed")))
    return model.Settings(
        exchange=fields.words_of(tree, "exchange"),
        title=fields.words_of(tree, "title"),
        notice=fields.words_of(tree, "notice"),
        calendar=fields.span_of(tree, "calendar"),
        closed=tuple(filter(None, closed)),
        gaps=tuple(_gap(gap, report) for gap in fields.mappings(tree.values.get("gaps"))),
        note_marks=fields.words_of(tree, "note_marks") or "figures",
        complete_through=fields.day(fields.span_of(tree, "complete_through"), report),
    )


def _gap(tree: Mapping, report: Report) -> model.Gap:
    start = fields.day(fields.span_of(tree, "from"), report)
    end = fields.day(fields.span_of(tree, "to"), report)
    if start and end and end < start:
        message = "this gap ends before it begins"
        report.add(tree.keys["to"].span, "bad-date", message, help="correct one of its dates")
    return model.Gap(
        start=start or date.min,
        end=end or date.max,
        scopes=tuple(fields.spans(tree.values.get("scopes"))),
        reason=fields.words_of(tree, "reason"),
    )
