format: 2
filing: SR-FZ-2024-016
status: effective
filed: 2025-01-06
approved: 2025-02-03
operative: to be announced
changes:
  - amend: Section 1(a), note large
    parameters: {size: 100}
