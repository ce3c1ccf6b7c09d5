"""Drafts one exchange's filing again in a sister exchange's rulebook."""
