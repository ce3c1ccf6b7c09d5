format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(b)
    examples:
      - decision: execution_fee
        given: {capacty: customer, contracts: 1.5}
        expect: {fees: $0, tier: high}
      - decision: execution_fees
        expect: {fee: $0}
