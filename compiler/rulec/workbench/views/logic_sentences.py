"""A provision's logic in English, with what it prevails over and what it gives way to."""

from collections.abc import Iterator

from rulec.book.compiled import Compiled
from rulec.history.snapshot import Provision
from rulec.ir.nodes import Rule
from rulec.ir.scopes import Scope
from rulec.prose import sentences
from rulec.prose.english import English, term
from rulec.prose.phrases import Phrase, Piece, fill, joined


def logic_sentences(compiled: Compiled, provision: Provision) -> dict[str, list[Phrase]]:
    """The sentences, by the part of the logic that they tell, such as `fee` or `input side`."""
    content = provision.content
    logic = {}
    if content.declares_names:
        scope = compiled.lowering.scope_of(provision.id)
        logic = sentences.statements(English(_rules_with_arguments(scope)), content)
    if not content.has_logic:
        return logic
    if content.notwithstanding:
        outranked = [(Piece("citation", cited.text, target=cited.text),) for cited in content.notwithstanding]
        words = "Where both apply, these rules prevail over those of {}"
        logic["notwithstanding"] = [fill(words, joined(outranked, "and"))]
    # Without these, a rule that another provision outranks would read as the whole truth.
    for name, ids in _outranked_rules(compiled, provision.id):
        citations = [(Piece("citation", compiled.snapshot.citation(id)),) for id in ids]
        sentence = fill("For {}, this gives way to {}", term(name), joined(citations, "and"))
        logic[f"exceptions {name}"] = [sentence]
    return logic


def _rules_with_arguments(scope: Scope) -> frozenset[str]:
    return frozenset(
        name
        for name, definers in scope.rules.items()
        if any(definer.signature.arguments for definer in definers)
    )


def _outranked_rules(compiled: Compiled, id: str) -> Iterator[tuple[str, list[str]]]:
    """Each rule on which a provision gives way, with the ids of the provisions that outrank it."""
    scope = compiled.lowering.scope_of(id)
    for name, definers in scope.rules.items():
        own = [definer for definer in definers if definer.provision.id == id]
        if not own or len(own) == len(definers):
            continue
        rule = compiled.lowering.member(scope, own[0].signature.name)
        if isinstance(rule, Rule) and (above := _provisions_above(rule, id)):
            yield name, sorted(above, key=compiled.snapshot.position)


def _provisions_above(rule: Rule, id: str) -> set[str]:
    own_cases = [case for case in rule.cases if case.origin.provision == id]
    return {rule.cases[index].origin.provision for case in own_cases for index in case.yields_to} - {id}
