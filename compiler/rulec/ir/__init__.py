"""Resolves names, checks types, and lowers exceptions and tables."""
