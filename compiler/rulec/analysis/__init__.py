"""Private. Judges a rulebook that compiles: lints, examples, proofs and the comparison of versions.

`check.py` runs `lint/` and `proof/`. `diff/` uses `proof/`. Nothing else here imports across those folders.
"""
