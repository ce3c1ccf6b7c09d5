"""The jobs that the server sends to a proof worker."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CheckJob:
    """Check the whole rulebook, with the proofs. The result is a list of diagnostics."""


@dataclass(frozen=True)
class CompareJob:
    """Compare two versions, and search for cases that they decide differently. The result is a `VersionDiff`."""

    before: str
    after: str


ProofJob = CheckJob | CompareJob
