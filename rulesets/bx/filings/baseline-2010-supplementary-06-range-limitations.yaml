# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The range limitations
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter IV, Section 6, Supplementary Material .06
    heading: Range Limitations for New Option Series
    text: >
      The following limits carry out the Options Listing Procedures Plan ("OLPP") for
      equity options and for options on Exchange Traded Funds and Trust Issued Receipts.
    provisions:
      (a):
        text: >
          While the underlying security is priced at {{ range_price_threshold }} or below, no new series may
          have an exercise price more than {{ low_price_range }} above or below that price, though
          {{ minimum_exercise_prices | words }} exercise prices may always be listed in each expiration month.
          While it is priced above {{ range_price_threshold }}, no new series may have an exercise price more
          than {{ high_price_range }} above or below that price.
        parameters: {range_price_threshold: $20, low_price_range: 100%, high_price_range: 50%, minimum_exercise_prices: 3}
        rules:
          range_limit: if underlying_price <= range_price_threshold then low_price_range else high_price_range
          lower_limit: underlying_price * (100% - range_limit)
          upper_limit: underlying_price * (100% + range_limit)
          within_range_limits(strike): strike is between lower_limit and upper_limit
          among_minimum_exercise_prices: >
            underlying_price <= range_price_threshold and count(listed) < minimum_exercise_prices
            and strike <= minimum_exercise_prices * low_strike_interval
          outside_range_limits: >
            not within_range_limits(strike) and not among_minimum_exercise_prices and not
            (relies_on_dollar_program and is_program_strike(strike))
          forbids: yes when outside_range_limits
        readings:
          - reading: These limits also stand for those that the BOX rules had in Chapter IV, Section 6(b).
            reason: Footnote 3 of SR-BX-2011-006 gives the same figures.
          - reading: >
              The three exercise prices that may always be listed are no higher than the third standard
              strike.
            reason: The exception is for a stock so cheap that three do not fit within the limits.
            when: among_minimum_exercise_prices and not within_range_limits(strike)
        examples:
          - decision: series_listing
            given: {strike: $65, underlying_price: $40, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: no}
