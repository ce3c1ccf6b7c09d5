"""The public classes and functions, as thin wrappers over `book`."""
