"""Where an imported document stands in a rulebook, and which of its provisions the rulebook already has."""

from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import is_title, label_key, leading_label
from rulec.document.passage import Passage
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.importing.accounting import outline_texts
from rulec.importing.pipeline import Imported
from rulec.prose.rule_text import RuleText
from rulec.redlining.identity import identify
from rulec_runtime.errors import RulecError

# By the id of a document's passage, the id of the rulebook's provision.
Pairs = dict[str, str]


def take_titles(document: Imported) -> tuple[Imported, list[str]]:
    """Takes out the lines above the first provision that name the exchange and its rulebook."""
    root = document.new
    if not root.children:
        return document, []
    heads_exhibit = bool(document.front.legend) and not labels.is_paragraph(root.children[0].label)
    titles = [block for block in root.blocks if _is_a_title(block, document, heads_exhibit)]
    for title in titles:
        document.log.leave_out("title", title.plain)

    def without_titles(side: Passage) -> Passage:
        return replace(side, blocks=tuple(block for block in side.blocks if block not in titles))

    return document.with_sides(without_titles), [title.plain for title in titles]


def _is_a_title(block: Block, document: Imported, heads_exhibit: bool) -> bool:
    if isinstance(block, Table) or not all(block in side.blocks for side in document.sides):
        return False
    return is_title(block.plain) or (heads_exhibit and len(block.plain) < 200)


def frame(document: Imported, snapshot: Snapshot, under: str | None) -> Imported:
    """The document under the headings that it leaves unsaid."""
    chain = _named_chain(document, snapshot, under) if under else _likely_chain(document, snapshot)
    has_loose_text = any(side.blocks for side in document.sides)
    if has_loose_text and not under:
        label = "Preamble" if document.new.children else "Text"
        message = f"text with no label above it was put in a provision called `{label}`"
        document.log.unsure("unlabelled", message, help="name its provision with --under")
        document = document.with_sides(lambda root: _with_loose_text_in(label, root))
    return document.with_sides(lambda root: _under_chain(chain, root))


def _with_loose_text_in(label: str, root: Passage) -> Passage:
    holder = Passage("loose text", label, blocks=root.blocks)
    return replace(root, blocks=(), children=(holder, *root.children))


def _under_chain(chain: list[str], root: Passage) -> Passage:
    for height, label in enumerate(reversed(chain)):
        inner = Passage(
            f"heading {height}", label, blocks=root.blocks, children=root.children, abridged=root.abridged
        )
        root = replace(root, blocks=(), children=(inner,), abridged=True)
    return root


def _named_chain(document: Imported, snapshot: Snapshot, under: str) -> list[str]:
    try:
        chain = [each.label for each in snapshot.path(citations.search(snapshot, under).id)]
    except RulecError as error:
        if error.diagnostics[0].code != "unknown-citation":
            raise
        chain = [label for _, label in labels.pieces(under)]
        if snapshot[ROOT].children:
            document.log.unsure("placed", f"the rulebook had no {labels.join(chain)}, so it was added")
    tops = [label_key(child.label) for child in document.new.children]
    repeats = bool(chain) and tops == [label_key(chain[-1])] and not document.new.blocks
    return chain[:-1] if repeats else chain


def _likely_chain(document: Imported, snapshot: Snapshot) -> list[str]:
    tops = (document.old or document.new).children
    if not tops or not snapshot[ROOT].children or _child(snapshot, ROOT, tops[0]):
        return []
    first, log = tops[0].label, document.log
    advice = "say which provision it goes under, with --under"
    if labels.is_paragraph(first) and not tops[0].heading:
        raise log.fault(
            "placed", f"the document starts at {first}, and does not say of which rule", help=advice
        )
    same = [each.parent for each in snapshot.walk() if label_key(each.label) == label_key(first)]
    alike = {each.parent for each in snapshot.walk() if _kind(each.label) == _kind(first)}
    homes = set(same) or alike
    if ROOT in alike or not homes:
        return []
    if len(homes) > 1:
        places = " or ".join(sorted(snapshot.citation(id) for id in homes)[:6])
        raise log.fault("placed", f"{first} could stand under {places}", help=advice)
    (home,) = homes
    log.unsure(
        "placed", f"{first} was put under {snapshot.citation(home)}", help=f"if that is wrong, {advice}"
    )
    return [each.label for each in snapshot.path(home)]


