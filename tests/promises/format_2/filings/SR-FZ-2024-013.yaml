format: 2
filing: SR-FZ-2024-013
status: withdrawn
filed: 2024-08-01
operative: 2024-08-01
withdrawn: 2024-09-03
changes:
  - amend: Section 1(d)
    parameters: {window: 30 minutes}
