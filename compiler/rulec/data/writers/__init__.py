"""Writes a dataset as a file of any format."""
