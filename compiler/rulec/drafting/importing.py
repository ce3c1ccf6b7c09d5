"""Turns a document into rule files: a baseline, a draft filing, or both."""

import re
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from rulec.document.passage import Passage
from rulec.drafting import placing
from rulec.drafting.draft import refuse_twin
from rulec.drafting.official import confirm
from rulec.drafting.recording import Recorder
from rulec.drafting.rewording import named_step, reword, snapshot_at
from rulec.drafting.workspace import Workspace, file_number, file_of, is_bundled
from rulec.history.snapshot import Snapshot
from rulec.importing.pipeline import Imported
from rulec.source import folder
from rulec.source.positions import Report
from rulec_runtime.errors import fault
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type

_UNNUMBERED = "SR-DRAFT"


@dataclass(frozen=True)
class Request:
    """`output` is the file for the filing if there is one, and otherwise for the baseline."""

    source: Path
    under: str | None = None
    filing: str | None = None
    day: date | None = None
    output: Path | None = None
    force: bool = False


def slug(source: Path) -> str:
    return re.sub(r"[\W_]+", "-", source.stem)[:60].strip("-") or "imported"


def read_day(typed: str | None) -> date | None:
    try:
        day: date | None = None if typed is None else read_value(typed, Type("date"))
    except Misread as error:
        raise fault("bad-date", f"the date {error.problem}", help=error.help) from None
    return day


def destination(
    request: Request, rules: str | None, chosen: Path | None, titles: list[str], onto: str | None
) -> Workspace:
    """The rulebook that was named or is nearest. Failing that, a new one."""
    if chosen and folder.settings_file(chosen):
        return Workspace.open(chosen)
    home = Path(rules) if rules else folder.nearest()
    if not chosen and (rules or onto or not is_bundled(home) or Path.cwd().is_relative_to(home)):
        return Workspace.open(home)
    exchange = titles[0] if titles[1:] else "Name of the exchange"
    place = request.output.parent if request.output else chosen or Path(f"{slug(request.source)}-rules")
    if folder.settings_file(place):
        if not request.output and not request.force:
            message = f"there is already a rulebook in {place}"
            raise fault(
                "exists", message, help=f"add to it with --rules {place}, or name a new folder with -o"
            )
        return Workspace.open(place)
    space = Workspace.empty(place, exchange, titles[-1] if titles else "Rules")
    if request.output:
        space.changed.clear()  # Only the rule files were asked for.
    return space


def import_onto(space: Workspace, document: Imported, version: str, under: str | None) -> None:
    """A marked document gives the words on both sides of its filing."""
    step = named_step(space, version)
    if document.old and not step:
        message = "a marked document holds two versions, so --onto needs its filing"
        raise document.log.fault("placed", message, help="give the file number, as in --onto SR-EX-2024-001")
    document = placing.frame(document, snapshot_at(space, version), under)
    earlier = None
    if document.old:
        before = f"before:{version}"
        old = _without_what_the_filing_adds(document, snapshot_at(space, before), snapshot_at(space, version))
        earlier = _by_id(reword(space, before, old, document.log))
    reword(space, version, document.new, document.log, earlier)


def _without_what_the_filing_adds(document: Imported, before: Snapshot, after: Snapshot) -> Passage:
    """The old side, less what the rulebook knows to be new, even where a scan has lost its underlining."""
    assert document.old
    added = {read: id for read, id in placing.by_label(document.new, after).items() if not before.get(id)}
    unknown = placing.unpaired_children(document.old, placing.by_label(document.old, before))
    dropped = [read for read in unknown if read.id in added]
    for read in dropped:
        message = f"{after.citation(added[read.id])} is not underlined, but the rulebook has it as new"
        document.log.unsure("marking", message, read.place)
    return document.old.without({read.id for read in dropped})


def _by_id(root: Passage) -> dict[str, Passage]:
    return {passage.id: passage for passage in root.walk()}


