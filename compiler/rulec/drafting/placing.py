"""Where an imported document stands in a rulebook, and which of its provisions the rulebook already has."""

from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import is_title, label_key, leading_label
from rulec.document.passage import Passage
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.importing.accounting import outline_texts
from rulec.importing.pipeline import Imported
from rulec.importing.pipeline import Provision as Read
from rulec.prose.rule_text import RuleText
from rulec.redlining.identity import identify
from rulec_runtime.errors import RulecError

# For each provision of a document, the id of the rulebook's.
Pairs = dict[Read, str]


def take_titles(document: Imported) -> list[str]:
    """Removes the lines above the first provision that name the exchange and its rulebook."""
    root, sides = document.new, _sides(document)
    if not root.children:
        return []
    heads_exhibit = bool(document.front.legend) and not labels.is_paragraph(root.children[0].label)
    titles = [
        block
        for block in root.blocks
        if isinstance(block, str) and all(block in side.blocks for side in sides)
        if is_title(block) or (heads_exhibit and len(block) < 200)
    ]
    for side in sides:
        side.blocks = [block for block in side.blocks if block not in titles]
    for title in titles:
        document.log.leave_out("title", title)
    return titles


def _sides(document: Imported) -> list[Read]:
    return [side for side in (document.old, document.new) if side]


def frame(document: Imported, snapshot: Snapshot, under: str | None) -> None:
    """Puts the document under the headings that it leaves unsaid."""
    chain = _named_chain(document, snapshot, under) if under else _likely_chain(document, snapshot)
    has_loose_text = any(side.blocks for side in _sides(document))
    if has_loose_text and not under:
        label = "Preamble" if document.new.children else "Text"
        message = f"text with no label above it was put in a provision called `{label}`"
        document.log.unsure("unlabelled", message, help="name its provision with --under")
        for side in _sides(document):
            side.children.insert(0, Read((-2, 0), label, blocks=side.blocks))
            side.blocks = []
    for side in _sides(document):
        for depth, label in enumerate(reversed(chain)):
            inner = Read(
                (-3, depth), label, blocks=side.blocks, children=side.children, abridged=side.abridged
            )
            side.blocks, side.children, side.abridged = [], [inner], True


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


def _child(snapshot: Snapshot, parent: str, read: Read) -> Provision | None:
    if found := snapshot.child(parent, labels.spellings(read.label)[0]):
        return found
    key = label_key(read.label)
    return next((each for each in snapshot.children(snapshot[parent]) if label_key(each.label) == key), None)


def by_label(root: Read, snapshot: Snapshot, id: str = ROOT) -> Pairs:
    pairs = {root: id}
    for child in root.children:
        if found := _child(snapshot, id, child):
            pairs |= by_label(child, snapshot, found.id)
    return pairs


def by_words(root: Read, wording: RuleText, id: str = ROOT) -> tuple[Pairs, list[str]]:
    """For new text that is not marked. Also gives the paragraphs that are missing from lists it gives whole."""
    snapshot = wording.snapshot
    found = {child: known.id for child in root.children if (known := _child(snapshot, id, child))}
    olds = [each for each in snapshot.children(snapshot[id]) if labels.is_paragraph(each.label)]
    news = [each for each in root.children if labels.is_paragraph(each.label)]
    starts_list = bool(olds and news) and label_key(olds[0].label) == label_key(news[0].label)
    missing = []
    if starts_list and not any(each.omitted for each in news):
        was, now = identify(
            Passage("", "", children=tuple(_flat(each, wording) for each in olds)),
            Passage("", "", children=tuple(Passage("", each.label, blocks=_words(each)) for each in news)),
        )
        ids = {passage.id: each.id for passage, each in zip(was.children, olds, strict=True)}
        found = {child: known for child, known in found.items() if child not in news}
        found |= {each: ids[it.id] for it, each in zip(now.children, news, strict=True) if it.id in ids}
        taken = {label_key(each.label) for each in news}
        missing = [
            each.id
            for each in olds
            if each.id not in found.values() and (not root.abridged or label_key(each.label) in taken)
        ]
    pairs = {root: id}
    for child, known_id in found.items():
        more, gone = by_words(child, wording, known_id)
        pairs |= more
        missing += gone
    return pairs, missing


def _words(read: Read) -> tuple[str]:
    return (" ".join(outline_texts(read)).removeprefix(read.label),)


def _flat(provision: Provision, wording: RuleText) -> Passage:
    passages = [wording.own(each) for each in wording.snapshot.walk(provision.id)]
    blocks = (block for each in passages for block in (each.heading, *each.blocks, *each.closing))
    return Passage("", provision.label, blocks=tuple(blocks))
