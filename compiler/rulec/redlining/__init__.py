"""Marks the changes from one text to another."""
