"""Warnings that need no solver: drift, references, unused names and stale drafts."""
