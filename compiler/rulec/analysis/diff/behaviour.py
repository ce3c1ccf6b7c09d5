"""Compares what two versions of a decision do."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rulec.analysis.diff.ablation import with_changes_of
from rulec.analysis.diff.blame import Blame
from rulec.analysis.diff.directions import Direction, Stoppage, any_change, directions, shared_outputs
from rulec.analysis.proof.entry_points import on_its_own
from rulec.analysis.proof.prover import SEARCH_TRIALS, SOLVER, Prover, Witness
from rulec.ir import nodes
from rulec.ir.digest import Digests
from rulec.ir.nodes import Origin, Program
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.terms import Term

IDENTICAL = "identical logic"
_MOST_CAUSES = 3


@dataclass(frozen=True)
class Difference:
    """A replayed witness, the directions that it shows, and the definitions behind it."""

    witness: Witness
    directions: tuple[str, ...]
    responsible: tuple[Origin, ...]


@dataclass(frozen=True)
class Behaviour:
    """`verdict` is same, changed or unknown. `open` are directions neither shown nor proved impossible."""

    verdict: str
    method: str
    changes: tuple[Difference, ...] = ()
    open: tuple[str, ...] = ()


def _is_proved_same(prover: Prover) -> bool:
    old, new = prover.programs
    shared = shared_outputs(old, new)

    def differ(*encodings: Encoding) -> Term:
        ways: list[Direction | Stoppage] = [Stoppage(0), Stoppage(1), *map(any_change, shared)]
        return encodings[0].terms.or_(*(way.goal(*encodings) for way in ways))

    return old.outputs.keys() == new.outputs.keys() == shared.keys() and prover.is_impossible(differ)


def _with_equivalents_restored(old: Program, new: Program) -> Program:
    """The later version, with each rule that is proved to do what it did before put back as it was.

    The solver sees little inside a list. After this, a loop over unchanged rules is the same loop on both sides.
    """
    members = dict(new.members)
    for key, rule in new.rules.items():
        earlier = old.rules.get(key)
        fits = (
            earlier and earlier != rule and (earlier.arguments, earlier.type) == (rule.arguments, rule.type)
        )
        if (
            earlier
            and fits
            and all(
                members.get(used) == old.members[used] for used in nodes.needed(old.members, *earlier.parts)
            )
        ):
            pair = (
                on_its_own(one, version, any_arguments=True)
                for one, version in ((old, earlier), (replace(new, members=members), rule))
            )
            if _is_proved_same(Prover(*pair)):
                members[key] = earlier
    return replace(new, members=nodes.needed(members, *new.outputs.values()))


def compare_programs(
    old: Program,
    new: Program,
    seeds: Sequence[Mapping[str, Any]] = (),
    *,
    changed: Container[str] | None = None,
    every_direction: bool = True,
) -> Behaviour:
    """`same` is only ever given on a proof, and `changed` on a replayed witness or a change of outputs.

    `changed` holds the provisions whose logic differs. Without `every_direction`, one witness is enough.
    """
    if Digests(old).whole == Digests(new).whole:
        return Behaviour("same", IDENTICAL)
    prover = Prover(old, new, seeds=seeds)
    if _is_proved_same(prover):
        return Behaviour("same", SOLVER)
    restored = _with_equivalents_restored(old, new)
    if (
        restored.members != new.members
        and restored.input_types == new.input_types
        and _is_proved_same(Prover(old, restored))
    ):
        return Behaviour("same", SOLVER)
    changes, undecided = _explore(prover, changed, every_direction)
    if changes:
        return Behaviour(
            "changed", ", ".join(dict.fromkeys(one.witness.method for one in changes)), changes, undecided
        )
    if not old.outputs.keys() == new.outputs.keys() == shared_outputs(old, new).keys():
        return Behaviour("changed", "its outputs differ", open=undecided)
    tried = f"the solver, bounded unrolling and a search of up to {SEARCH_TRIALS:,} boundary cases"
    return Behaviour(
        "unknown", f"{tried} found no difference, and none of them proves that there is none", open=undecided
    )


def _explore(
    prover: Prover, changed: Container[str] | None, every_direction: bool
) -> tuple[tuple[Difference, ...], tuple[str, ...]]:
    named = directions(*prover.programs)
    catch_alls = [any_change(name) for name in shared_outputs(*prover.programs)]
    found: list[Witness] = []
    possible: list[Direction | Stoppage] = []

    def shown(way: Direction | Stoppage) -> bool:
        return any(way.test(one.inputs, one.outcomes) for one in found)

    ways: list[Direction | Stoppage] = [
        *(named if every_direction else ()),
        *catch_alls,
        Stoppage(1),
        Stoppage(0),
    ]
    for way in ways:
        # That a case which once had no answer now has one matters only if nothing else has changed.
        if found and (not every_direction or way == Stoppage(0)):
            break
        if (way.is_verdict or not shown(way)) and not prover.is_impossible(way.goal):
            found += [
                one
                for one in _witnesses(prover, way, found, changed)
                if all(one.inputs != other.inputs for other in found)
            ]
            possible.append(way)
    if every_direction and found and changed:
        found += _for_unshown_causes(prover, found, changed)
    changes = []
    for witness in found:
        passed = [way for way in ways if way.test(witness.inputs, witness.outcomes)]
        words = [str(way) for way in passed if way not in catch_alls] or [str(way) for way in passed]
        changes.append(Difference(witness, tuple(words), _blamed(prover, witness, changed)))
    return tuple(changes), tuple(str(way) for way in possible if not shown(way) and way not in catch_alls)


def _blamed(prover: Prover, witness: Witness, changed: Container[str] | None) -> tuple[Origin, ...]:
    before, after = witness.outcomes
    answers = (before, after) if isinstance(before, dict) and isinstance(after, dict) else None
    moved = [
        name
        for name in shared_outputs(*prover.programs)
        if not answers or answers[0][name] != answers[1][name]
    ]
    origins = Blame(*prover.evaluators).origins(witness.inputs, witness.inputs, moved)
    return tuple(origin for origin in origins if changed is None or origin.provision in changed)


def _for_unshown_causes(
    prover: Prover, earlier: Sequence[Witness], changed: Container[str]
) -> Iterator[Witness]:
    """A witness for each changed provision that has none yet, such as a cap that small figures never meet."""
    old, new = prover.programs
    shown = {origin.provision for one in earlier for origin in _blamed(prover, one, changed)}
    for provision in dict.fromkeys(
        case.origin.provision for rule in new.rules.values() for case in rule.cases
    ):
        undone = (
            with_changes_of(provision, new, old) if provision in changed and provision not in shown else None
        )
        alone = Prover(undone, new, seeds=prover.seeds) if undone else None
        for way in map(any_change, new.outputs if alone else ()):
            assert alone
            found = None if alone.is_impossible(way.goal) else alone.witness(way.goal, way.test)
            if (
                found
                and way.output in old.outputs
                and way.test(found.inputs, outcomes := prover.replay(found.inputs))
            ):
                yield replace(found, outcomes=outcomes)
                break


def _witnesses(
    prover: Prover, way: Direction | Stoppage, earlier: Sequence[Witness], changed: Container[str] | None
) -> Iterator[Witness]:
    """One witness and, for a verdict, more with other causes: each without the optional inputs of those before."""

    def cause_of(witness: Witness) -> frozenset[str]:
        return frozenset(origin.provision for origin in _blamed(prover, witness, changed))

    without: set[str] = set()
    causes = {cause_of(one) for one in earlier if way.test(one.inputs, one.outcomes)}
    for _ in range(_MOST_CAUSES if way.is_verdict else 1):
        witness = prover.witness(way.goal, way.test, without)
        if witness is None:
            return
        if (cause := cause_of(witness)) not in causes:
            causes.add(cause)
            yield witness
        optional = witness.inputs.keys() & prover.may_lack
        # An input that only one version knows is the likeliest trigger.
        lopsided = {name for name in optional if any(name not in one.input_types for one in prover.programs)}
        if not optional:
            return
        without |= lopsided or optional
