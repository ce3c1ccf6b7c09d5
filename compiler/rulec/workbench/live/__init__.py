"""What changes while the workbench runs: the latest save, and the checks and proofs that follow it."""