class Importer:
    """Puts new files in the workspace."""

    def __init__(self, space: Workspace, document: Imported, request: Request, titles: list[str]) -> None:
        self.space, self.document, self.request, self.log = space, document, request, document.log
        self.day = request.day or date.today()
        self.comment = "\n".join(
            [f"Imported from {request.source.name}.", *(f"Title left out: {each}" for each in titles)]
        )
        self.number = ""
        if document.old or request.filing:
            self.number = file_number(request.filing or document.front.filing or _UNNUMBERED)
        self.amendment = int(document.front.amendment or 0) if self.number == document.front.filing else 0

    def run(self) -> None:
        space, document, request = self.space, self.document, self.request
        filings = request.output.parent if request.output else space.path / "filings"
        name = f"{self.number}-A{self.amendment}" if self.amendment else self.number
        filing_path = request.output or filings / f"{name}.yaml"
        baseline_path = filings / f"baseline-{slug(request.source)}.yaml"
        if self.number:
            space.claim(filing_path, force=request.force)
        else:
            baseline_path = request.output or baseline_path
        if document.old or not self.number:
            is_chosen = baseline_path == request.output or baseline_path.exists()
            with space.rewound(baseline_path, force=request.force):
                self._place()
                self._baseline(baseline_path if is_chosen else self._last_of_its_day(baseline_path))
        else:
            self._place()
        if self.number:
            self._filing(filing_path)

    def _place(self) -> None:
        refuse_twin(
            self.space, self.number, self.amendment, f"to put these words into it, pass --onto {self.number}"
        )
        self.document = placing.frame(self.document, self.space.history.timeline.latest, self.request.under)

    def _last_of_its_day(self, path: Path) -> Path:
        """Baselines of one day apply in the order of their names, and this one may build on the others."""
        same_day = [
            file_of(step.filing.span)
            for step in self.space.history.timeline.effective
            if not step.filing.number and step.filing.operative and step.filing.operative.date == self.day
        ]
        if not same_day or same_day[-1].as_posix() < path.as_posix():
            return path
        stem = re.sub(r"_\d{3}_.*", "", same_day[-1].stem)
        return same_day[-1].with_name(f"{stem}_{len(same_day) + 1:03}_{slug(self.request.source)}.yaml")

    def _baseline(self, path: Path) -> None:
        space, root = self.space, self.document.old or self.document.new
        base = space.history.timeline.on(self.day)
        dated: Any = self.day.isoformat()
        if not self.request.day:
            dated = {"date": dated, "assumed": "This is the day of the import. The document gave no date."}
        head = {"baseline": dated}
        recorder = Recorder(space.history, base, root, placing.by_label(root, base), self.log)
        changes = recorder.changes(head)
        root = recorder.root
        if self.document.old:
            self.document = replace(self.document, old=root)
        if not changes:
            return
        if amended := [change["amend"] for change in changes if "amend" in change]:
            message = (
                f"the words of {_some(amended)} differ from the rulebook's, and replace them from {self.day}"
            )
            advice = (
                "if they are only proposed, delete the new baseline and import a clean copy with --filing"
            )
            self.log.unsure("reworded", message, help=advice)
        space.put_yaml(path, {**head, "changes": changes}, self.comment)
        self._confirm(root, space.history.timeline.on(self.day))

    def _filing(self, path: Path) -> None:
        space, document = self.space, self.document
        base = space.history.timeline.latest
        earlier = _by_id(document.old) if document.old else {}
        if document.old:
            was = placing.by_label(document.old, base)
            pairs = {new.id: was[new.id] for new in document.new.walk() if new.id in was}
            gone = set(was.values()) - set(pairs.values())
            repealed = [id for id in was.values() if id in gone and base[id].parent not in gone]
        else:
            pairs, repealed = placing.by_words(document.new, space.history.compile(base, Report()).rule_text)
        self._warn_of_repeals(base, repealed)
        head = {"filing": self.number, **({"amendment": str(self.amendment)} if self.amendment else {})}
        head |= {"title": "Say what the filing does", "status": "draft"}
        recorder = Recorder(space.history, base, document.new, pairs, self.log)
        changes = recorder.changes(head, repealed, earlier)
        self.document = replace(document, new=recorder.root)
        if not changes:
            return
        if self.number == _UNNUMBERED:
            self.log.unsure(
                "file-number",
                f"no file number was found, so the filing is {_UNNUMBERED}",
                help="give it with --filing",
            )
        if document.front.exhibit == "4":
            self.log.unsure(
                "exhibit-4",
                "this is an Exhibit 4, so its old side is the earlier filing and not the rule in force",
            )
        space.put_yaml(path, {**head, "changes": changes}, self.comment)

    def _warn_of_repeals(self, base: Snapshot, repealed: list[str]) -> None:
        if repealed and not self.document.old:
            names = _some([base.citation(id) for id in repealed])
            message = f"the document lacks {names}, so the draft repeals {'them' if repealed[1:] else 'it'}"
            self.log.unsure("repealed", message, help="if it is only an extract, delete the `repeal` lines")
        for id in repealed:
            if any(each.content.has_logic for each in base.walk(id)):
                self.log.unsure("repealed", f"the logic of {base.citation(id)} is repealed with its words")

    def check(self) -> None:
        """Raises RulecError if the new filing leaves the rulebook with faults, or lacks a word."""
        timeline = self.space.history.timeline
        for filing in timeline.amendments.get(self.number.upper(), ()):
            if filing.amendment == self.amendment:
                self._confirm(self.document.new, timeline.steps[filing].after)

    def _confirm(self, root: Passage, snapshot: Snapshot) -> None:
        confirm(
            root, placing.by_label(root, snapshot), self.space.history.compile(snapshot, Report()), self.log
        )


def _some(names: list[str]) -> str:
    return listed(names if len(names) <= 6 else [*names[:5], f"{len(names) - 5} more"])
