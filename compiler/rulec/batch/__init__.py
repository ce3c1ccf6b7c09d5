"""Private. Compiles a decision for one file of data, and measures what a filing changes in it."""
