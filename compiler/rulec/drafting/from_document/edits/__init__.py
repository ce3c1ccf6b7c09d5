"""Takes a colleague's edits to an exhibit back into the draft."""
