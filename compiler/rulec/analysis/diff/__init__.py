"""Compares two versions: their words, figures, logic and outcomes."""
