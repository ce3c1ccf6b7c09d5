"""Ties the figures and references in imported words to the logic, without changing a character of them."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Paragraph, Table, plain_texts
from rulec.document.passage import Passage
from rulec.drafting.files.yaml_writer import Prose
from rulec.drafting.from_document.tags import jinja_text
from rulec.drafting.from_document.tags.candidates import Nearness, TagCandidate, tag_candidates
from rulec.drafting.from_document.tags.mentions import Mentions, Stretch, overlaps
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history import citations
from rulec.history.snapshot import Provision
from rulec.source import markup
from rulec_runtime.errors import Diagnostic, Severity
from rulec_runtime.phrasing import listed

_MOST_CELLS_NAMED = 8
_LONGEST_EXCERPT = 40
_SEE_TO_THE_LOGIC = "the logic was not changed; see whether it should be"


def changed_word_keys(compiled: Compiled, held: Passage, wanted: Passage, log: ReadingLog) -> dict[str, Any]:
    """The keys that change a provision's words from `held` to `wanted`. One to be emptied has the value ""."""
    old, new = _blocks_by_key(held), _blocks_by_key(wanted)
    if old == new:
        return {}
    tagger = _Tagger(compiled, compiled.snapshot[held.id], log.file)
    # Keys that stay are tagged too, so that their figures are not reported as missing.
    sources = {key: tagger.source(blocks) for key, blocks in new.items()}
    log.notes += tagger.notes()
    return {
        key: Prose(markup.typed(source)) if source else ""
        for key, source in sources.items()
        if new[key] != old[key]
    }


def _blocks_by_key(passage: Passage) -> dict[str, tuple[Block, ...]]:
    heading = (Paragraph(passage.heading),) if passage.heading else ()
    return {"heading": heading, "text": passage.blocks, "closing": passage.closing}


