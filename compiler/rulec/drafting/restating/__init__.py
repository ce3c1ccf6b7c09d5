"""Writes provisions and changes out again as the data of a rule file, in format 2 and under given labels."""
