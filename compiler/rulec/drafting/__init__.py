"""Writes rule files for people to edit: a new rulebook, a draft filing, imported text."""
