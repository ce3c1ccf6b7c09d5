"""Writes rule files for people to edit.

- `files/` holds rule files in memory, writes YAML, and changes a file without disturbing the rest of it.
- `new_rulebook` starts a rulebook.
- `drafts/` starts a filing from the rules as they stand.
- `from_document/` turns an imported document into rule files.
"""
