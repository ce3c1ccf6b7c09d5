"""Order Price Protection as direct SQL. Usage: peer_duckdb.py INPUT OUTPUT"""

import sys
from pathlib import Path

import duckdb

source, target = sys.argv[1:]
with Path(source).open("rb") as file:
    has_all = (
        b"internal_bid" in file.readline()
        if source.endswith(".csv")
        else "internal_bid" in duckdb.sql(f"FROM '{source}'").columns
    )
prices = ("limit_price", "nbb", "nbo", "internal_offer", *["internal_bid"] * has_all)
is_covered = (
    "session = 'open' AND order_type <> 'market' AND NOT iso AND time_in_force <> 'other'"
    if has_all
    else "true"
)
best_bid = "greatest(nbb, internal_bid)" if has_all else "nbb"
rows = (
    f"read_csv('{source}', types = {dict.fromkeys(prices, 'DECIMAL(9,2)')})"
    if source.endswith(".csv")
    else f"'{source}'"
)
duckdb.execute(f"""
    SET enable_progress_bar = false;
    COPY (
        SELECT * EXCLUDE (reference, bound),
            {is_covered}
                AND coalesce(CASE WHEN side = 'buy' THEN limit_price > bound ELSE limit_price < bound END, false)
                AS rejected,
            reference, bound
        FROM (
            SELECT *,
                CASE WHEN side = 'buy' THEN least(nbo, internal_offer) ELSE {best_bid} END
                    AS reference,
                reference * CASE
                    WHEN side = 'buy' THEN CASE WHEN reference > 1 THEN 1.5 ELSE 2.0 END
                    ELSE CASE WHEN reference > 1 THEN 0.5 ELSE 0.0 END
                END AS bound
            FROM {rows}
        )
    ) TO '{target}'""")
