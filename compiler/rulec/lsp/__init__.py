"""`rulec lsp`: faults, completion, hover and navigation in an editor."""
