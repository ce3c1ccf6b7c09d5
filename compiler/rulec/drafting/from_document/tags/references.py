"""Binds the references in imported words, so that they follow a later relettering.

A wrong binding would make a false amendment. So one that is in any doubt stays as text, where `check` watches it.
"""

from collections.abc import Iterator

from rulec.document.labels.references import Reference, references_in
from rulec.drafting.from_document.tags.mentions import Stretch
from rulec.history import citations
from rulec.history.snapshot import Snapshot
from rulec.prose.figures import continuing


def reference_tags(
    words: str, snapshot: Snapshot, origin: str, exchange: str
) -> Iterator[tuple[Stretch, str]]:
    """The items of one list are bound all together or not at all, since each is read by the one before."""
    for references in references_in(words):
        if references[0].qualifier and references[0].qualifier not in exchange.replace(",", " ").split():
            continue
        printed = [_printed(reference, snapshot, origin) for reference in references]
        tags = [
            _tag(reference, words[reference.start : reference.end], own, previous)
            for reference, own, previous in zip(references, printed, ["", *printed], strict=False)
        ]
        if all(tags):
            yield from (
                ((reference.start, reference.end), tag)
                for reference, tag in zip(references, tags, strict=True)
            )


def _printed(reference: Reference, snapshot: Snapshot, origin: str) -> str:
    """What `cite` would print for a reference, if it can mean only one provision and `cite` would find that one."""
    meant = citations.meanings(snapshot, reference, origin)
    links = citations.candidates(snapshot, reference.citation, origin)
    is_clear = len(meant) == 1 or (bool(meant) and reference.is_pointed)
    if not is_clear or [link.target for link in links] != meant[:1]:
        return ""
    return citations.reference(snapshot, links[0], origin)


def _tag(reference: Reference, written: str, printed: str, previous: str) -> str:
    call = f'cite("{reference.citation}")'
    if printed == written:
        return f"{{{{ {call} }}}}"
    is_short = printed and reference.continues and continuing(printed, previous) == written
    return f"{{{{ {call} | short }}}}" if is_short else ""
