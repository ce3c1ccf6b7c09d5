"""The editing of rule files: holding them in memory, writing YAML, and splicing it into a file."""
