"""Collects what the proofs find, so that each thing is reported once, at the first version that has it."""

from collections.abc import Container, Hashable
from dataclasses import replace

from rulec.analysis.proof.prover import SOLVER, Prover, Witness
from rulec.ir.nodes import Origin
from rulec_runtime.errors import Diagnostic

# What stays the same about a finding from version to version. Its first item is the kind of finding.
FindingKey = tuple[Hashable, ...]

_UNPROVED_HELP = "no input was found that goes wrong; if none can, say why under `acknowledge: {unproved: …}`"


class ProofReport:
    """`findings` are those of the current version, each with the origin that it is about."""

    def __init__(self) -> None:
        self.findings: list[tuple[Origin, Diagnostic]] = []
        self._version = ""
        self._reported: set[FindingKey] = set()

    def begin_version(self, version: str) -> None:
        self._version = version
        self.findings = []

    def has(self, key: FindingKey) -> bool:
        """Whether this has been reported, for the current version or an earlier one."""
        return key in self._reported

    def has_any(self, kinds: Container[Hashable]) -> bool:
        return any(kind in kinds for kind, *_ in self._reported)

    def add(self, key: FindingKey, origin: Origin, diagnostic: Diagnostic) -> None:
        if key not in self._reported:
            self._reported.add(key)
            message = f"at {self._version}, {diagnostic.message}"
            self.findings.append((origin, replace(diagnostic, message=message)))

    def add_unproved(self, key: FindingKey, origin: Origin, statement: str) -> None:
        """Warns of a statement that was neither proved nor shown to be false."""
        diagnostic = origin.span.diagnostic(
            "unproved",
            f"it could not be proved that {statement}",
            severity="warning",
            citation=origin.citation,
            help=_UNPROVED_HELP,
        )
        self.add(("unproved", *key), origin, diagnostic)


def with_witness(diagnostic: Diagnostic, prover: Prover, witness: Witness) -> Diagnostic:
    """The diagnostic with the inputs that show it, and with how they were found unless by the solver."""
    message = diagnostic.message
    if witness.method != SOLVER:
        message += f" (found by {witness.method})"
    return replace(diagnostic, message=message, witness=prover.to_json(witness.inputs))
