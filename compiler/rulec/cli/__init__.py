"""The `rulec` command, with one file for each subcommand. This package is private."""
