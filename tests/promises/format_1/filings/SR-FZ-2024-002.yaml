format: 1
filing: SR-FZ-2024-002
status: withdrawn
filed: 2024-04-01
changes:
  - add: Rule 3
    after: Rule 1
    text: Notices are in writing.
