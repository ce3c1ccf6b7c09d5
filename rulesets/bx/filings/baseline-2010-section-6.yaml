# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: Chapter IV, Section 6 before SR-BX-2011-006 and SR-BX-2014-038
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter IV
    heading: Securities Traded on BX Options
    scope: listing

  - add: Chapter IV, Section 6
    heading: Series of Options Contracts Open for Trading
    types:
      price: money, positive
    # Facts that several provisions need. Every other input stands beside its provision.
    inputs:
      strike: {type: price, about: the exercise price of the series}
      underlying_price: {type: price, about: the price of the underlying security}
      previous_close:
        type: price, default underlying_price
        about: its closing price in the primary market on the previous trading day
      listing_date: {type: date, about: the day on which the series is to be listed}
      expiration: {type: date, about: the day on which the series expires}
      cycle:
        type: one of monthly, weekly, quarterly, default monthly
        about: weekly is a Short Term Option Series, and quarterly a Quarterly Options Series
      initial: {type: "boolean, default no", about: the series is among the first opened for its expiration}
      listed: {type: "list of price, default []", about: "the other strikes of the expiration, open or opening"}
      designated_elsewhere:
        type: boolean, default no
        about: another exchange chose the class for each program on which the series relies
      warranted:
        type: boolean
        about: the Exchange finds that an orderly market, customer demand or a price move calls for more series
    decisions:
      series_listing: [allowed, forbidden_by, interval_under]
    rules:
      # Each provision that offers a strike interval defines `allows`, and each that bars a series `forbids`.
      interval_under: provisions where allows
      forbidden_by: >
        if in_dollar_program and cycle is monthly and long_term is not expires_long_term
        then refuse "long_term must be yes if, and only if, the series expires more than nine months after it is listed"
        else provisions where forbids
      no_interval_permits: interval_under is empty
      allowed: forbidden_by is empty

    provisions:
      (d):
        text: "Options on individual stocks are listed at the following strike intervals:"
        inputs:
          product:
            type: one of equity, etf, etn, trust_receipt, index, default equity
            about: what underlies the class; equity is an individual stock
        rules:
          on_standard_interval: strike is a multiple of standard_interval(strike)
          allows: yes when cycle is not weekly and on_standard_interval
          forbids:
            - yes when cycle is monthly and product is equity and no_interval_permits
            - >
              refuse "before 2020 this rulebook has no rule for quarterly series, or for monthly ones on other products"
              when cycle is quarterly or (cycle is monthly and product is not equity)
        readings:
          - reading: A strike is on an interval if it is a whole multiple of it.
            reason: The rule gives the interval and no starting point.
          - reading: These intervals are taken from the later Options 4, Section 5(d).
            reason: SR-BX-2014-038 marks them "No Change" and does not print them.
        examples:
          - decision: series_listing
            given: {strike: $22.50, underlying_price: $24, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: yes}
          - decision: series_listing
            given: {strike: $27.50, underlying_price: $24, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: no, interval_under: []}
          - decision: series_listing
            given: {strike: $27, underlying_price: $24, product: etf}
            fails: refused
        provisions:
          i.:
            text: "{{ low_strike_interval }} or wider, for a strike of {{ low_strike_ceiling }} or below;"
            parameters: {low_strike_interval: $2.50, low_strike_ceiling: $25.00}
            rules:
              standard_interval(strike): low_strike_interval when strike <= low_strike_ceiling
          ii.:
            text: "{{ middle_strike_interval }} or wider, for a strike above {{ low_strike_ceiling }}; and"
            parameters: {middle_strike_interval: $5.00}
            rules:
              standard_interval(strike): middle_strike_interval when strike > low_strike_ceiling
          iii.:
            text: "{{ high_strike_interval }} or wider, for a strike above {{ high_strike_floor }}."
            parameters: {high_strike_interval: $10.00, high_strike_floor: $200.00}
            rules:
              standard_interval(strike): high_strike_interval when strike > high_strike_floor
            readings:
              - reading: Where this paragraph and the one before it both apply, this one prevails.
                reason: It would otherwise have no effect.
                outranks: ii.
                when: strike > high_strike_floor
            examples:
              - decision: series_listing
                given: {strike: $205, underlying_price: $200, initial: yes,
                  listing_date: 2014-06-02, expiration: 2014-08-16}
                expect: {allowed: no}

      Supplementary Material:
        heading: to Section 6
