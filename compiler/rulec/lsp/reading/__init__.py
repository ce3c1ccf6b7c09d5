"""Reads a rule file as it stands in the editor, however broken, to learn what is meant at a place in it."""
