"""Says what a name, a provision or a filing is, as paragraphs of plain text. The first is a title."""

from collections.abc import Iterator
from contextlib import suppress

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Table
from rulec.history import expiry
from rulec.history.snapshot import Provision
from rulec.ir.coercion import Mismatch
from rulec.ir.nodes import Input, Rule
from rulec.ir.scopes import Scope
from rulec.lsp.reading.meanings import Cited, Meaning, Named, declarations, offered_choices
from rulec.prose.figures import Unprintable, as_text
from rulec.prose.phrases import plain
from rulec.source.filing_model import Filing
from rulec.workbench.views.logic_sentences import logic_sentences

_MOST_SUBPARAGRAPHS = 12


def describe(meaning: Meaning) -> list[str]:
    if isinstance(meaning, Named):
        return [_title(meaning), *(words for held in meaning.provisions for words in _logic(meaning, held))]
    return list(_provision(meaning) if isinstance(meaning, Cited) else _filing(meaning))


def member(compiled: Compiled, scope: Scope, name: str) -> Rule | Input | None:
    with suppress(Mismatch):
        return compiled.lowering.member(scope, scope.declaration(name).item)
    return None


def kind_of(scope: Scope, name: str) -> str:
    if name in scope.parameters:
        return "parameter"
    return "input" if name in scope.inputs else "rule"


def _title(named: Named) -> str:
    if named.kind != "value":
        return f"{named.name} ({named.kind})"
    compiled, provision = named.compiled, named.provisions[0]
    scope = compiled.lowering.scope_of(provision.id)
    found = member(compiled, scope, named.name)
    about = kind_of(scope, named.name) + (f", {found.type}" if found else "")
    # Only a parameter, or a rule that needs no input, has a value.
    with suppress(Unprintable):
        if named.name not in scope.tables:
            return f"{named.name} = {as_text(compiled.printed_values.printable(provision, named.name))} ({about})"
    return f"{named.name} ({about})"


def _logic(named: Named, provision: Provision) -> Iterator[str]:
    """What one provision says of a name, in English."""
    sentences = logic_sentences(named.compiled, provision)
    yield f"{named.compiled.snapshot.citation(provision.id)}:"
    for part in _parts(named, provision):
        for sentence in map(plain, sentences.get(part, ())):
            yield f"{sentence[:1].upper()}{sentence[1:]}."
    yield from _last_days(named.compiled, provision)


def _parts(named: Named, provision: Provision) -> list[str]:
    if named.kind == "choice":
        offering = declarations(provision).items()
        return [part for part, declared in offering if named.name in offered_choices(declared)]
    if named.kind != "value":
        return [f"{named.kind} {named.name}"]
    tables = (name for name, table in provision.content.tables.items() if named.name in table.defined_names)
    return [
        named.name,
        f"input {named.name}",
        *(f"table {name}" for name in tables),
        f"exceptions {named.name}",
    ]


def _last_days(compiled: Compiled, provision: Provision) -> Iterator[str]:
    for above in compiled.snapshot.path(provision.id):
        if above.content.expires and (day := expiry.last_day(compiled.snapshot, above)):
            yield f"The logic of {compiled.snapshot.citation(above.id)} applies only through {day}."


def _provision(cited: Cited) -> Iterator[str]:
    compiled, snapshot = cited.compiled, cited.compiled.snapshot
    provision = snapshot[cited.id]
    passage = compiled.rule_text.own(provision)
    yield f"{snapshot.citation(cited.id)} {passage.heading.plain}".strip()
    yield from _paragraphs(passage.blocks)
    children = snapshot.children(provision)
    for child in children[:_MOST_SUBPARAGRAPHS]:
        inner = compiled.rule_text.own(child)
        more = "…" if child.children else ""
        words = [inner.printed_label, inner.heading.plain, *_paragraphs(inner.blocks), more]
        yield " ".join(filter(None, [*words, *_paragraphs(inner.closing)]))
    if len(children) > _MOST_SUBPARAGRAPHS:
        yield f"… and {len(children) - _MOST_SUBPARAGRAPHS} more."
    yield from _paragraphs(passage.closing)
    yield from _last_days(compiled, provision)


def _paragraphs(blocks: tuple[Block, ...]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Table):
            yield from (" | ".join(cell.plain for cell in row) for row in block.rows)
        else:
            yield block.plain


def _filing(filing: Filing) -> Iterator[str]:
    yield f"{filing.name} ({filing.status})"
    yield filing.title
    yield from (f"{key.capitalize()}: {dated}" for key, dated in filing.dates.items())
