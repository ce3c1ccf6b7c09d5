"""`rulec run` as a whole process, beside SQL written by hand and OpenFisca. Every result is compared too."""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

import duckdb
import harness
from harness import RULEC, Cost, measure, save, verdict

HERE = Path(__file__).parent
FEW_COLUMNS = "order_id, side, limit_price, nbb, nbo, internal_offer"
LISTING = [
    "cycle=weekly",
    "weekly_class=yes",
    "weekly_classes=10",
    "open_expirations=2",
    "warranted=yes",
    "etf_interval=1",
]


def protect(source, target):
    return [*RULEC, "run", "order_price_protection", source, "-o", target, "--at", harness.FILING]


def peer(name, source, target):
    return [sys.executable, HERE / f"peer_{name}.py", source, target]


def race(repeats, *commands, status=0):
    """Each command's median time and highest memory. They take turns, so that noise falls on all alike."""
    rounds = [[measure(command, status) for command in commands] for _ in range(repeats)]
    return [
        Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
        for costs in zip(*rounds, strict=True)
    ]


def differences(ours, theirs, outputs=("rejected", "reference", "bound")):
    tests = " OR ".join(f"a.{name} IS DISTINCT FROM b.{name}" for name in ("order_id", *outputs))
    return duckdb.sql(
        f"SELECT count(*) FROM '{ours}' a POSITIONAL JOIN '{theirs}' b WHERE {tests}"
    ).fetchall()[0][0]


def report(label, cost, remark=""):
    print(f"  {label:<36}{cost.seconds:7.2f} s {cost.megabytes:7,.0f} MB   {remark}".rstrip(), flush=True)


def times(cost, other, name, most):
    ratio = cost.seconds / other.seconds
    return f"{ratio:.2f} times {name} (at most {most}: {verdict(ratio <= most)})"


def against_sql(folder, rows, repeats):
    for columns in (FEW_COLUMNS, "*"):
        width = 11 if columns == "*" else 6
        for read, written, most in (
            ("parquet", "parquet", 1.25),
            ("csv", "parquet", 1.5),
            ("csv", "csv", 1.5),
        ):
            source = folder / f"orders-{width}.{read}"
            if not source.exists():
                save(f"SELECT {columns} FROM ({harness.orders(rows)})", source)
            ours, theirs = folder / f"ours.{written}", folder / f"theirs.{written}"
            whole, hand = race(repeats, protect(source, ours), peer("duckdb", source, theirs))
            assert differences(ours, theirs) == 0
            print(f"{rows:,} orders of {width} columns, {read} to {written}")
            report("rulec", whole, times(whole, hand, "SQL", most))
            report("SQL by hand", hand)


def against_openfisca(folder, rows, repeats):
    source, ours, theirs = (
        save(harness.orders(rows), folder / "orders.parquet"),
        folder / "a.parquet",
        folder / "b.parquet",
    )
    whole, other = race(repeats, protect(source, ours), peer("openfisca", source, theirs))
    print(f"{rows:,} orders, parquet to parquet")
    report(
        "rulec",
        whole,
        f"{other.seconds / whole.seconds:.2f} times as fast ({verdict(whole.seconds < other.seconds)})",
    )
    report("OpenFisca", other, f"{differences(ours, theirs, ['rejected']):,} orders decided otherwise")


def with_bad_rows(folder, rows, repeats):
    print(f"{rows:,} orders, parquet to parquet")
    spoilt = "CASE WHEN order_id % 100000 = 999 THEN 'hold' ELSE side END AS side"
    bad = save(f"SELECT * REPLACE ({spoilt}) FROM ({harness.orders(rows)})", folder / "bad.parquet")
    clean = save(harness.orders(rows), folder / "clean.parquet")
    [slow] = race(repeats, protect(bad, folder / "a.parquet"), status=1)
    [usual] = race(repeats, protect(clean, folder / "a.parquet"))
    report("one bad row in 100,000", slow, times(slow, usual, "a clean file", 1.5))
    report("a clean file", usual)


def exactness(folder, *_):
    """Limits exactly 50% through the reference. The rule rejects none of them."""
    ours, theirs = folder / "a.parquet", folder / "b.parquet"
    print("Wrong answers for limits exactly 50% through each reference from $1.01 to $20.00")
    for side, factor in (("buy", "1.5"), ("sell", "0.5")):
        edges = f"""
            SELECT '{side}' AS side, price * {factor} AS limit_price, 'limit' AS order_type, 'day' AS time_in_force,
                false AS iso, 'open' AS session,
                price AS nbb, price AS nbo, price AS internal_bid, price AS internal_offer
            FROM (SELECT (cents::INTEGER * 0.01)::DECIMAL(9,2) AS price FROM range(101, 2001) AS numbers(cents))"""
        source = save(edges, folder / "edges.parquet")
        race(1, protect(source, ours), peer("openfisca", source, theirs))
        wrong, peers = (
            duckdb.sql(f"FROM '{path}' WHERE rejected IS NOT false").count("*").fetchall()[0][0]
            for path in (ours, theirs)
        )
        pairs = [
            (float(limit), float(price) * float(factor))
            for limit, price in duckdb.sql(f"SELECT limit_price, nbo FROM '{source}'").fetchall()
        ]
        floats = sum(limit > edge if side == "buy" else limit < edge for limit, edge in pairs)
        print(
            f"  {side:<5} of {len(pairs):,}: rulec {wrong} ({verdict(not wrong)}),"
            f" Python floats {floats}, OpenFisca {peers}"
        )


def other_decisions(folder, rows, repeats):
    print("Other decisions, parquet to parquet")
    for decision, size, constants in (
        ("weekly_strike_interval", rows, []),
        ("series_listing", rows // 100, LISTING),
    ):
        source = save(harness.series(size), folder / "series.parquet")
        flags = [part for constant in constants for part in ("--set", constant)]
        [cost] = race(
            repeats,
            [*RULEC, "run", decision, source, "-o", folder / "a.parquet", "--at", "2022-06-01", *flags],
        )
        report(f"{decision}, {size:,}", cost, f"{size / cost.seconds:,.0f} rows a second")


PARTS = {
    "sql": against_sql,
    "openfisca": against_openfisca,
    "bad": with_bad_rows,
    "exact": exactness,
    "others": other_decisions,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=PARTS, action="append")
    options = parser.parse_args()
    needs_openfisca = not {"openfisca", "exact"}.isdisjoint(options.only or PARTS)
    harness.print_machine("duckdb", "pyarrow", *["openfisca-core"] * needs_openfisca)
    duckdb.execute("SET enable_progress_bar = false")
    # The first command checks the rulebook and caches it.
    measure([*RULEC, "eval"])
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only or PARTS:
            PARTS[name](Path(folder), options.rows, options.repeats)


if __name__ == "__main__":
    main()
