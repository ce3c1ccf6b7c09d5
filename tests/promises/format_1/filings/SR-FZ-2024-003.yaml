format: 1
filing: SR-FZ-2024-003
status: pending
changes:
  - {amend: Rule 1, parameters: {grace: 5 business days}, examples: []}
