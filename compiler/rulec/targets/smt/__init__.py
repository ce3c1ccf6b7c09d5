"""The IR as SMT-LIB formulas for z3."""
