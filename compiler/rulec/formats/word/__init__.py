"""Reads and writes Word files."""
