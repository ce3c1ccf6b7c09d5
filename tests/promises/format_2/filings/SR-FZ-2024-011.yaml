format: 2
filing: SR-FZ-2024-011
title: Change two tables, in two stages
status: effective
filed: 2024-02-15
operative: 2024-03-01
drafted_against: [2024-01-02]
sealed: sha256:83322a4397b5bf90
purpose: >
  The surcharge rises from {{ before.surcharge }} to {{ after.surcharge }} under {{ cite("Section 1(d)") }}.
changes:
  - amend: Section 1(a)
    tables:
      rates:
        edits:
          - {row: Market Maker, column: Maker, to: $(0.22)}
  - amend: Section 1(b)
    tables:
      rebates:
        edits:
          - {add_row: "20,000 or more | $0.03 | E", after: "5,000 or more"}
          - {repeal_row: "90,000 or more"}
          - {repeal_column: Code}
          - {add_column: Tier, cells: "0 | 1 | 2 | 3", then: tier}
  - amend: Section 1(d)
    operative: 2024-04-01
    parameters: {surcharge: $3}
