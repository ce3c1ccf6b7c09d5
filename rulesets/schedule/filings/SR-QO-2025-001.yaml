# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-QO-2025-001
title: Raise a taker fee, charge for routing, and promote index options
status: effective
filed: 2025-02-28
operative: 2025-03-03
drafted_against: [2024-01-02]

purpose: >
  The filing raises the fee that a Professional pays to take liquidity in a Penny class. For 100 contracts it goes from
  {{ before.decide("transaction_fee", capacity="professional", product="penny", role="taker", contracts=100).fee }} to
  {{ after.decide("transaction_fee", capacity="professional", product="penny", role="taker", contracts=100).fee }}.
  It charges {{ after.routed_rate }} for each contract of a Routed Order in which a Customer is the maker in a Penny class, and
  waives Customer fees in index options through {{ after.promotion_ends | long_date }}.

  It also lowers the share of Consolidated Volume that earns the third tier of rebates, from
  {{ before.third_share }} to {{ after.third_share }}.

changes:
  - add: Options 7, Section 1, Routed Order
    labelled: no
    text: <b>"Routed Order"</b> means an order that the Exchange sends to another market.

  - amend: Options 7, Section 2
    inputs:
      routed: {type: "boolean, default no", about: the order is a Routed Order}
    tables:
      rates:
        edits:
          - {row: Customer, column: Penny | Maker, to: "Free[^routed]"}
          - {row: Professional, column: Penny | Taker, to: $0.49}
    notes:
      routed:
        text: A Routed Order pays {{ routed_rate }} for each contract instead.
        parameters: {routed_rate: $0.09}
        rules:
          rate: routed_rate when capacity is customer and product is penny and role is maker and routed

  - amend: Options 7, Section 4
    operative: 2025-04-01
    parameters: {third_share: 0.55%}

  - add: Options 7, Section 6.
    heading: Index Promotion
    notwithstanding: Section 2
    text: >
      Through {{ promotion_ends | long_date }}, and notwithstanding {{ cite("Section 2") }}, a Customer pays no
      fee as a maker or a taker in an index option.
    parameters: {promotion_ends: 2025-12-31}
    expires: promotion_ends
    rules:
      rate: $0 when capacity is customer and product is index and role is not auction
    acknowledge:
      expiring: The promotion is meant to lapse. Its words are kept to show how one does.
