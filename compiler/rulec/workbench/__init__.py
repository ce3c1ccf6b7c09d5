"""`rulec serve`: pages and a JSON API over a rulebook folder."""
