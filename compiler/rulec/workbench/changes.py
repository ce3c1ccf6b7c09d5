"""The page of a filing, or of any two versions: the marked text beside its consequences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from markupsafe import Markup
from starlette.requests import Request

from rulec.analysis.check import exhibit_warnings
from rulec.analysis.diff.changes import Difference, ProvisionChange
from rulec.analysis.diff.comparison import ChangedOutcome
from rulec.formats.export import export
from rulec.formats.house_templates import House
from rulec.formats.writing.front_matter import Options
from rulec.history.log import log
from rulec.history.timeline import AppliedFiling
from rulec.prose.phrases import Phrase, Piece
from rulec.workbench import outcomes
from rulec.workbench.documents import marked_document
from rulec.workbench.edition import Edition
from rulec.workbench.query import Query, flag, read_query, version_pair
from rulec.workbench.reader import Reader
from rulec.workbench.trial import case_url
from rulec_runtime.errors import Diagnostic, RulecError


@dataclass(frozen=True)
class Changed:
    """A provision's change, with its logic before and after in English. `reader` has the provision."""

    change: ProvisionChange
    id: str
    reader: Reader
    logic: list[tuple[list[Phrase], list[Phrase]]]


def house_style(edition: Edition) -> str:
    """The exhibit's style sheet, which may be the exchange's own, confined to the sheet that shows it."""
    return f".sheet {{\n{House(edition.book.path, 0).read('style.css')}\n}}\n"


def _changed(change: ProvisionChange, old: Reader, new: Reader) -> Changed:
    holder = old if change.change == "repealed" else new
    id = holder.find(change.citation) or ""

    def english(reader: Reader, one: Difference, written: str | None) -> list[Phrase]:
        if written is None:
            return []
        return reader.logic(id).get(one.name) or [(Piece("words", f"{one.name.capitalize()}: {written}"),)]

    logic = [(english(old, one, one.before), english(new, one, one.after)) for one in change.logic]
    return Changed(change, id, holder, logic)


def _witness_rows(case: ChangedOutcome) -> list[outcomes.Row]:
    sides = [None if isinstance(side, Diagnostic) else side for side in (case.before, case.after)]
    return [row for row in outcomes.rows(sides) if row.changed]


def _concerning(
    findings: Sequence[Diagnostic], step: AppliedFiling, citations: set[str]
) -> Iterator[Diagnostic]:
    file = step.filing.span.scalar.file.name
    for one in findings:
        places = (f"{one.file}:", *one.related)
        named = step.filing.number in " ".join((one.message, *one.related))
        if named or one.citation in citations or any(place.startswith(f"{file}:") for place in places):
            yield one


def _sheet(edition: Edition, query: Query) -> dict[str, Any]:
    """A broken house template leaves the rest of the page standing."""
    document = marked_document(edition, query)
    try:
        style = sha256(house_style(edition).encode()).hexdigest()[:12]
        sheet = export(document, Options("html", fragment=True, house=edition.book.path))
    except RulecError as error:
        return {"document": document, "sheet_faults": error.diagnostics, "style": ""}
    return {"document": document, "sheet_faults": (), "style": style, "sheet": Markup(sheet)}


def _comparison(edition: Edition, query: Query) -> dict[str, Any]:
    old, new = version_pair(edition, query)
    proof = edition.comparison(old, new)
    provisions, decisions = proof.result.provisions, proof.result.decisions
    readers = edition.reader(old), edition.reader(new)
    return {
        **_sheet(edition, query),
        "old": readers[0],
        "new": readers[1],
        "proof": proof,
        "waiting": proof.running,
        "provisions": [_changed(change, *readers) for change in provisions],
        "decisions": sorted(decisions, key=lambda one: (one.status != "kept", one.verdict != "changed")),
        "witness_rows": _witness_rows,
        "witness_url": lambda name, case: case_url(name, old.name, new.name, case.to_json()["inputs"]),
        "warnings": list(dict.fromkeys((*old.warnings, *new.warnings))),
    }


def filing_page(edition: Edition, request: Request) -> tuple[str, dict[str, Any]]:
    query = read_query(request, ("exhibit", "full")) | {"filing": request.path_params["filing"]}
    facts = _comparison(edition, query)
    book, timeline = edition.book, edition.book.timeline
    step, checks = book.applied(query["filing"]), edition.findings()
    found = checks.result or []
    concerning = list(_concerning(found, step, {one.change.citation for one in facts["provisions"]}))
    drafting = exhibit_warnings(book, query["filing"], facts["document"])
    return "filing.html", {
        **facts,
        "entry": next(one for one in log(timeline) if one.filing is step.filing),
        "has_exhibit_4": timeline.earlier_version(step.filing) is not None,
        "is_checked": step not in timeline.lapsed,
        "full": flag(query, "full"),
        "download": query,
        "checks": checks,
        "waiting": facts["waiting"] or checks.running,
        "warnings": [
            *facts["warnings"],
            *(
                one
                for one in drafting
                if one.code not in {"not-in-force", *(other.code for other in concerning)}
            ),
            *concerning,
        ],
        "elsewhere": sum(one.severity != "note" for one in found if one not in concerning),
    }


def compare_page(edition: Edition, request: Request) -> tuple[str, dict[str, Any]]:
    query = read_query(request, ("before", "before_date", "after", "after_date"))
    if not query:
        latest = [one.number for one in edition.book.filings if one.status != "withdrawn"][-1:]
        query = {"before": f"before:{latest[0]}", "after": latest[0]} if latest else {"before": "today"}
    facts = _comparison(edition, {"after": "today"} | query)
    names = {"before": facts["old"].version.name, "after": facts["new"].version.name}
    return "compare.html", {**facts, "download": names}
