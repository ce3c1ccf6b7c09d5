"""Limits on one evaluation. They are far above real use, and make sure that every evaluation ends soon."""

INPUT_DIGITS = 40
RESULT_DIGITS = 400
LIST_ITEMS = 100_000
REPEATS = 100_000
WORK = 2_000_000
