"""Ties the figures and references in imported words to the logic, without changing a character of them."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Paragraph, Table, plain_texts
from rulec.document.passage import Passage
from rulec.document.text import Text
from rulec.document.wording import wording
from rulec.drafting.files.yaml_writer import Prose
from rulec.drafting.from_document.sameness import are_same_blocks, is_same_block, is_same_heading
from rulec.drafting.from_document.tags import jinja_text
from rulec.drafting.from_document.tags.candidates import Nearness, TagCandidate, tag_candidates
from rulec.drafting.from_document.tags.mentions import Mentions, Stretch, overlaps
from rulec.drafting.from_document.tags.references import reference_tags
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history.snapshot import Provision
from rulec.source import markup
from rulec_runtime.errors import Diagnostic, Severity
from rulec_runtime.phrasing import listed

_MOST_CELLS_NAMED = 8
_LONGEST_EXCERPT = 40
_SEE_TO_THE_LOGIC = "the logic was not changed; see whether it should be"


def changed_word_keys(compiled: Compiled, held: Passage, wanted: Passage, log: ReadingLog) -> dict[str, Any]:
    """The keys that change a provision's words from `held` to `wanted`. One to be emptied has the value ""."""
    new = _blocks_by_key(wanted)
    is_same = {
        "heading": is_same_heading(held.heading, wanted.heading, is_exact=log.is_exact),
        "text": are_same_blocks(held.blocks, wanted.blocks, is_exact=log.is_exact),
        "closing": are_same_blocks(held.closing, wanted.closing, is_exact=log.is_exact),
    }
    if all(is_same.values()):
        return {}
    tagger = Tagger(compiled, compiled.snapshot[held.id], log)
    # Keys that stay are tagged too, so that their figures are not reported as missing.
    sources = {key: tagger.source(blocks) for key, blocks in new.items()}
    log.notes += tagger.notes()
    return {
        key: Prose(markup.typed(source)) if source else ""
        for key, source in sources.items()
        if not is_same[key]
    }


def _blocks_by_key(passage: Passage) -> dict[str, tuple[Block, ...]]:
    heading = (Paragraph(passage.heading),) if passage.heading else ()
    return {"heading": heading, "text": passage.blocks, "closing": passage.closing}


class Tagger:
    """Writes one provision's words as source. `notes` then says what was bound to a tag, and what was not."""

    def __init__(self, compiled: Compiled, provision: Provision, log: ReadingLog) -> None:
        self.compiled = compiled
        self.provision = provision
        self.file, self.is_exact = log.file, log.is_exact
        self.candidates = tag_candidates(compiled, provision)
        self.bound: list[TagCandidate] = []
        self.untagged_figures: list[str] = []
        self.doubts: list[str] = []
        # By a figure and all that it could be, the one chosen each time.
        self.choices: dict[tuple[str, str], list[str]] = {}

    def source(self, blocks: Sequence[Block]) -> str:
        """Bullets stand on lines that follow each other, so that their margins give their levels."""
        source = ""
        for before, block in zip([None, *blocks], blocks, strict=False):
            if isinstance(block, Table):
                source += "\n\n" + self._table(block)
                continue
            gap = "\n" if block.is_bullet and isinstance(before, Paragraph) and before.is_bullet else "\n\n"
            source += gap + jinja_text.paragraph_source(block, self.words(block.text))
        return source.lstrip("\n")

    def _table(self, table: Table) -> str:
        logic_tables = []
        for candidate in self.candidates:
            if isinstance(candidate.printed, Table):
                if is_same_block(candidate.printed, table, is_exact=self.is_exact):
                    self.bound.append(candidate)
                    return candidate.tag
                logic_tables.append(candidate.printed)
        if logic_tables:
            self.doubts.append(f"a table was kept as text only, because {_difference(table, logic_tables)}")
        return jinja_text.table_source(table, self.words)

    def words(self, text: Text) -> str:
        """The source of one paragraph. A tag prints in one style, so words of several are left as they are."""
        words = wording(text).words
        mentions = Mentions(words)
        references = dict(
            reference_tags(words, self.compiled.snapshot, self.provision.id, self.compiled.settings.exchange)
        )
        tags = self._candidate_tags(mentions, references) | references
        tags = {(start, end): tag for (start, end), tag in tags.items() if len(text[start:end].runs) == 1}
        if any(not candidate.is_reference for candidate in self.candidates):
            self.untagged_figures += [
                words[start:end] for start, end in mentions.figures() if not overlaps((start, end), tags)
            ]
        return jinja_text.text_source(text, tags)

    def _candidate_tags(self, mentions: Mentions, taken: Collection[Stretch]) -> dict[Stretch, str]:
        """The tags to put where a paragraph has what a candidate prints. The longest words go first."""
        by_words: dict[str, list[TagCandidate]] = {}
        for candidate in self.candidates:
            if isinstance(candidate.printed, str):
                by_words.setdefault(candidate.printed, []).append(candidate)
        tags: dict[Stretch, str] = {}
        for words in sorted(by_words, key=len, reverse=True):
            rivals = by_words[words]
            found = mentions.of(words, is_reference=rivals[0].is_reference)
            free = [stretch for stretch in found if not overlaps(stretch, [*tags, *taken])]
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
