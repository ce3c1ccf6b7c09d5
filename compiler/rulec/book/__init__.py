"""An open rulebook: its checked history, its compiled versions and its exhibits."""
