"""Turns a document that was read into an outline of provisions."""
