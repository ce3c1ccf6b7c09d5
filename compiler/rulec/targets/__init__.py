"""The IR as Python, SQL and SMT."""
