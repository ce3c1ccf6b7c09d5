"""Turns an imported document into rule files.

`new_files` writes it as a baseline or a draft, `existing_files` puts its words into the files that exist, and `edits`
takes a colleague's changes back into a draft. Each finds its `location` in the rulebook, pairs its provisions by
`matching`, and has `change_builder` work out the changes. A `readback` checks that the result prints the document.
"""
