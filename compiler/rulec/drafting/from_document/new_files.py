"""Writes an imported document as new rule files: a baseline, a draft filing, or both."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from rulec.document.passage import Passage
from rulec.drafting.files.changes import ChangeData, drafted_against
from rulec.drafting.files.names import file_number, file_of, filing_file_name
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.from_document import fitting, matching
from rulec.drafting.from_document.change_builder import ChangeBuilder
from rulec.drafting.from_document.destination import Destination, slug
from rulec.drafting.from_document.fitting import first_few
from rulec.drafting.from_document.location import located
from rulec.drafting.from_document.matching import Pairing
from rulec.drafting.from_document.readback import confirm_words
from rulec.history.snapshot import Snapshot
from rulec.importing.pipeline import Imported, MarkedText
from rulec.source.filing_model import PLACEHOLDER_TITLE

_UNNUMBERED = "SR-DRAFT"


@dataclass(frozen=True, kw_only=True)
class ImportPlan:
    """What is known of a document besides its words, and where its files go."""

    source: Path
    destination: Destination
    titles: Sequence[str] = ()  # Those that were taken out of it.
    under: str | None = None  # The citation that its text stands under.
    filing: str | None = None  # The file number of the draft to write.
    day: date | None = None  # From when its baseline applies.


class NewFiles:
    """Puts a document's files in the workspace.

    Clean text becomes a baseline, or a draft if it is given a file number. A marked document becomes a
    baseline of its old side and a draft of its new.
    """

    def __init__(self, space: Workspace, text: MarkedText, plan: ImportPlan) -> None:
        self.space = space
        self.text = text
        self.plan = plan
        self.log = text.log
        self.day = plan.day or date.today()
        self.number = ""  # Empty if no filing is to be written.
        if text.has_changes or plan.filing:
            self.number = file_number(plan.filing or text.front.filing or _UNNUMBERED)
        self.amendment = int(text.front.amendment or 0) if self.number == text.front.filing else 0
        self._drafted: tuple[Passage, Pairing] | None = None

    def write(self) -> None:
        chosen = self.plan.destination.file
        filings = chosen.parent if chosen else self.space.path / "filings"
        baseline_path = filings / f"baseline-{slug(self.plan.source)}.yaml"
        if not self.number:
            self._write_baseline(chosen or baseline_path)
            return
        filing_path = chosen or filings / filing_file_name(self.number, self.amendment)
        self.space.claim(filing_path, force=self.plan.destination.may_replace)
        document = self._write_baseline(baseline_path) if self.text.has_changes else self._outlined()
        self._write_filing(filing_path, document)

    def check(self) -> None:
        """Raises RulecError if the new filing leaves the rulebook with faults, or lacks a word."""
        history = self.space.history
        for filing in history.timeline.amendments.get(self.number.upper(), ()):
            if filing.amendment == self.amendment and self._drafted:
                root, pairing = self._drafted
                confirm_words(root, pairing.whole, history.timeline.applied[filing].after, history, self.log)

    def _outlined(self) -> Imported:
        advice = f"to put these words into it, pass --onto {self.number}"
        self.space.refuse_duplicate(self.number, self.amendment, advice)
        history = self.space.history
        return located(self.text, history, history.timeline.latest, self.plan.under)

    def _put(self, path: Path, head: dict[str, Any], changes: list[ChangeData]) -> None:
        comment = [f"Imported from {self.plan.source.name}."]
        comment += [f"Title left out: {title}" for title in self.plan.titles]
        self.space.put_yaml(path, {**head, "changes": changes}, "\n".join(comment))

    def _write_baseline(self, path: Path) -> Imported:
        destination = self.plan.destination
        keeps_its_name = path == destination.file or path.exists()
        with self.space.replacing_baseline(path, force=destination.may_replace):
            document = self._outlined()
            self._record_baseline(path if keeps_its_name else self._last_of_its_day(path), document)
        return document

    def _last_of_its_day(self, path: Path) -> Path:
        """A path that sorts after the day's other baselines, since they apply in the order of their names."""
        same_day = [
            file_of(step.filing.span)
            for step in self.space.history.timeline.effective
            if not step.filing.number and step.filing.operative and step.filing.operative.date == self.day
        ]
        if not same_day or same_day[-1].as_posix() < path.as_posix():
            return path
        stem = re.sub(r"_\d{3}_.*", "", same_day[-1].stem)
        return same_day[-1].with_name(f"{stem}_{len(same_day) + 1:03}_{slug(self.plan.source)}.yaml")

    def _record_baseline(self, path: Path, document: Imported) -> None:
        space = self.space
        base = space.history.timeline.on(self.day)
        rule_text = fitting.text_of(space.history, base)
        if document.old:
            root, pairing = fitting.fitted_by_label(document.old, rule_text)
        else:
            # Text in force is repealed only under a provision that the document itself gives.
            named = document.new.rewritten(lambda read: replace(read, abridged=read.abridged or read.implied))
            root, pairing = fitting.fitted_by_words(named, rule_text)
        self._warn_of_repeals(base, pairing.dropped, "baseline")
        fitting.report_kept(root, pairing, base, self.log)
        head = {"baseline": self._baseline_date()}
        if changes := ChangeBuilder(space.history, base, root, pairing, self.log).changes(head):
            self._warn_of_rewording(changes)
            self._put(path, head, changes)
            confirm_words(root, pairing.whole, space.history.timeline.on(self.day), space.history, self.log)

    def _baseline_date(self) -> str | dict[str, str]:
        day = self.day.isoformat()
        if self.plan.day:
            return day
        return {"date": day, "assumed": "This is the day of the import. The document gave no date."}

    def _warn_of_rewording(self, changes: list[ChangeData]) -> None:
        amended = [change["amend"] for change in changes if "amend" in change]
        if amended:
            names = first_few(amended)
            message = f"the words of {names} differ from the rulebook's, and replace them from {self.day}"
            advice = (
                "if they are only proposed, delete the new baseline and import a clean copy with --filing"
            )
            self.log.unsure("reworded", message, help=advice)

    def _write_filing(self, path: Path, document: Imported) -> None:
        history = self.space.history
        base = history.timeline.latest
        rule_text = fitting.text_of(history, base)
        old = document.old and fitting.fitted_by_label(document.old, rule_text)[0]
        if old:
            root, pairing = fitting.fitted(
                document.new, rule_text, lambda new: matching.by_old_side(old, new, base)
            )
        else:
            root, pairing = fitting.fitted_by_words(document.new, rule_text)
            fitting.report_kept(root, pairing, base, self.log)
        self._warn_of_repeals(base, pairing.dropped, "" if old else "draft")
        head: dict[str, Any] = {"filing": self.number}
        if self.amendment:
            head["amendment"] = str(self.amendment)
        head |= {"title": PLACEHOLDER_TITLE, "status": "draft"}
        head |= drafted_against(history.timeline, history.timeline.events)
        if changes := ChangeBuilder(history, base, root, pairing, self.log).changes(head, old):
            self._drafted = root, pairing
            self._warn_of_front_matter()
            self._put(path, head, changes)

    def _warn_of_repeals(self, base: Snapshot, repealed: list[str], unmarked_file: str) -> None:
        """`unmarked_file` names the kind of file, where the document does not itself mark them as deleted."""
        if repealed and unmarked_file:
            names = first_few([base.citation(id) for id in repealed])
            pronoun = "them" if len(repealed) > 1 else "it"
            message = f"the document lacks {names}, so the {unmarked_file} repeals {pronoun}"
            self.log.unsure("repealed", message, help="if it is only an extract, delete the `repeal` lines")
        for id in repealed:
            if any(provision.content.has_logic for provision in base.walk(id)):
                self.log.unsure("repealed", f"the logic of {base.citation(id)} is repealed with its words")

    def _warn_of_front_matter(self) -> None:
        if self.number == _UNNUMBERED:
            message = f"no file number was found, so the filing is {_UNNUMBERED}"
            self.log.unsure("file-number", message, help="give it with --filing")
        if self.text.front.exhibit == "4":
            message = "this is an Exhibit 4, so its old side is the earlier filing and not the rule in force"
            self.log.unsure("exhibit-4", message)
