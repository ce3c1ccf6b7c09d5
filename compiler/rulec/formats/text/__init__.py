"""Plain text, and the terminal."""
