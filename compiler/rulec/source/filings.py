"""Reads rulebook.yaml, filings and baselines."""

import re
from datetime import date
from functools import lru_cache
from typing import Any

from rulec.source import fields, model
from rulec.source.positions import Report, Scalar, Span
from rulec.source.provisions import read_content
from rulec.source.schema import validate
from rulec.source.yaml_tree import Mapping, Tree, read_tree, start_of
from rulec_runtime.errors import Diagnostic


def _validated(data: bytes, name: str, kind: str | None, report: Report) -> Mapping | None:
    found = Report()
    tree = read_tree(data, name, found)
    version = fields.span_of(tree, "format") if isinstance(tree, Mapping) else None
    if version and re.fullmatch(r"[0-9]{1,9}", version.text) and int(version.text) > model.FORMAT:
        message = f"this file is in format {version.text}, and this rulec reads up to format {model.FORMAT}"
        report.add(version, "newer-format", message, help="upgrade rulec to open it")
        return None
    # Citations are looked up in the file as written, before validation prunes it.
    outline = _outline(tree) if isinstance(tree, Mapping) else []
    if tree is not None:
        is_baseline = isinstance(tree, Mapping) and "baseline" in tree.values
        validate(tree, kind or ("baseline" if is_baseline else "filing"), found)
    for diagnostic in found.diagnostics:
        report.extend([diagnostic], _citation_at(diagnostic, outline))
    return tree if isinstance(tree, Mapping) else None


def _outline(tree: Mapping) -> list[tuple[int, str]]:
    """The line at which each change or provision begins, and its citation."""

    def under(holder: Tree, citation: str) -> None:
        for label, child in fields.entries(
            holder.values.get("provisions") if isinstance(holder, Mapping) else None
        ):
            cited = citation + ("" if label.text.startswith("(") else ", ") + label.text
            starts.append((label.scalar.line, cited))
            under(child, cited)

    starts: list[tuple[int, str]] = []
    for change in fields.items(tree.values.get("changes")):
        if isinstance(change, Mapping):
            citation = "".join(fields.words_of(change, verb) for verb in ("add", "amend", "repeal", "move"))
            starts.append((change.start.line, citation))
            under(change, citation)
    return starts


def _citation_at(diagnostic: Diagnostic, outline: list[tuple[int, str]]) -> str | None:
    return (
        next((citation for line, citation in reversed(outline) if line < (diagnostic.line or 0)), None)
        or None
    )


def read_settings(data: bytes, name: str, report: Report) -> model.Settings | None:
    tree = _validated(data, name, "rulebook", report)
    if tree is None:
        return None
    closed = (fields.day(span, report) for span in fields.spans(tree.values.get("closed")))
    return model.Settings(
        fields.words_of(tree, "exchange"),
        fields.words_of(tree, "title"),
        fields.words_of(tree, "notice"),
        fields.span_of(tree, "calendar"),
        tuple(filter(None, closed)),
        tuple(_gap(gap, report) for gap in fields.items(tree.values.get("gaps")) if isinstance(gap, Mapping)),
    )


def _gap(tree: Mapping, report: Report) -> model.Gap:
    start, end = (
        span and fields.day(span, report) for span in (fields.span_of(tree, key) for key in ("from", "to"))
    )
    if start and end and end < start:
        report.add(
            tree.keys["to"].span,
            "bad-date",
            "this gap ends before it begins",
            help="correct one of its dates",
        )
    scopes = tuple(fields.spans(tree.values.get("scopes")))
    return model.Gap(start or date.min, end or date.max, scopes, fields.words_of(tree, "reason"))


def read_filing(data: bytes, name: str, report: Report) -> model.Filing | None:
    """None means that the file could not be placed in the history. The reason has been reported."""
    filing, diagnostics = _read_filing(data, name)
    report.extend(diagnostics)
    return filing


