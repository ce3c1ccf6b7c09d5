format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(c)
    rules:
      charged: if fee > $100 then 200 else contracts
  - amend: Options 7, Section 2(a)
    notwithstanding: (b)