class _Tagger:
    """Writes one provision's words as source. `notes` then says what was bound to a tag, and what was not."""

    def __init__(self, compiled: Compiled, provision: Provision, file: str) -> None:
        self.compiled = compiled
        self.provision = provision
        self.file = file
        self.candidates = tag_candidates(compiled, provision)
        self.bound: list[TagCandidate] = []
        self.untagged_figures: list[str] = []
        self.doubts: list[str] = []
        # By a figure and all that it could be, the one chosen each time.
        self.choices: dict[tuple[str, str], list[str]] = {}

    def source(self, blocks: Sequence[Block]) -> str:
        sources = [
            self._table(block) if isinstance(block, Table) else self._paragraph(block.plain)
            for block in blocks
        ]
        return "\n\n".join(sources)

    def _table(self, table: Table) -> str:
        logic_tables = []
        for candidate in self.candidates:
            if isinstance(candidate.printed, Table):
                if candidate.printed.rows == table.rows:
                    self.bound.append(candidate)
                    return candidate.tag
                logic_tables.append(candidate.printed)
        if logic_tables:
            self.doubts.append(f"a table was kept as text only, because {_difference(table, logic_tables)}")
        return jinja_text.table_source(table)

    def _paragraph(self, text: str) -> str:
        mentions = Mentions(text)
        tags = self._candidate_tags(mentions)
        tags |= {
            stretch: tag for stretch, tag in self._reference_tags(mentions) if not overlaps(stretch, tags)
        }
        if any(not candidate.is_reference for candidate in self.candidates):
            self.untagged_figures += [
                text[start:end] for start, end in mentions.figures() if not overlaps((start, end), tags)
            ]
        return jinja_text.paragraph_source(_with_tags(text, tags))

    def _candidate_tags(self, mentions: Mentions) -> dict[Stretch, str]:
        """The tags to put where a paragraph has what a candidate prints. The longest words go first."""
        by_words: dict[str, list[TagCandidate]] = {}
        for candidate in self.candidates:
            if isinstance(candidate.printed, str):
                by_words.setdefault(candidate.printed, []).append(candidate)
        tags: dict[Stretch, str] = {}
        for words in sorted(by_words, key=len, reverse=True):
            rivals = by_words[words]
            found = mentions.of(words, is_reference=rivals[0].is_reference)
            free = [stretch for stretch in found if not overlaps(stretch, tags)]
            tags.update(self._choose(mentions, words, free, rivals))
        return tags

    def _choose(
        self, mentions: Mentions, words: str, stretches: list[Stretch], rivals: list[TagCandidate]
    ) -> Iterator[tuple[Stretch, str]]:
        """Chooses a tag for each mention of some words, from the candidates that print them."""
        nearness = min(rival.nearness for rival in rivals)
        nearest = [rival for rival in rivals if rival.nearness is nearness]
        # Where the old text had as many, order settles what the words around them do not.
        is_in_step = len(stretches) == len(nearest) and nearness is Nearness.OLD_TEXT
        for index, stretch in enumerate(stretches):
            preferred = [nearest[index], *nearest] if is_in_step else nearest
            chosen = _best_in_context(preferred, mentions.context(stretch))
            is_credible = mentions.is_credible(chosen, stretch, is_only_one=len(stretches) == 1)
            if is_credible and self._bind(words, chosen, nearest):
                yield stretch, chosen.tag

    def _bind(self, words: str, chosen: TagCandidate, rivals: list[TagCandidate]) -> bool:
        """Records a choice and any doubt about it. It refuses one among several of other provisions."""
        subjects = sorted({rival.subject for rival in rivals})
        is_borrowed = chosen.nearness is Nearness.OTHER_PARAMETER
        if len(subjects) > 1:
            if is_borrowed:
                return False
            options = listed((f"`{subject}`" for subject in subjects), "or")
            self.choices.setdefault((words, options), []).append(f"`{chosen.subject}`")
        elif is_borrowed:
            self.doubts.append(f"{words} was bound to `{chosen.subject}`, of another provision")
        self.bound.append(chosen)
        return True

    def _reference_tags(self, mentions: Mentions) -> Iterator[tuple[Stretch, str]]:
        """Tags for references to nearby paragraphs, so that they follow a later relettering."""
        snapshot, id = self.compiled.snapshot, self.provision.id
        for start, end in mentions.references():
            label = mentions.text[start:end]
            links = citations.candidates(snapshot, label, id)
            if len(links) == 1 and citations.reference(snapshot, links[0], id) == label:
                yield (start, end), f'{{{{ cite("{label}") }}}}'

    def notes(self) -> Iterator[Diagnostic]:
        bound = [_described(candidate) for candidate in self.bound if not candidate.is_reference]
        if bound:
            yield self._note("note", "bound", f"bound {listed(dict.fromkeys(bound))}")
        for doubt in dict.fromkeys(self.doubts):
            yield self._note("warning", "binding", doubt)
        for (words, options), chosen in self.choices.items():
            message = f"“{words}” could be {options}, and was bound to {', then '.join(chosen)}"
            yield self._note("warning", "binding", message)
        if self.untagged_figures:
            message = f"in the document but not in the logic: {listed(dict.fromkeys(self.untagged_figures))}"
            yield self._note("warning", "no-partner", message, _SEE_TO_THE_LOGIC)
        if missing := self._missing():
            message = f"in the logic but not in the document: {listed(missing)}"
            yield self._note("warning", "no-partner", message, _SEE_TO_THE_LOGIC)

    def _note(self, severity: Severity, code: str, message: str, help: str | None = None) -> Diagnostic:
        citation = self.compiled.snapshot.citation(self.provision.id)
        return Diagnostic(code, message, severity, file=self.file, citation=citation, help=help)

    def _missing(self) -> list[str]:
        """The figures and tables that these words were expected to print, and do not."""
        elsewhere = self._names_printed_elsewhere()
        found = {candidate.subject for candidate in self.bound}
        missing: dict[str, str] = {}
        for candidate in self.candidates:
            is_expected = candidate.nearness is Nearness.OLD_TEXT or (
                candidate.nearness is Nearness.OWN_PARAMETER and candidate.subject not in elsewhere
            )
            if is_expected and candidate.subject not in found and not candidate.is_reference:
                missing.setdefault(candidate.subject, _described(candidate))
        return list(missing.values())

    def _names_printed_elsewhere(self) -> set[str]:
        members = self.compiled.lowering.scope_of(self.provision.id).members
        others = [member for member in members if member.id != self.provision.id]
        return {
            name.name for other in others for template in other.content.templates for name in template.names
        }


def _best_in_context(candidates: list[TagCandidate], context: frozenset[str]) -> TagCandidate:
    """The first of those whose old context shares the most words with this one."""
    return max(candidates, key=lambda candidate: len(candidate.context & context))


def _with_tags(text: str, tags: dict[Stretch, str]) -> str:
    pieces = []
    done = 0
    for (start, end), tag in sorted(tags.items()):
        pieces += [jinja_text.literal(text[done:start]), tag]
        done = end
    return "".join([*pieces, jinja_text.literal(text[done:])])


def _difference(table: Table, logic_tables: list[Table]) -> str:
    """Says why a document's table is none of the logic's."""
    known = set(plain_texts(logic_tables))
    unknown = [excerpt(cell) for cell in dict.fromkeys(plain_texts([table])) if cell not in known]
    if unknown:
        return f"the logic's table lacks {listed(unknown[:_MOST_CELLS_NAMED])}"
    return "its cells are in another order"


def _described(candidate: TagCandidate) -> str:
    if isinstance(candidate.printed, Table):
        return f"the table `{candidate.subject}`"
    subject = f"`{candidate.subject}`" if re.fullmatch(r"[\w.]+", candidate.subject) else "a worked example"
    return f"{excerpt(candidate.printed, _LONGEST_EXCERPT)} ({subject})"