def _kind(label: str) -> str:
    read = leading_label(label)
    return read.readings[0].style if read else label


def _child(snapshot: Snapshot, parent: str, read: Passage) -> Provision | None:
    if found := snapshot.child(parent, labels.spellings(read.label)[0]):
        return found
    key = label_key(read.label)
    return next((each for each in snapshot.children(snapshot[parent]) if label_key(each.label) == key), None)


def by_label(root: Passage, snapshot: Snapshot, id: str = ROOT) -> Pairs:
    pairs = {root.id: id}
    for child in root.children:
        if found := _child(snapshot, id, child):
            pairs |= by_label(child, snapshot, found.id)
    return pairs


def unpaired_children(root: Passage, pairs: Pairs) -> list[Passage]:
    """The passages that the rulebook lacks, though it has their parents."""
    parents = (passage for passage in root.walk() if passage.id in pairs)
    return [child for parent in parents for child in parent.children if child.id not in pairs]


def by_words(root: Passage, wording: RuleText, id: str = ROOT) -> tuple[Pairs, list[str]]:
    """Pairs new text that is not marked. Also gives the paragraphs that are missing from lists it gives whole."""
    snapshot = wording.snapshot
    found = _children_by_label(root, snapshot, id)
    olds = [old for old in snapshot.children(snapshot[id]) if labels.is_paragraph(old.label)]
    news = [new for new in root.children if labels.is_paragraph(new.label)]
    missing = []
    if _gives_the_list(olds, news):
        for new in news:
            found.pop(new.id, None)
        found |= _alike(olds, news, wording)
        missing = _missing(olds, news, set(found.values()), root.abridged)
    children = {child.id: child for child in root.children}
    pairs = {root.id: id}
    for child_id, known_id in found.items():
        more, gone = by_words(children[child_id], wording, known_id)
        pairs |= more
        missing += gone
    return pairs, missing


def _children_by_label(parent: Passage, snapshot: Snapshot, id: str) -> Pairs:
    known = {child.id: _child(snapshot, id, child) for child in parent.children}
    return {child_id: provision.id for child_id, provision in known.items() if provision}


def _gives_the_list(olds: list[Provision], news: list[Passage]) -> bool:
    """Whether a document starts a list from its first paragraph, and gives the words of each."""
    starts_list = bool(olds and news) and label_key(olds[0].label) == label_key(news[0].label)
    return starts_list and not any(new.omitted for new in news)


def _alike(olds: list[Provision], news: list[Passage], wording: RuleText) -> Pairs:
    was, now = identify(
        Passage("", "", children=tuple(_flat_provision(old, wording) for old in olds)),
        Passage("", "", children=tuple(map(_flat_passage, news))),
    )
    old_ids = {flat.id: old.id for flat, old in zip(was.children, olds, strict=True)}
    return {
        new.id: old_ids[flat.id] for flat, new in zip(now.children, news, strict=True) if flat.id in old_ids
    }


def _missing(olds: list[Provision], news: list[Passage], paired: set[str], abridged: bool) -> list[str]:
    """Stars may stand for a paragraph, unless another has taken its label."""
    taken = {label_key(new.label) for new in news}
    return [
        old.id for old in olds if old.id not in paired and (not abridged or label_key(old.label) in taken)
    ]


def _flat_passage(passage: Passage) -> Passage:
    words = " ".join(outline_texts(passage)).removeprefix(passage.label)
    return Passage("", passage.label, blocks=(Paragraph.of(words),))


def _flat_provision(provision: Provision, wording: RuleText) -> Passage:
    blocks: list[Block] = []
    for passage in map(wording.own, wording.snapshot.walk(provision.id)):
        blocks += [Paragraph(passage.heading), *passage.blocks, *passage.closing]
    return Passage("", provision.label, blocks=tuple(blocks))
