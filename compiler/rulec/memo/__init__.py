"""The memo of a filing: its purpose, the figures that change, and who is affected."""
