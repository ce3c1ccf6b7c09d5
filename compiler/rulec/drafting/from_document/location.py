"""Finds where in a rulebook an imported document stands."""

from dataclasses import replace

from rulec.book.driver import History
from rulec.document.blocks import texts
from rulec.document.labels import citing
from rulec.document.labels.recognition import label_key, leading_label
from rulec.document.labels.rule_numbers import split_rule_label
from rulec.document.passage import Passage
from rulec.drafting.from_document import matching
from rulec.drafting.from_document.fitting import as_extract, guide_to
from rulec.history import citations
from rulec.history.snapshot import ROOT, Snapshot
from rulec.importing.comments import listed_comments
from rulec.importing.pipeline import Imported, MarkedText, outlined
from rulec_runtime.errors import RulecError

_ADVICE = "say which provision it goes under, with --under"
_MOST_PLACES_NAMED = 6


def located(
    text: MarkedText, history: History, before: Snapshot, under: str | None, after: Snapshot | None = None
) -> Imported:
    """A document's outline, read by the rulebook's own on each side and put in its place there."""
    document = outlined(text, guide_to(history, before), guide_to(history, after) if after else None)
    document = _locate(document, after or before, under)
    text.log.notes += listed_comments(text.blocks, document.new, text.log.file)
    return document.with_sides(as_extract) if text.front.is_export else document


def _locate(document: Imported, snapshot: Snapshot, under: str | None) -> Imported:
    """The document under the headings that it leaves unsaid: the citation `under`, or else the likely ones."""
    chain = _named_chain(document, snapshot, under) if under else _likely_chain(document, snapshot)
    has_loose_text = any(side.blocks for side in document.sides)
    if has_loose_text and not under:
        label = "Preamble" if document.new.children else "Text"
        message = f"text with no label above it was put in a provision that is cited as `{label}`"
        document.log.unsure("unlabelled", message, help="name its provision with --under")
        document = document.with_sides(lambda root: _with_loose_text_in(label, root))
    return document.with_sides(lambda root: _under_chain(chain, root))


def _with_loose_text_in(label: str, root: Passage) -> Passage:
    if not root.blocks:
        return root
    cited = {mark.note for text in texts(root.blocks) for mark in text.marks}
    own = tuple(note for note in root.notes if note.id in cited)
    holder = Passage("loose text", label, blocks=root.blocks, notes=own, shows_label=False, place=root.place)
    others = tuple(note for note in root.notes if note.id not in cited)
    return replace(root, blocks=(), children=(holder, *root.children), notes=others)


def _under_chain(chain: list[str], root: Passage) -> Passage:
    """The outline with its contents under a chain of labels, outermost first."""
    for height, label in enumerate(reversed(chain)):
        inner = Passage(
            f"heading {height}",
            label,
            blocks=root.blocks,
            children=root.children,
            closing=root.closing,
            notes=root.notes,
            abridged=root.abridged,
            implied=True,
        )
        root = replace(root, blocks=(), children=(inner,), closing=(), notes=(), abridged=True)
    return root


def _named_chain(document: Imported, snapshot: Snapshot, under: str) -> list[str]:
    """The labels down to the provision `under`, without the last if the document starts with it."""
    try:
        chain = _labels_down_to(citations.search(snapshot, under).id, snapshot)
    except RulecError as error:
        if error.diagnostics[0].code != "unknown-citation":
            raise
        chain = [label for _, label in citing.pieces(under)]
        if snapshot[ROOT].children:
            document.log.unsure("placed", f"the rulebook had no {citing.join(chain)}, so it was added")
    tops = [label_key(child.label) for child in document.new.children]
    repeats = bool(chain) and tops == [label_key(chain[-1])] and not document.new.blocks
    return chain[:-1] if repeats else chain


def _likely_chain(document: Imported, snapshot: Snapshot) -> list[str]:
    """The labels above a document that starts below the top of the rulebook."""
    tops = [top for top in (document.old or document.new).children if top.shows_label]
    if not tops or not snapshot[ROOT].children or matching.child_like(snapshot, ROOT, tops[0]):
        return []
    first = tops[0].label
    log = document.log
    if split_rule_label(first) and (rule := citations.find(snapshot, first)):
        return _labels_down_to(rule.parent, snapshot)
    if citing.is_paragraph(first) and (tops[0].heading_above or not tops[0].heading):
        message = f"the document starts at {first}, and does not say of which rule"
        raise log.fault("placed", message, help=_ADVICE)
    parents = _possible_parents(first, snapshot)
    if not parents:
        return []
    if len(parents) > 1:
        places = " or ".join(sorted(map(snapshot.citation, parents))[:_MOST_PLACES_NAMED])
        raise log.fault("placed", f"{first} could stand under {places}", help=_ADVICE)
    (parent,) = parents
    message = f"{first} was put under {snapshot.citation(parent)}"
    log.unsure("placed", message, help=f"if that is wrong, {_ADVICE}")
    return _labels_down_to(parent, snapshot)


def _possible_parents(label: str, snapshot: Snapshot) -> set[str]:
    """The provisions that have this label under them, or else its kind. Empty if its kind stands at the top."""
    with_kind = {provision.parent for provision in snapshot.walk() if _kind(provision.label) == _kind(label)}
    if ROOT in with_kind:
        return set()
    key = label_key(label)
    with_label = {provision.parent for provision in snapshot.walk() if label_key(provision.label) == key}
    return with_label or with_kind


def _labels_down_to(id: str, snapshot: Snapshot) -> list[str]:
    return [provision.label for provision in snapshot.path(id)]


def _kind(label: str) -> str:
    read = leading_label(label)
    return read.readings[0].style if read else label
