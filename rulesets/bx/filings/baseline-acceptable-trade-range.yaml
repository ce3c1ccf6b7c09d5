# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The Acceptable Trade Range before SR-BX-2014-022
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter VI
    heading: Trading Systems

  - add: Chapter VI, Section 10
    heading: Book Processing
    text: "The System executes orders by the following Book Process:"

  - add: Chapter VI, Section 10(7)
    heading: Acceptable Trade Range
    scope: trade_range
    types:
      price: money, not negative
      level: {price: price, size: "integer, not negative"}
      ending: one of executed, posted_at_limit, returned, cancelled
    inputs:
      side: one of buy, sell
      limit_price: {type: "price, optional", about: leave it out for a market order}
      quantity: integer, positive
      reference_price: {type: price, about: "on receipt, the NBO for a buy order or the NBB for a sell order"}
      width: {type: price, about: the amount that the Exchange has set for the option}
      book: {type: "list of level, default []", about: the contra interest that the order can reach}
      updates: {type: "list of price, default []", about: the NBB (for a buy) or NBO (for a sell) after each posting}
      cancel_after_first: {type: "boolean, default no", about: the Participant has elected to cancel after one range}
      posting_period: duration, not negative, default 1 second
    decisions:
      acceptable_trade_range: [outcome, filled, thresholds]

    provisions:
      (A):
        text: >
          The System confines the prices at which an order may execute to an Acceptable
          Trade Range. The range extends from a reference price, upward for a buy order and
          downward for a sell order, by an amount that the Exchange sets. A new order takes
          as its reference price the NBO if it is a buy order, and the NBB if it is a sell order.
          The price at which the order was last posted is taken instead where it lies above that NBO
          or below that NBB.
        rules:
          threshold_from(price): if side is buy then price + width else price - width
          is_inside(price, edge as money): if side is buy then price <= edge else price >= edge
          tradable_up_to(edge as money): >
            sum(level.size for each level in book
            where is_inside(level.price, edge) and is_inside(level.price, limit_price otherwise edge))
        readings:
          - reading: The width of the range is an input.
            reason: The Exchange sets it outside the rule, by the option and its premium.
          - reading: A sell order's Threshold Price is not held at zero.
            reason: The rule subtracts the width, and sets no floor.
            when: some threshold in thresholds satisfies threshold < $0
          - reading: >
              In each range the order trades up to the nearer of its threshold and its limit,
              against all the interest that it can reach, on the Exchange or by routing.
            reason: The rule lets the order execute, route or post, and does not rank them.

      (B):
        text: >
          An order that is still unfilled at the far end of its Acceptable Trade Range (the
          "Threshold Price") rests there for up to {{ longest_posting | words }} (the "Posting
          Period") so that liquidity can gather. The System then takes a new reference price:
          for a buy order, the higher of that Threshold Price and the updated NBB; for a sell
          order, the lower of that Threshold Price and the updated NBO. From it the System
          calculates a new Acceptable Trade Range, within which what remains of the order may
          execute, route or post. These steps recur until the order has been filled or cancelled,
          or has come to rest at its limit.
        parameters:
          longest_posting: 1 second
        rules:
          ranges:
            - >
              repeat range from range_at(1, reference_price)
              then range_at(range.instance + 1, next_reference(range.instance, range.threshold))
              until range.ending is given
              within 10,000 rounds
              when posting_period <= longest_posting
            - >
              refuse "the Posting Period is longer than the rule allows"
              when posting_period > longest_posting
          range_at(instance as integer, price): >
            record(instance = instance, reference = price, threshold = threshold_from(price),
            filled = min(quantity, tradable_up_to(threshold_from(price))),
            ending = ending_at(instance, threshold_from(price)))
          next_reference(instance as integer, threshold as money): >
            if side is buy then highest_given(threshold, item(updates, instance))
            else lowest_given(threshold, item(updates, instance))
          ending_at(instance as integer, threshold as money): >
            if tradable_up_to(threshold) >= quantity then executed
            else if limit_price is given and is_inside(limit_price, threshold) then posted_at_limit
            else if cancel_after_first then cancelled
            else none
          outcome: last(ranges).ending
          filled: last(ranges).filled
          thresholds: range.threshold for each range in ranges
        readings:
          - reading: >
              The first of these ends the process: the order is filled; its limit is at or
              inside the threshold; it is cancelled by election.
            reason: The rule lists the endings without an order.
          - reading: An order may be cancelled by election after its first range.
            reason: >
              Footnote 5 of SR-BX-2014-022 describes the election as existing, and the rule
              already let a cancellation end the process.
            when: cancel_after_first
        examples:
          - decision: acceptable_trade_range
            about: With no cap, the order walks the book to its end.
            given:
              side: buy
              limit_price: $1.40
              quantity: 100
              reference_price: $0.90
              width: $0.05
              book: [{price: $0.90, size: 10}, {price: $0.97, size: 20}, {price: $1.30, size: 70}]
            expect:
              outcome: executed
              filled: 100
              thresholds: [$0.95, $1.00, $1.05, $1.10, $1.15, $1.20, $1.25, $1.30]
          - decision: acceptable_trade_range
            about: A market order against an empty book would never end.
            given: {side: buy, quantity: 1, reference_price: $1.00, width: $0.05}
            fails: endless-repeat
          - decision: acceptable_trade_range
            given: {side: sell, limit_price: $1, quantity: 1, reference_price: $2, width: $1, posting_period: 2 seconds}
            fails: refused
