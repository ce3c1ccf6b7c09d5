"""Turns an imported document into rule files.

`new_files` writes it as a baseline or a draft, and `existing_files` puts its words into the files that exist.
Both find its `location` in the rulebook, pair its provisions by `matching`, have `change_builder` work out
the changes, and end with a `readback`.
"""
