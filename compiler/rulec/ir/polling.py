"""Lowers `provisions where rule`: the citations whose definition of the rule says yes and is not displaced."""

from dataclasses import replace

from rulec.history.snapshot import Snapshot
from rulec.ir.nodes import Apply, Case, Constant, Expr, If, Rule, RuleRef
from rulec.ir.units import BOOLEAN, TEXT
from rulec.source.positions import Span
from rulec_runtime.types import Type

_CITATIONS = Type("list", item=TEXT)


def votes(snapshot: Snapshot, rule: Rule, span: Span) -> list[Rule]:
    """A rule of its own for each definition, in the order in which their provisions print."""
    positions = sorted(
        range(len(rule.cases)), key=lambda at: snapshot.position(rule.cases[at].origin.provision)
    )
    return [_vote(rule, position, span) for position in positions]


def _vote(rule: Rule, position: int, span: Span) -> Rule:
    """A rule that is the value of one case where that case wins, and otherwise no."""
    case = rule.cases[position]
    no = Constant(span, BOOLEAN, False)
    cases = [*(replace(rule.cases[upper], value=no) for upper in case.yields_to), case]
    if not case.always:
        cases.append(Case(replace(case.origin, span=span), Constant(span, BOOLEAN, True), no))
    in_order = tuple(
        replace(ranked, yields_to=tuple(range(at)), by_reading=()) for at, ranked in enumerate(cases)
    )
    # The key must not shift when another provision gains a definition, or versions could not be compared.
    provision = case.origin.provision
    earlier = sum(other.origin.provision == provision for other in rule.cases[:position])
    return replace(rule, key=f"{rule.key}.{provision}.{earlier + 1}", cases=in_order, polls=case.origin)


def citations_in_favor(votes: list[Rule], span: Span) -> Expr:
    nothing = Apply(span, _CITATIONS, "list", ())
    lists = []
    for vote in votes:
        assert vote.polls
        citation = Apply(span, _CITATIONS, "list", (Constant(span, TEXT, vote.polls.citation),))
        lists.append(If(span, _CITATIONS, RuleRef(span, BOOLEAN, vote.key), citation, nothing))
    return Apply(span, _CITATIONS, "distinct", (Apply(span, _CITATIONS, "join", tuple(lists)),))
