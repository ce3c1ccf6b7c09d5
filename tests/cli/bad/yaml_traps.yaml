format: 1
filing: SR-EX-2025-001
status: draft
title: Tier #1 pricing
changes:
  - amend: Options 7, Section 2(c)
    text: {{ cap }} contracts at most.
    parameters:
      sizes: [1,000]
      open: 9:30
    rules:
      large: > 5
    examples:
      - decision: execution_fee
        given: {capacity: firm, contracts: 2, monthly_volume: 50,000}
        expect: {tier: 3}
  - add: Options 7, Section 3
    text: The fees are as follows: none.
