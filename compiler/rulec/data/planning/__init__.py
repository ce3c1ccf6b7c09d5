"""Compiles versions of a decision into a job for one dataset, as Python and where possible as SQL."""
