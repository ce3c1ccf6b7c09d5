format: 2
filing: SR-FZ-2024-015
status: disapproved
filed: 2024-11-04
disapproved: 2024-12-02
changes:
  - amend: Section 1(d)
    parameters: {surcharge: $20}
