"""Reads and writes documents. Each format has a folder."""
