"""Finds table rows and exceptions that can never decide anything."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from rulec.analysis.proof.faults import decidable, rivals
from rulec.analysis.proof.proof_report import ProofReport
from rulec.analysis.proof.prover import Inputs, Outcome, Prover
from rulec.history.snapshot import Provision
from rulec.ir.nodes import Case, Expr, Origin, Rule, needed
from rulec.source.positions import Span
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.events import Event
from rulec.targets.smt.terms import Term
from rulec_runtime.errors import Diagnostic


class _Applies(Enum):
    SOMETIMES = auto()
    NEVER = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class _Candidate:
    """One case of a rule, which may turn out never to apply."""

    rule: Rule
    position: int

    @property
    def case(self) -> Case:
        return self.rule.cases[self.position]

    @property
    def origin(self) -> Origin:
        return self.case.origin

    @property
    def is_worth_asking(self) -> bool:
        """False for a general rule, since one that an exception always displaces is ordinary drafting."""
        if self.rule.polls:
            return self.origin is self.rule.polls
        is_exception = any(self.position in other.yields_to for other in self.rule.cases)
        return bool(self.origin.row) or is_exception or not self.case.always


def _candidates(rule: Rule) -> list[_Candidate]:
    every_case = (_Candidate(rule, position) for position in range(len(rule.cases)))
    return [candidate for candidate in every_case if candidate.is_worth_asking]


@dataclass
class _WinSearch:
    """Looks for inputs on which a case wins in one program. `wins` has the rule key and position of those seen."""

    prover: Prover
    wins: set[tuple[str, int]]

    def note_wins(self, inputs: Inputs) -> None:
        run = self.prover.evaluators[0].trace(inputs)
        self.wins.update((visit.name, visit.winner) for visit in run.all_visits())

    def try_tables(self) -> None:
        """Tries the values that each cell's bands give, beside ordinary ones for all other inputs."""
        for key, table in self.prover.surveys.items():
            others: Inputs = {}
            for position, sample in table.samples.items():
                if (key, position) not in self.wins:
                    others = others or self.prover.complete_and_replay(sample)[0]
                    self.note_wins(others | sample)

    def has_seen(self, candidate: _Candidate) -> bool:
        return (candidate.rule.key, candidate.position) in self.wins

    def ask(self, candidate: _Candidate, any_fault: bool) -> _Applies:
        """Where there is a fault, a definition that only the fault keeps from applying is not called unreachable."""
        origin = candidate.origin

        def goal(encoding: Encoding) -> Term:
            events = encoding.events_past_errors if any_fault else encoding.events
            return decidable(
                encoding, events.get(Event("win", candidate.rule.key, origin, origin.span), False)
            )

        def shows(inputs: Inputs, outcomes: Sequence[Outcome]) -> bool:
            self.note_wins(inputs)
            # A definition that meets a conflict does apply, and the conflict is reported on its own.
            return self.has_seen(candidate) or _is_in_conflict(origin, outcomes[0])

        if self.prover.is_impossible(goal):
            return _Applies.NEVER
        return _Applies.SOMETIMES if self.prover.first_witness(goal, shows) else _Applies.UNKNOWN


def _is_in_conflict(origin: Origin, outcome: Outcome) -> bool:
    if not isinstance(outcome, Diagnostic):
        return False
    return any((site.citation, site.row) == (origin.citation, origin.row) for site in rivals(outcome))


