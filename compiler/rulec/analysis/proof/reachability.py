"""Finds table rows and exceptions that can never decide anything."""

from collections.abc import Collection, Iterator, Sequence

from rulec.analysis.proof.prover import Inputs, Outcome, Prover
from rulec.ir.digest import Digests
from rulec.ir.nodes import Case, Origin, Rule, needed
from rulec.targets.smt.encoder import Encoding, Event
from rulec.targets.smt.terms import Term
from rulec_runtime.errors import Diagnostic


def _worth_asking(rule: Rule) -> Iterator[tuple[int, Case]]:
    """A general rule that an exception always displaces is ordinary drafting, so it is not asked about."""
    for position, case in enumerate(rule.cases):
        is_exception = any(position in other.yields_to for other in rule.cases)
        if case.origin is rule.polls or (
            not rule.polls and (case.origin.row or is_exception or not case.always)
        ):
            yield position, case


def _won(prover: Prover, inputs: Inputs) -> set[tuple[str, int]]:
    return {(visit.name, visit.winner) for visit in prover.evaluators[0].trace(inputs).all_visits()}


class Reachability:
    def __init__(self) -> None:
        # For each program, the cases that have been seen to win.
        self._seen: dict[tuple[str, ...], set[tuple[str, int]]] = {}

    def _seen_in(self, prover: Prover) -> set[tuple[str, int]]:
        key = (Digests(prover.programs[0]).whole, *prover.programs[0].members)
        if key not in self._seen:
            asked = any(any(_worth_asking(rule)) for rule in prover.programs[0].rules.values())
            self._seen[key] = {case for seed in prover.seeds if asked for case in _won(prover, seed)}
        return self._seen[key]

    def examine(
        self, provers: Sequence[Prover], scopes: Collection[str], faulty: Collection[str]
    ) -> Iterator[tuple[Origin, Diagnostic]]:
        """Only the rules of `scopes` are asked about, since only they have all their users among the provers.

        Nothing is said of a condition that depends on a `faulty` rule, whose value is not known.
        """
        seen = [self._seen_in(prover) for prover in provers]
        rules = {key: rule for prover in provers for key, rule in prover.programs[0].rules.items()}
        # A row is reached if any of the values in it is.
        members = {key: member for prover in provers for key, member in prover.programs[0].members.items()}
        places: dict[object, list[tuple[Rule, int]]] = {}
        # A scope may be named by a citation with dots of its own, such as Rule 6.4.
        own = (
            rule for key, rule in rules.items() if any(key.startswith(f"{one}.{rule.name}") for one in scopes)
        )
        for rule in own:
            for position, case in _worth_asking(rule):
                places.setdefault(case.origin.span, []).append((rule, position))
        for cases in places.values():
            if any((rule.key, position) in won for rule, position in cases for won in seen):
                continue
            conditions = (case.condition for rule, _ in cases for case in rule.cases)
            if not needed(members, *conditions).keys().isdisjoint(faulty):
                continue
            asks = [(prover, won, *one) for one in cases for prover, won in zip(provers, seen, strict=True)]
            verdicts = set()
            for prover, won, rule, position in asks:
                if rule.key in prover.programs[0].rules and True not in verdicts:
                    verdicts.add(self._can_win(prover, won, rule, position))
            # A fault anywhere can stop every evaluation that would have shown the case to be reached.
            if True not in verdicts and not (faulty and None in verdicts):
                rule, position = cases[0]
                yield (
                    rule.cases[position].origin,
                    _diagnostic(rule, rule.cases[position], proved=None not in verdicts),
                )

    def _can_win(self, prover: Prover, seen: set[tuple[str, int]], rule: Rule, position: int) -> bool | None:
        origin = rule.cases[position].origin

        def wins(encoding: Encoding) -> Term:
            won = encoding.events.get(Event("win", rule.key, origin, origin.span), False)
            return encoding.terms.and_(encoding.accepts, encoding.inside_lists, won)

        def shows(inputs: Inputs, outcomes: Sequence[Outcome]) -> bool:
            seen.update(_won(prover, inputs))
            # A definition that meets a conflict does apply, and the conflict is reported on its own.
            clashes = isinstance(outcomes[0], Diagnostic) and outcomes[0].code in (
                "conflict",
                "table-overlap",
            )
            return (rule.key, position) in seen or (clashes and str(origin) in outcomes[0].message)  # type: ignore[union-attr]

        if prover.is_impossible(wins):
            return False
        return True if prover.first(wins, shows) else None


def _diagnostic(rule: Rule, case: Case, proved: bool) -> Diagnostic:
    origin = case.origin
    subject = f"{origin.row} of this table" if origin.row else f"this definition of `{rule.name}`"
    if not proved:
        advice = "add an example that reaches it, or say why none can under `acknowledge: {unproved: …}`"
        return origin.span.diagnostic(
            "unproved",
            f"no input was found for which {subject} applies",
            severity="warning",
            citation=origin.citation,
            help=advice,
        )
    uppers = dict.fromkeys(
        f"{rule.cases[upper].origin.span}, in {rule.cases[upper].origin}" for upper in case.yields_to
    )
    advice = "its condition is never met, or another provision always displaces it; correct it or repeal it"
    return origin.span.diagnostic(
        "unreachable",
        f"{subject} can never apply",
        citation=origin.citation,
        related=tuple(uppers),
        help=advice,
    )
