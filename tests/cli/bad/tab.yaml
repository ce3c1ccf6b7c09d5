format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(c)
    parameters:
			cap: 900
