"""Reads and writes Markdown."""
