# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-QO-2025-003
title: Add a band to the table of obvious errors
status: draft
drafted_against: [2024-01-02, SR-QO-2025-001, SR-QO-2025-002]

changes:
  - amend: Options 3, Section 20(a)
    tables:
      amounts:
        edits:
          - {row: Above $100.00, to: Above $100.00 to $250.00 | $2.00}
          - add_row: Above $250.00 | $3.50
