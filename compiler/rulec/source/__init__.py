"""Rule files to syntax trees: YAML with positions, the schema and the grammar."""
