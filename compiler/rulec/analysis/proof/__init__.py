"""Proves rules sound, or finds facts on which they fail."""