# The workbench reads the rulebook again at each save, when only one file has changed.
@lru_cache(maxsize=1024)
def _read_filing(data: bytes, name: str) -> tuple[model.Filing | None, list[Diagnostic]]:
    report = Report()
    tree = _validated(data, name, None, report)
    if tree is None:
        return None, report.diagnostics
    found = Report()
    filing = _filing(tree, found)
    outline = _outline(tree)
    for diagnostic in found.diagnostics:
        report.extend([diagnostic], _citation_at(diagnostic, outline))
    return filing, report.diagnostics


def _filing(tree: Mapping, report: Report) -> model.Filing | None:
    changes = tuple(
        filter(None, (_change(item, report) for item in fields.items(tree.values.get("changes"))))
    )
    title = fields.words_of(tree, "title")
    if "baseline" in tree.values:
        start = _dated(tree.values["baseline"], report) or model.Dated(date.min)
        return model.Filing(tree.keys["baseline"].span, "", title, "effective", changes, operative=start)
    filed, approved, operative = (
        _dated(tree.values.get(key), report) for key in ("filed", "approved", "operative")
    )
    number = fields.span_of(tree, "filing")
    if number and not re.fullmatch(r"[A-Za-z][\w.-]*", number.text.translate(model.DASHES)):
        report.add(
            number, "bad-value", f"`{number.text}` is not a file number", help="write it like SR-EX-2024-001"
        )
    status: Any = fields.words_of(tree, "status") or "draft"
    if status == "effective" and operative is None:
        if "operative" not in tree.keys:
            advice = "add `operative:` with the first day on which it applies"
            report.add(
                tree.keys["status"].span,
                "missing-key",
                "an effective filing needs an operative date",
                help=advice,
            )
        status = "pending"
    if filed and approved and approved.date < filed.date:
        report.add(
            tree.keys["approved"].span,
            "bad-date",
            "this was approved before it was filed",
            help="correct one date",
        )
    amendment = fields.count(fields.span_of(tree, "amendment"), report) or 0
    if not number or not number.text:
        return None
    after = fields.span_of(tree, "after")
    return model.Filing(
        number,
        number.text.translate(model.DASHES),
        title,
        status,
        changes,
        amendment,
        filed,
        approved,
        operative,
        after,
    )


def _dated(tree: Tree | None, report: Report) -> model.Dated | None:
    if isinstance(tree, Mapping):
        span = fields.span_of(tree, "date")
        if "assumed" in tree.values and fields.words_of(tree, "assumed").lower() in (
            "",
            "yes",
            "no",
            "true",
            "false",
        ):
            report.add(
                tree.keys["assumed"].span, "bad-value", "`assumed` takes the reason", help="say why this date"
            )
        day = fields.day(span, report) if span else None
        return (
            model.Dated(day, fields.words_of(tree, "assumed"), fields.words_of(tree, "source"))
            if day
            else None
        )
    day = fields.day(tree.span, report) if isinstance(tree, Scalar) else None
    return model.Dated(day) if day else None


def _change(tree: Tree, report: Report) -> model.Change | None:
    if not isinstance(tree, Mapping):
        return None
    verb: Any = next(
        (verb for verb in ("add", "amend", "repeal", "move") if fields.span_of(tree, verb)), None
    )
    to, after, before, based_on = (fields.span_of(tree, key) for key in ("to", "after", "before", "based_on"))
    if verb is None or (verb == "move" and to is None):
        return None
    if after and before:
        report.add(before, "bad-value", "give `after` or `before`, not both", help="delete one")
    entries = {
        (key, model.entry_name(name.text)): name
        for key in model.ENTRY_KEYS
        for name, _ in fields.entries(tree.values.get(key))
    }
    content = read_content(tree, report, amending=verb == "amend")
    target = start_of(tree.values[verb]).span.stripped()
    return model.Change(
        verb, target, content, _provisions(tree, report), to, after, before, based_on, entries
    )


def _provisions(tree: Tree, report: Report) -> tuple[model.NewProvision, ...]:
    def new(label: Span, child: Tree) -> model.NewProvision:
        return model.NewProvision(label, read_content(child, report), _provisions(child, report))

    children = tree.values.get("provisions") if isinstance(tree, Mapping) else None
    return tuple(new(label, child) for label, child in fields.entries(children))
