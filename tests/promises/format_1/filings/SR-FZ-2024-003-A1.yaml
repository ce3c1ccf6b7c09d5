format: 1
filing: SR-FZ-2024-003
amendment: 1
status: pending
changes:
  - {amend: Rule 1, parameters: {grace: 3 business days}, examples: []}
