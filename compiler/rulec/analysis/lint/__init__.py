"""Warnings that need no solver: drift, slips, references, unused names and stale drafts."""
