"""Runs the proofs on one version after another: faults, settled conflicts, unreachable definitions and claims."""

from collections.abc import Hashable, Sequence

from rulec.analysis.proof.claims import report_claim
from rulec.analysis.proof.entry_points import entry_points
from rulec.analysis.proof.example_inputs import seeds
from rulec.analysis.proof.faults import faulty_rules, report_faults
from rulec.analysis.proof.never_true import NeverTrue
from rulec.analysis.proof.proof_report import ProofReport
from rulec.analysis.proof.prover import Prover, Reality
from rulec.analysis.proof.reachability import Reachability
from rulec.analysis.proof.settled_conflicts import report_settled_conflicts
from rulec.book.compiled import Compiled
from rulec.history.snapshot import Provision, Snapshot
from rulec.ir.nodes import Origin, Program
from rulec_runtime.errors import Diagnostic


class Soundness:
    """Examines versions in order. It remembers its work, since most of a version is as in the one before."""

    def __init__(self) -> None:
        self._report = ProofReport()
        self._reachability = Reachability()
        self._never_true = NeverTrue()
        self._examined: set[Hashable] = set()

    def examine(
        self, compiled: Compiled, scope_roots: Sequence[Provision], version: str
    ) -> list[tuple[Origin, Diagnostic]]:
        """What is wrong in these scopes, and has not been reported for an earlier version."""
        report = self._report
        report.begin_version(version)
        provers = [_prover(compiled, program) for program in entry_points(compiled, scope_roots)]
        for prover in provers:
            if self._is_first_sight(prover):
                report_faults(prover, report)
                report_settled_conflicts(prover, report)
        scopes = [compiled.lowering.scope_of(root.id) for root in scope_roots]
        snapshot = compiled.snapshot
        in_force = [
            member for scope in scopes for member in scope.members if not snapshot.has_lapsed(member.id)
        ]
        asked = _must_apply_sometimes(snapshot, in_force)
        self._reachability.report_unreachable(provers, asked, faulty_rules(provers, report), report)
        met = self._reachability.conditions_met(provers)
        self._never_true.report(provers, {provision.id for provision in in_force}, met, report)
        for provision in in_force:
            self._examine_claims(compiled, provision)
        return report.findings

    def _examine_claims(self, compiled: Compiled, provision: Provision) -> None:
        for claim in provision.content.claims:
            definition = claim.definition
            program = compiled.lowering.condition(
                provision, ("claims",), definition.value, definition.condition
            )
            prover = _prover(compiled, program)
            if self._is_first_sight(prover):
                report_faults(prover, self._report)
                report_claim(claim, prover, self._report)

    def _is_first_sight(self, prover: Prover) -> bool:
        """Whether the program has yet to be examined. From now on it counts as examined."""
        program = prover.program
        # A digest does not show which ranks come from readings.
        ranked_by_readings = tuple(
            case.origin.citation for rule in program.rules.values() for case in rule.cases if case.by_reading
        )
        key = (prover.digest, program.origin.span, ranked_by_readings)
        if key in self._examined:
            return False
        self._examined.add(key)
        return True


def _must_apply_sometimes(snapshot: Snapshot, in_force: Sequence[Provision]) -> dict[str, Provision]:
    """While a promotion runs it may displace all else in its scope. The rest is asked about once it has lapsed."""

    def is_temporary(provision: Provision) -> bool:
        return bool(snapshot.store.expiring) and any(
            above.content.expires for above in snapshot.path(provision.id)
        )

    paused = {snapshot.scope_root(provision.id).id for provision in in_force if is_temporary(provision)}
    return {
        provision.id: provision
        for provision in in_force
        if is_temporary(provision) or snapshot.scope_root(provision.id).id not in paused
    }


def _prover(compiled: Compiled, program: Program) -> Prover:
    return Prover(
        program,
        seeds=seeds(compiled, program),
        reality=Reality(assumed=compiled.assumptions(program)),
    )