class Reachability:
    """Remembers which cases have won in each program, since most programs last through many versions."""

    def __init__(self) -> None:
        self._wins: dict[tuple[str, ...], set[tuple[str, int]]] = {}

    def report_unreachable(
        self,
        provers: Sequence[Prover],
        asked: Mapping[str, Provision],
        faulty: Collection[str],
        report: ProofReport,
    ) -> None:
        """Reports each row or definition that can never apply, or for which no input was found.

        Only the definitions in the provisions `asked` count, since only they have all their users among the provers.
        Nothing is said of a condition that depends on a `faulty` rule, whose value is not known.
        """
        searches = [self._search(prover) for prover in provers]
        members = {key: member for prover in provers for key, member in prover.program.members.items()}
        rules = [member for member in members.values() if isinstance(member, Rule)]
        for candidates in _by_place(rules, asked):
            if _has_won(candidates, searches):
                continue
            if faulty and not needed(members, *_conditions(candidates)).keys().isdisjoint(faulty):
                continue
            if diagnostic := _judge(candidates, searches, any_fault=bool(faulty)):
                origin = candidates[0].origin
                table = asked[origin.provision].content.tables.get(origin.table)
                if table and table.best and diagnostic.code == "unreachable":
                    advice = "whoever meets it also meets a tier that is as good; correct its figures, or repeal it"
                    diagnostic = replace(
                        diagnostic, message=f"{origin.row} of this table can never be the best", help=advice
                    )
                report.add(("unreachable", origin.span, origin.citation), origin, diagnostic)

    def conditions_met(self, provers: Sequence[Prover]) -> Iterator[Expr]:
        """The condition of each case that has been seen to win."""
        for prover in provers:
            rules = prover.program.rules
            for key, position in self._search(prover).wins:
                if key in rules and position >= 0:
                    yield rules[key].cases[position].condition

    def _search(self, prover: Prover) -> _WinSearch:
        """A search that starts from what the examples reach, and from what earlier versions have shown."""
        program = prover.program
        key = (prover.digest, *program.members)
        is_new = key not in self._wins
        search = _WinSearch(prover, self._wins.setdefault(key, set()))
        if is_new and any(_candidates(rule) for rule in program.rules.values()):
            for seed in prover.seeds:
                search.note_wins(seed)
            search.try_tables()
        return search


def _by_place(rules: Iterable[Rule], provisions: Collection[str]) -> Iterable[list[_Candidate]]:
    """The provisions' candidates, grouped by where they are written. A row has one for each value in it."""
    places: dict[Span, list[_Candidate]] = {}
    for rule in rules:
        for candidate in _candidates(rule):
            if candidate.origin.provision in provisions:
                places.setdefault(candidate.origin.span, []).append(candidate)
    return places.values()


def _has_won(candidates: Sequence[_Candidate], searches: Sequence[_WinSearch]) -> bool:
    return any(search.has_seen(candidate) for candidate in candidates for search in searches)


def _conditions(candidates: Sequence[_Candidate]) -> list[Expr]:
    """The conditions that settle whether the candidates win: their own, and those of their rivals."""
    return [case.condition for candidate in candidates for case in candidate.rule.cases]


def _judge(
    candidates: Sequence[_Candidate], searches: Sequence[_WinSearch], any_fault: bool
) -> Diagnostic | None:
    """What to report about one place. It is reached if any of its candidates wins in any program."""
    is_proved = True
    for candidate in candidates:
        for search in searches:
            if candidate.rule.key not in search.prover.program.rules:
                continue
            applies = search.ask(candidate, any_fault)
            if applies is _Applies.SOMETIMES:
                return None
            if applies is _Applies.UNKNOWN:
                is_proved = False
    if is_proved:
        return _unreachable(candidates[0])
    # A fault anywhere can stop every evaluation that would have shown the place to be reached.
    return None if any_fault else _unproved(candidates[0])


def _subject(candidate: _Candidate) -> str:
    row = candidate.origin.row
    return f"{row} of this table" if row else f"this definition of `{candidate.rule.name}`"


def _unproved(candidate: _Candidate) -> Diagnostic:
    return candidate.origin.span.diagnostic(
        "unproved",
        f"no input was found for which {_subject(candidate)} applies",
        severity="warning",
        citation=candidate.origin.citation,
        help="add an example that reaches it, or say why none can under `acknowledge: {unproved: …}`",
    )


def _unreachable(candidate: _Candidate) -> Diagnostic:
    uppers = [candidate.rule.cases[position].origin for position in candidate.case.yields_to]
    return candidate.origin.span.diagnostic(
        "unreachable",
        f"{_subject(candidate)} can never apply",
        citation=candidate.origin.citation,
        related=tuple(dict.fromkeys(f"{upper.span}, in {upper}" for upper in uppers)),
        help="its condition is never met, or another provision always displaces it; correct it or repeal it",
    )
