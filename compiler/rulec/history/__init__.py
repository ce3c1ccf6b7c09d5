"""Filings applied in order, giving each version of the rulebook."""
