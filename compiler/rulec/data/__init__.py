"""Runs a decision over a file of data, and measures what a filing changes in it."""
