"""Reads and writes web pages."""
