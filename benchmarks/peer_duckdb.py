"""Order Price Protection as SQL written by hand. Usage: peer_duckdb.py INPUT OUTPUT"""

import sys

import duckdb

source, target = sys.argv[1:]
prices = ("limit_price", "nbb", "nbo", "internal_bid", "internal_offer")
rows = (
    f"read_csv('{source}', types = {dict.fromkeys(prices, 'DECIMAL(9,2)')})"
    if source.endswith(".csv")
    else f"'{source}'"
)
duckdb.execute(f"""
    SET enable_progress_bar = false;
    COPY (
        SELECT * EXCLUDE (reference, bound),
            session = 'open' AND order_type <> 'market' AND NOT iso AND time_in_force <> 'other'
                AND coalesce(CASE WHEN side = 'buy' THEN limit_price > bound ELSE limit_price < bound END, false)
                AS rejected,
            reference, bound
        FROM (
            SELECT *,
                CASE WHEN side = 'buy' THEN least(nbo, internal_offer) ELSE greatest(nbb, internal_bid) END
                    AS reference,
                reference * CASE
                    WHEN side = 'buy' THEN CASE WHEN reference > 1 THEN 1.5 ELSE 2.0 END
                    ELSE CASE WHEN reference > 1 THEN 0.5 ELSE 0.0 END
                END AS bound
            FROM {rows}
        )
    ) TO '{target}'""")
