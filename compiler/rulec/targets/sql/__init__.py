"""IR to DuckDB SQL. The SQL decides only the rows that it is sure of, and marks the rest for the compiled Python."""
