"""Reads and writes plain text, and writes to the terminal."""
