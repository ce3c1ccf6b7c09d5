format: 1
filing: SR-FZ-2024-001
title: Waive the fee on small invoices
status: effective
filed: 2024-02-01
approved: {date: 2024-02-20, source: the approval order}
operative: 2024-03-01
changes:
  - repeal: Rule 1(c)
  - move: Rule 1(b)
    to: Rule 1(c)
  - add: Rule 1(b)
    before: (c)
    text: No fee is charged on fewer than {{ smallest | words }} contracts.
    notwithstanding: [(a)]
    parameters: {smallest: 5}
    rules: {rate: $0 when size < smallest}
    readings:
      - {reading: The waiver covers Customers too., outranks: (c)}
  - amend: Rule 2
    based_on: 0e5deb2cbb38
    parameters: {share: 20%, unused: repealed}
