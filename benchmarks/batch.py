"""`rulec run` as a whole process, beside direct SQL and OpenFisca. Every result is compared too."""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

import duckdb
import harness
from harness import RULEC, Cost, Failing, measure, save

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


def race(repeats, *commands):
    """Each command's median time and highest memory. They take turns, so that noise falls on all alike."""
    rounds = [[measure(command) for command in commands] for _ in range(repeats)]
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


def times(cost, other, name):
    return f"{cost.seconds / other.seconds:.2f} times {name}"


def against_sql(folder, rows, repeats):
    for columns in (FEW_COLUMNS, "*"):
        width = 11 if columns == "*" else 6
        for read, written in (("parquet", "parquet"), ("csv", "parquet"), ("csv", "csv")):
            source = folder / f"orders-{width}.{read}"
            if not source.exists():
                save(f"SELECT {columns} FROM ({harness.orders(rows)})", source)
            ours, theirs = folder / f"ours.{written}", folder / f"theirs.{written}"
            whole, direct = race(repeats, protect(source, ours), peer("duckdb", source, theirs))
            assert differences(ours, theirs) == 0
            print(f"{rows:,} orders of {width} columns, {read} to {written}")
            report("rulec", whole, times(whole, direct, "direct SQL"))
            report("direct SQL", direct)


def fixed_costs(folder, rows, repeats):
    """What rulec pays whatever the rules are: its start, and keeping each cell of a CSV file as it was written."""
    small = save(f"SELECT {FEW_COLUMNS} FROM ({harness.orders(100)})", folder / "small.parquet")
    large = save(f"SELECT {FEW_COLUMNS} FROM ({harness.orders(rows)})", folder / "large.csv")
    target = folder / "a.parquet"
    ours, theirs = race(3 * repeats, protect(small, target), peer("duckdb", small, target))
    print("100 orders, parquet to parquet")
    report("rulec", ours)
    report("direct SQL", theirs)
    copy = f"COPY (FROM read_csv('{large}', all_varchar = true)) TO '{target}'"
    copying = [sys.executable, "-c", f"import duckdb; duckdb.execute({copy!r})"]
    copied, direct = race(repeats, copying, peer("duckdb", large, target))
    print(f"{rows:,} orders of 6 columns, csv to parquet")
    report("DuckDB copies the text, and no more", copied, times(copied, direct, "direct SQL"))
    report("direct SQL", direct)


def against_openfisca(folder, rows, repeats):
    source, ours, theirs = (
        save(harness.orders(rows), folder / "orders.parquet"),
        folder / "a.parquet",
        folder / "b.parquet",
    )
    whole, other = race(repeats, protect(source, ours), peer("openfisca", source, theirs))
    print(f"{rows:,} orders, parquet to parquet")
    report("rulec", whole, times(other, whole, "as fast"))
    report("OpenFisca", other, f"{differences(ours, theirs, ['rejected']):,} orders decided otherwise")


def with_bad_rows(folder, rows, repeats):
    orders = f"SELECT {FEW_COLUMNS} FROM ({harness.orders(rows)})"
    spoilers = {
        "one bad row in 100,000": "order_id % 100000 = 999",
        "only the last row is bad": f"order_id = {rows - 1}",
    }
    for kind in ("parquet", "csv"):
        sources = [save(orders, folder / f"clean.{kind}")]
        for test in spoilers.values():
            spoilt = f"SELECT * REPLACE (CASE WHEN {test} THEN 'hold' ELSE side END AS side) FROM ({orders})"
            sources.append(save(spoilt, folder / f"bad-{len(sources)}.{kind}"))
        clean, *bad = (protect(source, folder / f"a.{kind}") for source in sources)
        usual, *costs = race(repeats, clean, *map(Failing, bad))
        print(f"{rows:,} orders of 6 columns, {kind} to {kind}")
        report("a clean file", usual)
        for label, cost in zip(spoilers, costs, strict=True):
            report(label, cost, times(cost, usual, "a clean file"))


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
        print(f"  {side:<5} of {len(pairs):,}: rulec {wrong}, Python floats {floats}, OpenFisca {peers}")


def other_decisions(folder, rows, repeats):
    flags = [part for constant in LISTING for part in ("--set", constant)]
    for size in (rows // 100, rows // 10):
        source = save(harness.series(size), folder / "series.parquet")
        common = [source, "-o", folder / "a.parquet", "--at", "2022-06-01"]
        interval, listing = race(
            repeats,
            [*RULEC, "run", "weekly_strike_interval", *common],
            [*RULEC, "run", "series_listing", *common, *flags],
        )
        print(f"{size:,} series, parquet to parquet")
        report("weekly_strike_interval", interval, f"{size / interval.seconds:,.0f} rows a second")
        pace = f"{size / listing.seconds:,.0f} rows a second"
        report("series_listing", listing, f"{pace}, {times(listing, interval, 'as long')}")


PARTS = {
    "sql": against_sql,
    "fixed": fixed_costs,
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
    harness.compile_sources()
    # The first command checks the rulebook and caches it.
    measure([*RULEC, "eval"])
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only or PARTS:
            PARTS[name](Path(folder), options.rows, options.repeats)


if __name__ == "__main__":
    main()
