"""Private. Lints, proofs and comparison of versions."""
