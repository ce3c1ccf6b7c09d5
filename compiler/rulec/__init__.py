"""A rules-as-data compiler for exchange rule filings."""
