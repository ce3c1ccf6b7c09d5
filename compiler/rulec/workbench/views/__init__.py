"""What the workbench looks up in a rulebook: words, logic in English, links, and versions to try."""
