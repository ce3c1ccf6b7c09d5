"""Measures and reports what a filing changes in a file of data."""
