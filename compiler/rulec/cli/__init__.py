"""Private. The `rulec` command, one file for each subcommand."""
