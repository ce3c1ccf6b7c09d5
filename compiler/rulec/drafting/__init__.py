"""Writes rule files for people to edit.

- `files/` holds rule files in memory, writes YAML, and changes a file without disturbing the rest of it.
- `new_rulebook` starts a rulebook.
- `restating/` writes provisions and changes out again, under the labels of some version.
- `drafts/` starts a filing from the rules as they stand, and brings one up to date.
- `recording`, `renaming` and `porting/` do the work of `record`, `rename` and `port`.
- `from_document/` turns an imported document into rule files.
"""
