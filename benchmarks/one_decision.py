"""One Order Price Protection decision: rulec, direct Python, and a compiled zen-engine expression."""

import sys
import time
from decimal import Decimal

import duckdb
import harness
import zen

import rulec

ORDERS, ROUNDS = 4_000, 200
ONE, TWO, HALF, ONE_AND_A_HALF, ZERO = map(Decimal, ("1.00", "2", "0.5", "1.5", "0"))


def direct_python(
    *, side, limit_price, order_type="limit", time_in_force="day", iso=False, session="open",
    nbb=None, nbo=None, internal_bid=None, internal_offer=None,
):  # fmt: skip
    """The same outputs, with no check of any input."""
    buying = side == "buy"
    if buying:
        better = internal_offer is not None and (nbo is None or internal_offer < nbo)
        reference = internal_offer if better else nbo
    else:
        better = internal_bid is not None and (nbb is None or internal_bid > nbb)
        reference = internal_bid if better else nbb
    if reference is None:
        return {"rejected": False, "reference": None, "bound": None}
    if reference > ONE:
        bound = reference * (ONE_AND_A_HALF if buying else HALF)
    else:
        bound = reference * (TWO if buying else ZERO)
    if session != "open" or order_type == "market" or iso or time_in_force == "other":
        rejected = False
    else:
        rejected = limit_price > bound if buying else limit_price < bound
    return {"rejected": rejected, "reference": reference, "bound": bound}


# An expression has no variables, so this gives `rejected` alone, which favours it.
ZEN = """
session == 'open' and order_type != 'market' and not iso and time_in_force != 'other' and (
  side == 'buy'
    ? ((nbo ?? internal_offer) != null and limit_price > OFFER * (OFFER > 1 ? 1.5 : 2))
    : ((nbb ?? internal_bid) != null and limit_price < BID * (BID > 1 ? 0.5 : 0))
)""".replace("OFFER", "min([nbo ?? internal_offer, internal_offer ?? nbo])").replace(
    "BID", "max([nbb ?? internal_bid, internal_bid ?? nbb])"
)


def time_keywords(function, orders):
    began = time.process_time()
    for order in orders:
        function(**order)
    return time.process_time() - began


def time_context(function, orders):
    began = time.process_time()
    for order in orders:
        function(order)
    return time.process_time() - began


def main():
    harness.print_machine("zen-engine")
    relation = duckdb.sql(f"SELECT * EXCLUDE (order_id) FROM ({harness.orders(ORDERS)})")
    names = [sys.intern(name) for name in relation.columns]
    orders = [dict(zip(names, row, strict=True)) for row in relation.fetchall()]
    # zen-engine takes JSON values.
    floats = [
        {key: float(one) if type(one) is Decimal else one for key, one in order.items()} for order in orders
    ]
    compiled = rulec.load().at(harness.FILING).function("order_price_protection")
    expression = zen.compile_expression(ZEN).evaluate
    for order, context in zip(orders, floats, strict=True):
        assert compiled(**order) == direct_python(**order), order
        assert compiled(**order)["rejected"] == expression(context), order
    rounds = [
        (
            time_keywords(compiled, orders),
            time_keywords(direct_python, orders),
            time_context(expression, floats),
        )
        for _ in range(ROUNDS)
    ]
    ours, direct, peer = (min(times) / ORDERS * 1e9 for times in zip(*rounds, strict=True))
    print(f"rulec          {ours:7,.0f} ns")
    print(f"direct Python  {direct:7,.0f} ns   rulec takes {ours / direct:.2f} times as long")
    print(f"zen-engine     {peer:7,.0f} ns   rulec is {peer / ours:.1f} times as fast")


if __name__ == "__main__":
    main()
