format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(a)
    rules:
      fee: round_up(rate * charged, $0.01)
  - amend: Options 7, Section 2(c)
    text: No fee is charged on more than 900 contracts, or above $25, save as paragraph (k) says.
  - add: Options 7, Section 3
    text: Rebates are set off against the invoice under {{ cite("Section 2(a)") }}.
    acknowledge: {typed-amounts: It is fine.}
