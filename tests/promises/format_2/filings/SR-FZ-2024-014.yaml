format: 2
filing: SR-FZ-2024-014
status: suspended
filed: 2024-10-01
operative: 2024-10-01
suspended: 2024-11-01
changes:
  - amend: Section 1(d)
    parameters: {surcharge: $9}
