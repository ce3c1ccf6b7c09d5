format: 1
filing: SR-EX-2025-001
status: draft
after: SR-EX-2024-003
changes:
  - repeal: Options 7, Section 2(b)
  - amend: Options 7, Section 2(b)
    heading: Gone
  - amend: Options 7, Section 2(c)
    parameters: {caps: repealed}
