"""Which provisions make two versions decide one case differently."""

from collections import defaultdict
from collections.abc import Container, Iterator

from rulec.analysis.prover import Prover, Witness
from rulec.ir import nodes
from rulec.ir.nodes import Input, Origin, Program, Rule
from rulec_runtime.trace import Visit


def _own_changes(
    member: Rule | Input, counterpart: Rule | Input | None, visits: list[Visit]
) -> Iterator[Origin]:
    """The definitions that gave a value, or that stood aside, and that the other version lacks."""
    if isinstance(member, Input):
        yield from [member.origin] if counterpart and member != counterpart else []
        return
    theirs = counterpart.cases if isinstance(counterpart, Rule) else ()
    winners = [member.cases[visit.winner] for visit in visits if visit.winner >= 0]
    new = [
        case
        for case in winners
        if all((case.condition, case.value) != (one.condition, one.value) for one in theirs)
    ]
    yield from (case.origin for case in new or (case for case in member.cases if case not in theirs))


def responsible(prover: Prover, witness: Witness, changed: Container[str] | None) -> list[tuple[int, Origin]]:
    """Follows the values that differ down from the outputs, and blames the changed definitions on the way.

    Each comes with its side: 0 for the earlier version, 1 for the later. `changed` limits the provisions.
    """
    visits: list[defaultdict[str, list[Visit]]] = [defaultdict(list), defaultdict(list)]
    for side, evaluator in enumerate(prover.evaluators):
        for visit in evaluator.trace(witness.inputs).all_visits():
            visits[side][visit.name].append(visit)
    blamed: list[tuple[int, Origin]] = []

    def follow(side: int, program: Program, key: str, seen: set[str]) -> None:
        member, own, theirs = program.members[key], visits[side][key], visits[1 - side][key]
        others = {repr(visit.arguments): visit.value for visit in theirs}
        shared = [visit for visit in own if repr(visit.arguments) in others]
        differing = [
            visit for visit in shared if visit.value != others[repr(visit.arguments)] or visit.winner < 0
        ]
        if isinstance(member, Rule) and member.polls and not shared:
            # A provision that only one version asks has a say only if it says yes.
            own = [visit for visit in own if visit.value]
        telling = differing if shared else own
        if key in seen or not telling:
            return
        seen.add(key)
        blamed.extend(
            (side, origin)
            for origin in _own_changes(member, prover.programs[1 - side].members.get(key), telling)
        )
        for used in nodes.keys(*member.parts):
            follow(side, program, used, seen)

    for side in (1, 0):
        program, seen = prover.programs[side], set[str]()
        for key in nodes.keys(*program.outputs.values()):
            follow(side, program, key, seen)
    return [(side, origin) for side, origin in blamed if changed is None or origin.provision in changed]
