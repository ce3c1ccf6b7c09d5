"""Matches the columns of a dataset to the inputs of a decision, and gathers rows into lists."""
