# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: Order Price Protection before SR-BX-2015-034
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter VI, Section 18
    heading: Order Price Protection
    text: >
      The System screens incoming day limit, good til cancelled, and immediate or
      cancel orders against fixed price limits, and refuses those priced beyond them.
      This screen, Order Price Protection ("OPP"), covers every option. Market orders
      and Intermarket Sweep Orders are not screened.
    scope: protection
    types:
      price: money, not negative
    inputs:
      side: one of buy, sell
      limit_price: price
      order_type: one of limit, market, default limit
      time_in_force: one of day, gtc, ioc, other, default day
      iso: {type: "boolean, default no", about: the order is an Intermarket Sweep Order}
      session: one of open, pre_open, halted, closed, default open
      nbb: {type: "price, optional", about: the National Best Bid}
      nbo: {type: "price, optional", about: the National Best Offer}
    decisions:
      order_price_protection: [rejected, reference, bound]
    notwithstanding: (b)
    rules:
      rejected: no when order_type is market or iso or time_in_force is other
    claims:
      An order at the reference price is never rejected: not rejected when limit_price is reference
      A market order is never rejected: not rejected when order_type is market
    examples:
      - decision: order_price_protection
        given: {side: buy, nbo: $1.10, order_type: market}
        expect: {rejected: no, reference: $1.10, bound: $1.65}
      - decision: order_price_protection
        given: {side: buy, nbo: $1.10, limit_price: $9.00, iso: yes}
        expect: {rejected: no}
      - decision: order_price_protection
        given: {side: buy, nbo: $1.10, limit_price: $9.00, time_in_force: other}
        expect: {rejected: no}

    provisions:
      (a):
        text: >
          OPP runs from the opening to the close on every trading day, and pauses while
          trading is halted. When it finds that volatility calls for it, the Exchange may
          choose to deactivate OPP temporarily during the day. It will announce each
          intraday deactivation, and each reactivation, to Participants by system status
          message.
        inputs:
          deactivated: {type: "boolean, default no", about: the Exchange has deactivated OPP}
        notwithstanding: Section 18
        rules:
          rejected: no when session is not open or deactivated
        examples:
          - decision: order_price_protection
            given: {side: buy, nbo: $1.10, limit_price: $9.00, session: halted}
            expect: {rejected: no}
          - decision: order_price_protection
            given: {side: buy, nbo: $1.10, limit_price: $9.00, deactivated: yes}
            expect: {rejected: no}

      (b):
        text: >
          An incoming order is rejected on arrival if it fails the test that applies to it:
        rules:
          rejected: >
            bound is given and (if side is buy then limit_price > bound else limit_price < bound)
          bound: none when reference is missing
        notwithstanding: [(i), (ii)]
        readings:
          - reading: With no contra-side price there is no reference, and nothing is rejected.
            reason: Both tests measure from that price, and the rule offers no substitute.
            when: reference is missing
          - reading: The reference and the bound are reported even for an order that is exempt.
            reason: They describe the market, which the exemption does not change.
            when: order_type is market or iso or time_in_force is other or session is not open
        examples:
          - decision: order_price_protection
            given: {side: buy, limit_price: $9.00}
            expect: {rejected: no, reference: none, bound: none}

        provisions:
          (i):
            text: >
              Where the NBBO on the order's contra-side is above {{ price_break }}, the
              order fails if its limit is more than {{ band }} through that NBBO. Thus,
              with the NBBO offer at {{ example_price }}, a buy order priced above
              {{ decide("order_price_protection", side="buy", nbo=example_price, order_type="market").bound }}
              fails; and with the NBBO bid at {{ example_price }}, a sell order priced below
              {{ decide("order_price_protection", side="sell", nbb=example_price, order_type="market").bound }}
              fails.
            parameters:
              price_break: $1.00
              band: 50%
              example_price: $1.10
            rules:
              reference: if side is buy then nbo else nbb
              bound: >
                reference * (if side is buy then 100% + band else 100% - band)
                when reference > price_break
            examples:
              - decision: order_price_protection
                about: The rule's own example of a buy order.
                given: {side: buy, nbo: $1.10, limit_price: $1.65}
                expect: {rejected: no, bound: $1.65}
              - decision: order_price_protection
                given: {side: buy, nbo: $1.10, limit_price: $1.66}
                expect: {rejected: yes}
              - decision: order_price_protection
                about: The rule's own example of a sell order.
                given: {side: sell, nbb: $1.10, limit_price: $0.55}
                expect: {rejected: no, bound: $0.55}
              - decision: order_price_protection
                given: {side: sell, nbb: $1.10, limit_price: $0.54}
                expect: {rejected: yes}

          (ii):
            text: >
              Where the NBBO on the order's contra-side is {{ price_break }} or below, the
              order fails if its limit is more than {{ low_price_band }} through that NBBO.
              Thus, with the NBBO offer at {{ price_break }}, a buy order priced above
              {{ decide("order_price_protection", side="buy", nbo=price_break, order_type="market").bound }}
              fails. No sell order can fail, whatever its limit, while the NBBO bid is
              {{ price_break }} or below.
            parameters:
              low_price_band: 100%
            rules:
              bound: >
                reference * (if side is buy then 100% + low_price_band else 100% - low_price_band)
                when reference <= price_break
            claims:
              No sell order is rejected against a bid at or below the price break: >
                not rejected when side is sell and reference is given and reference <= price_break
            examples:
              - decision: order_price_protection
                about: The rule's own example of a buy order.
                given: {side: buy, nbo: $1.00, limit_price: $2.00}
                expect: {rejected: no, bound: $2.00}
              - decision: order_price_protection
                given: {side: buy, nbo: $1.00, limit_price: $2.01}
                expect: {rejected: yes}
              - decision: order_price_protection
                about: The rule's own example of a sell order.
                given: {side: sell, nbb: $1.00, limit_price: $0.01}
                expect: {rejected: no}
