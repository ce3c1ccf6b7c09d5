"""Writes imported words as Jinja source, with tags for the figures, tables and references."""
