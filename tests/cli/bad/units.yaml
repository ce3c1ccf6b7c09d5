format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - add: Options 7, Section 2(d)
    parameters:
      typo: $1.0O
    rules:
      marked_up: $1 + 5%
      squared: $1 * $1
      cheap: rate < 1
      mixed: if routed then $1 else 2%
      vague: $1 when contracts
      unranked: $1
    tables:
      steps:
        when: {Rate: rate}
        then: {Step: step}
        rows: |
          less than 1   | $0.01
          $1 or greater | $0.05 | $0.10
          over the top  | $1
  - add: Options 7, Section 2(e)
    rules:
      unranked: $2
