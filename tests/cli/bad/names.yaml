format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(c)
    text: >
      No fee is charged on more than {{ cap | words }} contracts of one order,
      or on more than {{ cpa }} contracts in a day, as {{ cite("(q)") }} says.
    rules:
      charged: >
        min(contracts,
            caps)
      other: 1 when capacity is costumer
      rounded: round(fee)
      order: a order
  - amend: Options 7, Section 2(z)
    heading: Nothing
  - amend: Options 7, Sectoin 1
    heading: Nothing
  - add: Options 7, Section 2(a)
    text: Taken.
  - add: Options 7, Section 3
    scope: rebates
    inputs:
      volume: integar
    rules:
      rebate: standard_rate
      credit: fess.rate
