# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-BX-2014-022
title: Cap the instances of the Acceptable Trade Range
status: effective
filed: 2014-04-23
operative:
  date: 2014-05-30
  source: Options Trader Alert 2014-11

purpose: >
  An order that does not fill within its Acceptable Trade Range rests briefly, and is then given a new range. Until
  now that could go on without end, so an order could trade far from the price at which it arrived.

  The filing caps the number of ranges. The Exchange sets the cap, and an order that reaches it unfilled is returned
  to the Participant.

changes:
  - amend: Chapter VI, Section 10(7)(B)
    text: >
      An order that is still unfilled at the far end of its Acceptable Trade Range (the
      "Threshold Price") rests there for up to {{ longest_posting | words }} (the "Posting
      Period") so that liquidity can gather. The System then takes a new reference price:
      for a buy order, the higher of that Threshold Price and the updated NBB; for a sell
      order, the lower of that Threshold Price and the updated NBO. From it the System
      calculates a new Acceptable Trade Range, within which what remains of the order may
      execute, route or post. These steps recur until either i) the order/quote has been filled or
      cancelled, or has come to rest at its limit, or ii) the order has passed through as many instances
      of the Acceptable Trade Range as the Exchange has configured, whereupon it is returned.
    inputs:
      max_instances:
        type: integer, positive, default 5
        about: the number that the Exchange has configured; Options Trader Alert 2014-11 set five
    about: {max_instances: the cap on the number of ranges}
    rules:
      ending_at(instance as integer, threshold as money): >
        if tradable_up_to(threshold) >= quantity then executed
        else if limit_price is given and is_inside(limit_price, threshold) then posted_at_limit
        else if cancel_after_first then cancelled
        else if instance >= max_instances then returned
        else none
    readings:
      - reading: >
          The first of these ends the process: the order is filled; its limit is at or inside
          the threshold; it is cancelled by election; it has had the last permitted instance.
        reason: The rule lists the endings without an order.
      - reading: An order may be cancelled by election after its first range.
        reason: Footnote 5 of SR-BX-2014-022 describes the election, though the rule text does not.
        when: cancel_after_first
    examples:
      - decision: acceptable_trade_range
        about: The order is returned after five ranges, with the far offer untouched.
        given:
          side: buy
          limit_price: $1.40
          quantity: 100
          reference_price: $0.90
          width: $0.05
          book: &book [{price: $0.90, size: 10}, {price: $0.97, size: 20}, {price: $1.30, size: 70}]
        expect: {outcome: returned, filled: 30, thresholds: [$0.95, $1.00, $1.05, $1.10, $1.15]}
      - decision: acceptable_trade_range
        given: {side: buy, quantity: 100, reference_price: $0.90, width: $0.05, book: *book, cancel_after_first: yes}
        expect: {outcome: cancelled, filled: 10, thresholds: [$0.95]}
      - decision: acceptable_trade_range
        about: A higher NBB after the second posting moves the next range up.
        given: {side: buy, quantity: 100, reference_price: $0.90, width: $0.05, book: *book, updates: [$0.90, $1.25]}
        expect: {outcome: executed, filled: 100, thresholds: [$0.95, $1.00, $1.30]}
      - decision: acceptable_trade_range
        given:
          side: sell
          limit_price: $1.85
          quantity: 5
          reference_price: $2.00
          width: $0.10
          book: [{price: $2.00, size: 2}, {price: $1.80, size: 9}]
        expect: {outcome: posted_at_limit, filled: 2, thresholds: [$1.90, $1.80]}
