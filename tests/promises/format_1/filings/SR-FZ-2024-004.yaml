format: 1
filing: SR-FZ-2024-004
status: draft
after: SR-FZ-2024-003
changes:
  - {amend: Rule 1(c), parameters: {customer_rate: $0.05}}
