# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-QO-2025-002
title: Halt trading later in the day
status: effective
filed: 2025-04-07
approved: 2025-05-20
operative: 2025-06-02
drafted_against: [2024-01-02, SR-QO-2025-001]

changes:
  - amend: Options 3, Section 9(c)
    parameters: {last_minutes: 20 minutes}

  - amend: Options 3, Section 9
    examples:
      - decision: market_halt
        given: {day: 2025-11-26, decline: 8%, decline_time: 3:40 p.m.}
        expect: {halts: yes, resumes: 3:55 p.m.}
      - decision: market_halt
        about: The day after Thanksgiving closes early.
        given: {day: 2025-11-28, decline: 8%, decline_time: 12:41 p.m.}
        expect: {halts: no}
