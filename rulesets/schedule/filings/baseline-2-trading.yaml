# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
baseline: 2024-01-02
title: Halts and errors

changes:
  - add: Options 3
    heading: Trading Rules
    provisions:
      Section 9.:
        heading: Market-Wide Circuit Breaker
        scope: halts
        inputs:
          day: date
          decline:
            type: percent, not negative
            about: How far the index stands below its last close.
          decline_time: time
          halted_level:
            type: integer, not negative, at most 2, default 0
            about: The highest level for which trading has already been halted that day.
        decisions:
          market_halt: [level, halts, resumes]
        assumes:
          The market is open that day: is_business_day(day)
          The decline comes during trading hours: decline_time is between opening_time(day) and closing_time(day)
        provisions:
          (a):
            text: |
              A fall in the S&P 500 Index from its last close has these levels:

              {{ levels }}
            parameters: {first_decline: 7%, second_decline: 13%, third_decline: 20%}
            tables:
              levels:
                when: {Decline: decline}
                then: {Level: level}
                means: {No level: "0"}
                rows: |
                  Below {{ first_decline }}                              | No level
                  {{ first_decline }} to less than {{ second_decline }}  | 1
                  {{ second_decline }} to less than {{ third_decline }}  | 2
                  At or above {{ third_decline }}                        | 3
          (b):
            text: >
              At Level 1 or Level 2, trading halts for {{ pause }}, but only once a day for each level.
            parameters: {pause: 15 minutes}
            rules:
              halts: level > halted_level
              resumes: if halts then decline_time + pause else none
          (c):
            notwithstanding: (b)
            text: >
              Notwithstanding {{ cite("(b)") }}, trading does not halt at those levels in the last
              {{ last_minutes }} before the close.
            parameters: {last_minutes: 35 minutes}
            rules:
              halts: no when level < 3 and decline_time > closing_time(day) - last_minutes
          (d):
            notwithstanding: (b)
            text: At Level 3, trading halts for the rest of the day.
            rules:
              resumes: none when level is 3
        examples:
          - decision: market_halt
            given: {day: 2024-11-27, decline: 8%, decline_time: 3:25 p.m.}
            expect: {halts: yes, resumes: 3:40 p.m.}
          - decision: market_halt
            about: The day after Thanksgiving closes early.
            given: {day: 2024-11-29, decline: 8%, decline_time: 12:26 p.m.}
            expect: {halts: no}

      Section 20.:
        heading: Obvious Errors
        scope: errors
        inputs:
          theoretical_price: money, positive, whole cents
          execution_price: money, positive, whole cents
          executed: time
          requested: time
          customer: boolean, default no
        decisions:
          obvious_error: [minimum_amount, is_obvious, is_timely]
        assumes:
          Review is requested after the execution: requested >= executed
        provisions:
          (a):
            text: |
              An execution is an Obvious Error if its price differs from the Theoretical Price by at least
              this amount:

              {{ amounts }}
            tables:
              amounts:
                when: {Theoretical Price: theoretical_price}
                then: {Minimum Amount: minimum_amount}
                rows: |
                  Below $2.00               | $0.25
                  $2.00 to $5.00            | $0.40
                  Above $5.00 to $10.00     | $0.50
                  Above $10.00 to $20.00    | $0.80
                  Above $20.00 to $50.00    | $1.00
                  Above $50.00 to $100.00   | $1.50
                  Above $100.00             | $2.00
            rules:
              is_obvious: abs(execution_price - theoretical_price) >= minimum_amount
          (b):
            text: >
              A party must ask for review within {{ review_period }} of the execution, or within
              {{ customer_period }} if it is a Customer.
            parameters: {review_period: 15 minutes, customer_period: 30 minutes}
            rules:
              is_timely: requested - executed <= (if customer then customer_period else review_period)
        examples:
          - decision: obvious_error
            given: {theoretical_price: $4.00, execution_price: $4.40, executed: "10:02:15", requested: 10:20 a.m.}
            expect: {is_obvious: yes, is_timely: no}
