# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The $1 Strike Price Program
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter IV, Section 6, Supplementary Material .02
    heading: $1 Strike Price Program
    inputs:
      dollar_program:
        type: boolean, default dollar_class and product is equity
        about: the class is on a stock in the $1 Strike Price Interval Program
      long_term: {type: "boolean, default no", about: more than nine months remain to expiration}
    decisions:
      dollar_strikes: [strikes, crowded]
    rules:
      in_dollar_program: >
        if dollar_program and product is not equity
        then refuse "only a class on an individual stock can be in the $1 program; for $1 steps, give dollar_class"
        else dollar_program
      expires_long_term: expiration > listing_date + 9 months
    readings:
      - reading: >
          A stock whose monthly series trade in $1 steps is taken to be in the Program, unless it is said not to be.
        reason: The Program is the ordinary authority for those steps in a stock. No other product can be in it.
        when: dollar_class
    examples:
      - decision: series_listing
        about: A fund cannot be in the Program.
        given: {cycle: weekly, product: etf, dollar_program: yes, strike: $22, underlying_price: $22,
          listing_date: 2014-07-28, expiration: 2014-08-01, warranted: yes, weekly_classes: 1}
        fails: refused
      - decision: series_listing
        about: A stock outside the Program is not held to its ban on $2.50 strikes.
        given: {dollar_class: yes, dollar_program: no, strike: $22.50, underlying_price: $24, initial: yes,
          listing_date: 2014-06-02, expiration: 2014-08-16}
        expect: {allowed: yes}
    provisions:
      (a):
        text: >
          A class in the Program may have strikes at {{ dollar_interval }} intervals, from
          {{ dollar_interval }} to {{ dollar_ceiling }}, besides its standard strikes at
          {{ standard_spacing }} intervals.
        parameters: {dollar_interval: $1, dollar_ceiling: $50, standard_spacing: $5}
        rules:
          standard_strikes: >
            round_up(max(lower_limit, standard_spacing), standard_spacing) to upper_limit by standard_spacing
          is_program_strike(strike): >
            strike is between dollar_interval and dollar_ceiling
            and (is_permitted_dollar_strike(strike) or is_between_standard_strikes(strike))
          program_strikes: >
            each strike in dollar_interval to dollar_ceiling by $0.50 where is_program_strike(strike)
          strikes: >
            each strike in sorted(distinct(standard_strikes + program_strikes))
            where strike is not in listed and not is_barred_strike(strike)
          is_barred_strike(strike): no
          relies_on_dollar_program: in_dollar_program and cycle is not weekly and not on_standard_interval
          allows: yes when relies_on_dollar_program and is_program_strike(strike)
          within_dollar_program_range: in_dollar_program and cycle is not weekly and is_program_strike(strike)
        readings:
          - reading: >
              The strikes given are the standard ones within the range limits and the
              Program's own, less those already listed.
            reason: The lists that the filings print hold both kinds.
          - reading: A strike that the Program allows may be listed though it is beyond the range limits.
            reason: The Program sets its own range, and a standard strike within that range is one of its strikes.
            when: within_dollar_program_range and not within_range_limits(strike)
      (b):
        text: >
          Other than in long-term series, a {{ dollar_interval }} strike may be added if it is within
          {{ dollar_strike_distance }} of the previous day's closing price.
        parameters: {dollar_strike_distance: $5}
        rules:
          is_permitted_dollar_strike(strike): >
            not long_term and strike is a multiple of dollar_interval
            and abs(strike - previous_close) <= dollar_strike_distance
        examples:
          - decision: dollar_strikes
            about: Isilon closed at $26.29 and opened at $33.83.
            given: {underlying_price: $33.83, previous_close: $26.29, opening_price: $33.83}
            includes: {strikes: [$31]}
            excludes: {strikes: [$32, $33, $34, $36, $37, $38]}
          - decision: dollar_strikes
            about: A close at $14 and an opening above $27.
            given: {underlying_price: $27.50, previous_close: $14, opening_price: $27.50}
            excludes: {strikes: [$21, $22]}
          - decision: series_listing
            given: {strike: $23, underlying_price: $24, dollar_class: yes, initial: yes,
              listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: yes}
      (c):
        text: >
          A class in the Program may have strikes at {{ two_fifty_interval }} intervals, up to
          {{ low_strike_ceiling | short }} and within the range limits of {{ cite(".06") }}, if the strike is
          more than {{ dollar_strike_distance }} from the price of the underlying security or the series is
          long-term. No {{ dollar_interval }} strike may be listed within {{ two_fifty_clearance }} of an
          existing {{ two_fifty_interval }} strike.
        parameters: {two_fifty_interval: $2.50, two_fifty_clearance: $0.50}
        rules:
          is_two_fifty_strike(strike): >
            strike is a multiple of two_fifty_interval and strike is not a multiple of standard_spacing
          is_between_standard_strikes(strike): >
            is_two_fifty_strike(strike) and strike <= low_strike_ceiling and within_range_limits(strike)
            and (long_term or abs(strike - underlying_price) > dollar_strike_distance)
          is_near_two_fifty_strike(strike): >
            strike is a multiple of dollar_interval
            and (some other in listed satisfies is_two_fifty_strike(other)
            and abs(other - strike) <= two_fifty_clearance)
          crowded: each strike in strikes where is_near_two_fifty_strike(strike)
          forbids:
            - >
              yes when in_dollar_program and cycle is not weekly and is_two_fifty_strike(strike)
              and not is_program_strike(strike)
            - yes when relies_on_dollar_program and is_near_two_fifty_strike(strike)
        readings:
          - reading: A strike too close to a listed $2.50 strike stays in `strikes`, and is named in `crowded`.
            reason: It may not be listed in that expiration, but it may in one that has no such strike.
            when: crowded is not empty
        examples:
          - decision: dollar_strikes
            about: At $24 the $12.50 strike may be listed.
            given: {underlying_price: $24}
            includes: {strikes: [$12.50]}
          - decision: dollar_strikes
            about: After a fall to $16, that strike stands in the way of $12 and $13.
            given: {underlying_price: $16, listed: [$12.50]}
            expect: {crowded: [$12, $13]}
          - decision: series_listing
            given: {strike: $13, underlying_price: $16, dollar_class: yes, listed: [$12.50], initial: yes,
              listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: no}
          - decision: series_listing
            given: {strike: $22.50, underlying_price: $24, dollar_class: yes, initial: yes,
              listing_date: 2014-06-02, expiration: 2014-08-16}
            expect: {allowed: no}
