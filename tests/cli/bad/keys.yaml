format: 1
filing: SR-EX-2025-001
status: draft
titel: A misspelt key
filed: 2025-02-30
changes:
  - amend: Options 7, Section 2(c)
    parameter:
      cap: 900
    text: First.
    text: Second.
  - amned: Options 7, Section 2(b)
  - move: Options 7, Section 1
  - add: Options 7, Section 3
    rules: [a, b]
    heading: [Reserved]
