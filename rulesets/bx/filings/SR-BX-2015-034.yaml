# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-BX-2015-034
title: Measure Order Price Protection from the Reference BBO, and end intraday deactivation
status: effective
filed: 2015-06-12
operative:
  date: 2015-07-12
  assumed: This is thirty days after filing. The Exchange asked for the delay to be waived, and the answer is not known.

purpose: >
  Order Price Protection rejects an order that is priced too far through the other side of the market. The filing
  measures that distance from the better of the NBBO and the Exchange's own best price, which may include a Price
  Improving Order. It also ends the Exchange's power to turn the protection off during the day.

  The better price can tighten the test. With the National Best Offer at $1.10 and the Exchange's own at $1.07,
  the price above which a buy order is rejected falls from
  {{ before.decide("order_price_protection", side="buy", nbo="$1.10", order_type="market").bound }} to
  {{ after.decide("order_price_protection", side="buy", nbo="$1.10", internal_offer="$1.07", order_type="market").bound }}.

  Some orders are newly accepted, however. A reference price of {{ after.price_break }} or below allows
  {{ after.low_price_band }} in place of {{ after.band }}. With the National Best Offer at $1.05 and the Exchange's own
  at $1.00, that price rises from
  {{ before.decide("order_price_protection", side="buy", nbo="$1.05", order_type="market").bound }} to
  {{ after.decide("order_price_protection", side="buy", nbo="$1.05", internal_offer="$1.00", order_type="market").bound }}.

changes:
  - amend: Chapter VI, Section 18(a)
    text: >
      OPP runs from the opening to the close on every trading day, and pauses while
      trading is halted.
    inputs: {deactivated: repealed}
    rules:
      rejected: no when session is not open
    examples:
      - decision: order_price_protection
        given: {side: buy, nbo: $1.10, limit_price: $9.00, session: halted}
        expect: {rejected: no}
      - decision: order_price_protection
        given: {side: buy, nbo: $1.10, limit_price: $9.00, deactivated: yes}
        expect: {rejected: yes}

  - amend: Chapter VI, Section 18(b)(i)
    text: >
      Where the better of the NBBO and the internal market BBO (the "Reference BBO")
      on the order's contra-side is above {{ price_break }}, the
      order fails if its limit is more than {{ band }} through that Reference BBO. Thus,
      with the Reference BBO offer at {{ example_price }}, a buy order priced above
      {{ decide("order_price_protection", side="buy", nbo=example_price, order_type="market").bound }}
      fails; and with the Reference BBO bid at {{ example_price }}, a sell order priced below
      {{ decide("order_price_protection", side="sell", nbb=example_price, order_type="market").bound }}
      fails.
    inputs:
      internal_bid: {type: "price, optional", about: "the Exchange's own best bid, with Price Improving Orders"}
      internal_offer: {type: "price, optional", about: "the Exchange's own best offer, with Price Improving Orders"}
    about: {internal_bid: the Exchange's own best bid, internal_offer: the Exchange's own best offer}
    rules:
      reference: >
        if side is buy then lowest_given(nbo, internal_offer) else highest_given(nbb, internal_bid)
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
      - decision: order_price_protection
        about: A Price Improving Order inside the NBO tightens the bound.
        given: {side: buy, nbo: $1.10, internal_offer: $1.07, limit_price: $1.62}
        expect: {rejected: yes, reference: $1.07, bound: $1.605}
      - decision: order_price_protection
        about: One that brings the reference down to the price break widens it.
        given: {side: buy, nbo: $1.05, internal_offer: $1.00, limit_price: $1.90}
        expect: {rejected: no, bound: $2.00}

  - amend: Chapter VI, Section 18(b)(ii)
    text: >
      Where the Reference BBO on the order's contra-side is {{ price_break }} or below, the
      order fails if its limit is more than {{ low_price_band }} through that Reference BBO.
      Thus, with the Reference BBO offer at {{ price_break }}, a buy order priced above
      {{ decide("order_price_protection", side="buy", nbo=price_break, order_type="market").bound }}
      fails. No sell order can fail, whatever its limit, while the Reference BBO bid is
      {{ price_break }} or below.
