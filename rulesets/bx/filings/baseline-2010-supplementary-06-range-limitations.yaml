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
    rules:
      subject_to_range_limits: product is in [equity, etf, trust_receipt]
    provisions:
      (a):
        text: |
          Save as {{ cite("(b)") }} through {{ cite("(d)") }} allow, while the underlying security is priced at
          {{ range_price_threshold }} or below, no new series may have an exercise price more than {{ low_price_range }}
          above or below that price, though at least {{ minimum_exercise_prices | words }} exercise prices may always be
          listed in each expiration month. While it is priced above {{ range_price_threshold }},
          no new series may have an exercise price more than {{ high_price_range }} above or below that price.

          That price is determined from:
        inputs:
          range_exception:
            type: boolean, default no
            about: an exception to the range limitations, whose text this rulebook lacks, covers the series
        parameters:
          range_price_threshold: $20
          low_price_range: 100%
          high_price_range: 50%
          minimum_exercise_prices: 3
        rules:
          range_limit: if underlying_price <= range_price_threshold then low_price_range else high_price_range
          lower_limit: underlying_price * (100% - range_limit)
          upper_limit: underlying_price * (100% + range_limit)
          within_range_limits(strike): strike is between lower_limit and upper_limit
          among_minimum_exercise_prices: >
            underlying_price <= range_price_threshold and count(listed) < minimum_exercise_prices
            and strike <= minimum_exercise_prices * low_strike_interval
          outside_range_limits: not (within_range_limits(strike) or among_minimum_exercise_prices or range_exception)
          forbids: yes when subject_to_range_limits and outside_range_limits and not within_dollar_program_range
        readings:
          - reading: These limits also stand for those that the BOX rules had in Chapter IV, Section 6(b).
            reason: Footnote 3 of SR-BX-2011-006 gives the same figures.
          - reading: The three exercise prices that may always be listed are no higher than the third standard strike.
            reason: The exception is for a stock so cheap that three do not fit within the limits.
            when: among_minimum_exercise_prices and not within_range_limits(strike)
          - reading: Whether one of the exceptions covers a series is an input. Unless it is given, none does.
            reason: SR-BX-2014-038 cites the exceptions and does not print them.
            when: not within_range_limits(strike)
          - reading: The price of the underlying security is an input.
            reason: SR-BX-2014-038 does not print the measures of it.
        examples:
          - decision: series_listing
            given: {strike: $65, underlying_price: $40, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: no}
          - decision: series_listing
            about: A strike beyond the limit may be listed under an exception.
            given: {strike: $25, underlying_price: $10, range_exception: yes, initial: yes,
              listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: yes}
          - decision: series_listing
            about: These limits do not reach an ETN.
            given: {cycle: weekly, product: etn, strike: $80, underlying_price: $50, listing_date: 2014-07-28,
              expiration: 2014-08-01, warranted: yes, weekly_classes: 1}
            expect: {allowed: no}
            excludes:
              forbidden_by: ["Chapter IV, Section 6, Supplementary Material .06(a)", "Options 4, Section 5(k)"]
        provisions:
          (i): &unprinted This text is not printed in the filings.
          (ii): *unprinted
          (iii): *unprinted
      (b): *unprinted
      (c): *unprinted
      (d): *unprinted
      (e): *unprinted
