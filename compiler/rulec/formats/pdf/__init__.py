"""Reads and writes PDF files."""
