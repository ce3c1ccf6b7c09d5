# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The listing rules before SR-BX-2011-006 and SR-BX-2014-038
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
      interest:
        strike: price
        call_open_interest: integer, not negative
        put_open_interest: integer, not negative
    inputs:
      strike: price
      underlying_price: price
      previous_close: price, default underlying_price
      listing_date: date
      expiration: date
      cycle: one of monthly, weekly, quarterly, default monthly
      long_term: {type: "boolean, default no", about: more than nine months remain to expiration}
      initial: {type: "boolean, default no", about: the series is among the first opened for its expiration}
      listed: {type: "list of price, default []", about: "the other strikes of the expiration, open or opening"}
      listed_elsewhere: {type: "boolean, default no", about: another exchange has opened the series}
      designated_elsewhere: {type: "boolean, default no", about: another exchange chose the class for the program}
      customer_interest: {type: "boolean, default no", about: customers have shown interest in the series}
      warranted:
        type: boolean
        about: the Exchange finds that an orderly market, customer demand or a price move calls for more series
    decisions:
      series_listing: [allowed, forbidden_by, interval_under]
    rules:
      # Each provision that offers a strike interval defines `allows`, and each that bars a series `forbids`.
      interval_under: provisions where allows
      forbidden_by: >
        if dollar_class and cycle is monthly and long_term is not (expiration > listing_date + 9 months)
        then refuse "long_term must be yes if, and only if, the series expires more than nine months after it is listed"
        else provisions where forbids
      off_interval: interval_under is empty
      allowed: forbidden_by is empty

    provisions:
      (d):
        text: "Options on individual stocks are listed at the following strike intervals:"
        inputs:
          product: one of equity, etf, etn, trust_receipt, default equity
        rules:
          on_standard_interval: strike is a multiple of standard_interval(strike)
          allows: yes when cycle is not weekly and on_standard_interval
          forbids:
            - yes when cycle is monthly and product is equity and off_interval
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
            text: "{{ narrow_interval }} or wider, for a strike of {{ narrow_ceiling }} or below;"
            parameters: {narrow_interval: $2.50, narrow_ceiling: $25.00}
            rules:
              standard_interval(strike): narrow_interval when strike <= narrow_ceiling
          ii.:
            text: "{{ middle_interval }} or wider, for a strike above {{ narrow_ceiling }}; and"
            parameters: {middle_interval: $5.00}
            rules:
              standard_interval(strike): middle_interval when strike > narrow_ceiling
          iii.:
            text: "{{ wide_interval }} or wider, for a strike above {{ wide_floor }}."
            parameters: {wide_interval: $10.00, wide_floor: $200.00}
            rules:
              standard_interval(strike): wide_interval when strike > wide_floor
            readings:
              - reading: Where this paragraph and the one before it both apply, this one prevails.
                reason: It would otherwise have no effect.
                outranks: ii.
                when: strike > wide_floor
            examples:
              - decision: series_listing
                given: {strike: $205, underlying_price: $200, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
                expect: {allowed: no}

      Supplementary Material:
        heading: to Section 6
        provisions:
          .02:
            heading: $1 Strike Price Program
            inputs:
              dollar_class: {type: "boolean, default no", about: the class's monthly series trade in $1 steps}
            decisions:
              dollar_strikes: [strikes, crowded]
            provisions:
              (a):
                text: >
                  A class in the Program may have strikes at {{ dollar_step }} intervals, from
                  {{ dollar_step }} to {{ dollar_ceiling }}, besides its standard strikes at
                  {{ standard_step }} intervals.
                parameters: {dollar_step: $1, dollar_ceiling: $50, standard_step: $5}
                rules:
                  standard_strikes: >
                    round_up(max(lower_limit, standard_step), standard_step) to upper_limit by standard_step
                  in_program(strike): >
                    strike is between dollar_step and dollar_ceiling
                    and (is_near(strike) or is_between_standards(strike))
                  program_strikes: each strike in dollar_step to dollar_ceiling by $0.50 where in_program(strike)
                  strikes: >
                    each strike in sorted(distinct(standard_strikes + program_strikes))
                    where strike is not in listed and not is_barred(strike)
                  is_barred(strike): no
                  uses_dollar_program: dollar_class and cycle is not weekly and not on_standard_interval
                  allows: yes when uses_dollar_program and in_program(strike)
                readings:
                  - reading: >
                      The strikes given are the standard ones within the range limits and the
                      Program's own, less those already listed.
                    reason: The lists that the filings print hold both kinds.
              (b):
                text: >
                  Other than in long-term series, a {{ dollar_step }} strike may be added if it is within
                  {{ reach }} of the previous day's closing price.
                parameters: {reach: $5}
                rules:
                  is_near(strike): >
                    not long_term and strike is a multiple of dollar_step and abs(strike - previous_close) <= reach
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
                  A class in the Program may have strikes at {{ half_step }} intervals, up to
                  {{ narrow_ceiling | short }} and within the range limits of {{ cite(".06") }}, if the strike is
                  more than {{ reach }} from the price of the underlying security or the series is long-term.
                  No {{ dollar_step }} strike may be listed within {{ crowding }} of an existing
                  {{ half_step }} strike.
                parameters: {half_step: $2.50, crowding: $0.50}
                rules:
                  is_half_strike(strike): strike is a multiple of half_step and strike is not a multiple of standard_step
                  is_between_standards(strike): >
                    is_half_strike(strike) and strike <= narrow_ceiling and within_limits(strike)
                    and (long_term or abs(strike - underlying_price) > reach)
                  is_crowded(strike): >
                    strike is a multiple of dollar_step
                    and (some other in listed satisfies is_half_strike(other) and abs(other - strike) <= crowding)
                  crowded: each strike in strikes where is_crowded(strike)
                  forbids:
                    - yes when dollar_class and cycle is not weekly and is_half_strike(strike) and not in_program(strike)
                    - yes when uses_dollar_program and is_crowded(strike)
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

          .06:
            heading: Range Limitations for New Option Series
            text: >
              The following limits carry out the Options Listing Procedures Plan ("OLPP") for
              equity options and for options on Exchange Traded Funds and Trust Issued Receipts.
            provisions:
              (a):
                text: >
                  While the underlying security is priced at {{ limit_break }} or below, no new series may have
                  an exercise price more than {{ low_price_limit }} above or below that price, though
                  {{ fewest_strikes | words }} exercise prices may always be listed in each expiration month.
                  While it is priced above {{ limit_break }}, no new series may have an exercise price more than
                  {{ high_price_limit }} above or below that price.
                parameters: {limit_break: $20, low_price_limit: 100%, high_price_limit: 50%, fewest_strikes: 3}
                rules:
                  range_limit: if underlying_price <= limit_break then low_price_limit else high_price_limit
                  lower_limit: underlying_price * (100% - range_limit)
                  upper_limit: underlying_price * (100% + range_limit)
                  within_limits(strike): strike is between lower_limit and upper_limit
                  among_fewest: >
                    underlying_price <= limit_break and count(listed) < fewest_strikes
                    and strike <= fewest_strikes * narrow_interval
                  beyond_limits: >
                    not within_limits(strike) and not among_fewest and not (uses_dollar_program and in_program(strike))
                  forbids: yes when beyond_limits
                readings:
                  - reading: These limits also stand for those that the BOX rules had in Chapter IV, Section 6(b).
                    reason: Footnote 3 of SR-BX-2011-006 gives the same figures.
                  - reading: The three exercise prices that may always be listed are no higher than the third standard strike.
                    reason: The exception is for a stock so cheap that three do not fit within the limits.
                    when: among_fewest and not within_limits(strike)
                examples:
                  - decision: series_listing
                    given: {strike: $65, underlying_price: $40, initial: yes, listing_date: 2014-06-02, expiration: 2014-08-16}
                    expect: {allowed: no}

          .07:
            heading: Short Term Option Series
            text: >
              On a Thursday or Friday that is a business day (a "Short Term Option Opening Date"), the
              Exchange may open series in an approved class that expire on the Friday of the following
              business week (a "Short Term Option Expiration Date"). An opening date or expiration date
              that is not a business day moves back to the business day before it. These terms apply:
            inputs:
              quarterly: {type: "boolean, default no", about: the class has Quarterly Options Series}
            decisions:
              weekly_expirations: [opening_day, expirations]
            rules:
              this_friday: weekday_on_or_after(friday, start_of_week(listing_date))
              first_friday: this_friday + 1 week
              opening_day: >
                listing_date is in [business_day_on_or_before(this_friday - 1 day), business_day_on_or_before(this_friday)]
              fridays: "[first_friday]"
              expirations: business_day_on_or_before(friday) for each friday in fridays where is_free(friday)
              forbids: >
                yes when cycle is weekly and initial and (not opening_day or expiration is not in expirations)
            readings:
              - reading: Counting starts with the Friday of the week after the listing date.
                reason: That is what listed chains show.
            examples:
              - decision: weekly_expirations
                given: {listing_date: 2014-07-24}
                expect: {opening_day: yes, expirations: [2014-08-01]}
              - decision: series_listing
                about: A Tuesday is not an opening date.
                given: {cycle: weekly, initial: yes, strike: $50, underlying_price: $50, listing_date: 2014-07-22,
                  expiration: 2014-08-01, weekly_classes: 1}
                expect: {allowed: no}
            provisions:
              (a):
                text: >
                  The Exchange may choose as many as {{ most_weekly_classes | words }} ({{ most_weekly_classes }})
                  of its listed classes for Short Term Option Series, and may add any class that another exchange
                  has chosen under a like program. A class may have as many as {{ most_weekly_series | words }}
                  ({{ most_weekly_series }}) Short Term Option Series for each expiration date, besides any that
                  other exchanges have opened in the classes that they chose.
                inputs:
                  weekly_classes:
                    type: integer, positive
                    about: how many classes the Exchange has chosen for weeklies, counting this one
                parameters: {most_weekly_classes: 30, most_weekly_series: 20}
                rules:
                  forbids:
                    - yes when cycle is weekly and not designated_elsewhere and weekly_classes > most_weekly_classes
                    - >
                      yes when cycle is weekly and count(listed) >= most_weekly_series
                      and not (designated_elsewhere and listed_elsewhere)
                readings:
                  - reading: Each strike counts as one series, with its put and call together.
                    reason: The rule's own example counts seven series as seven strike prices.
                    when: cycle is weekly
                examples:
                  - decision: series_listing
                    given: {cycle: weekly, strike: $50, underlying_price: $50, listing_date: 2014-07-28,
                      expiration: 2014-08-01, warranted: yes, weekly_classes: 51}
                    expect: {allowed: no}
                  - decision: series_listing
                    given:
                      cycle: weekly
                      strike: $400
                      underlying_price: $500
                      listing_date: 2014-07-28
                      expiration: 2014-08-01
                      warranted: yes
                      weekly_classes: 1
                      listed: [410, 420, 430, 440, 450, 460, 470, 480, 490, 500, 510, 520, 530, 540, 550,
                        560, 570, 580, 590, 600, 610, 620, 630, 640, 650, 660, 670, 680, 690, 700]
                    expect: {allowed: no}
              (b):
                text: >
                  A Short Term Option Series may not expire in the week in which the class's monthly series
                  expire, or on a day on which its Quarterly Options Series expire.
                rules:
                  monthly_friday(day as date): weekday_on_or_after(friday, start_of_month(day)) + 2 weeks
                  in_monthly_week(day as date): start_of_week(day) is start_of_week(monthly_friday(day))
                  is_quarterly_day(day as date): quarterly and day is business_day_on_or_before(end_of_quarter(day))
                  is_free(day as date): >
                    not in_monthly_week(day) and not is_quarterly_day(business_day_on_or_before(day))
                  forbids: yes when cycle is weekly and not is_free(expiration)
                readings:
                  - reading: Monthly series expire in the week of the month's third Friday.
                    reason: Footnote 6 of SR-BX-2020-032 says so; this Section does not.
                examples:
                  - decision: series_listing
                    given: {cycle: weekly, strike: $50, underlying_price: $50, listing_date: 2014-08-11,
                      expiration: 2014-08-15, warranted: yes, weekly_classes: 1}
                    expect: {allowed: no}
              (c):
                text: >
                  When Short Term Option Series are first opened, about as many strikes must lie above the
                  value of the underlying security as below it; of seven series, for instance, at least three
                  lie on each side. Each strike must lie within {{ weekly_limit | words }} ({{ weekly_limit }})
                  of the previous day's closing price of the underlying security.
                parameters: {weekly_limit: 30%}
                decisions:
                  weekly_strike_range: [lowest, highest, weekly_floor as lower_limit, weekly_cap as upper_limit]
                rules:
                  weekly_reach: weekly_limit
                  weekly_floor: underlying_price * (100% - weekly_reach)
                  weekly_cap: underlying_price * (100% + weekly_reach)
                  bottom: max(weekly_floor, $1)
                  first_strike: round_up(bottom, weekly_interval(bottom))
                  lowest: if first_strike <= weekly_cap then first_strike else none
                  highest: if lowest is given then round_down(weekly_cap, weekly_interval(weekly_cap)) else none
                  in_weekly_range: strike is between bottom and weekly_cap
                  in_initial_range: strike >= $1 and abs(strike - previous_close) <= previous_close * weekly_limit
                  strikes_above: count(each other in listed + [strike] where other > underlying_price)
                  strikes_below: count(each other in listed + [strike] where other < underlying_price)
                  forbids:
                    - yes when cycle is weekly and initial and not in_initial_range
                    - yes when cycle is weekly and initial and abs(strikes_above - strikes_below) > 1
                claims:
                  The lowest and highest strikes are on their intervals: >
                    lowest is a multiple of weekly_interval(lowest) and highest is a multiple of weekly_interval(highest)
                    when lowest is given
                  No strike in the range and on its interval lies outside the lowest and highest: >
                    lowest is given and strike is between lowest and highest
                    when in_weekly_range and on_interval
                readings:
                  - reading: The lowest strike is $1.
                    reason: SR-BX-2014-038 says so in its Alcoa example.
                    when: weekly_floor < $1
                  - reading: About as many strikes means that the two sides differ by no more than one.
                    reason: That is the most that the example of seven series allows.
                    when: cycle is weekly and initial
                examples:
                  - decision: weekly_strike_range
                    about: BAC at $14.60, under the 30% limit.
                    given: {underlying_price: $14.60, dollar_class: yes}
                    expect: {lower_limit: $10.22, lowest: $11}
                    filing_says: {lower_limit: $9.50}
                  - decision: series_listing
                    given: {cycle: weekly, initial: yes, strike: $70, underlying_price: $50, listing_date: 2014-07-24,
                      expiration: 2014-08-01, weekly_classes: 1, listed: [$55]}
                    expect: {allowed: no}
              (d):
                text: |
                  While fewer than {{ most_weekly_series | words }} ({{ most_weekly_series }}) Short Term Option
                  Series are open for an expiration date, the Exchange may open more if it finds that they are
                  needed for an orderly market or to meet customer demand, or that the underlying security has
                  moved well away from the strikes already open. Each added strike must lie within
                  {{ weekly_limit | words }} ({{ weekly_limit }}) of the current price of the underlying security.

                  A strike more than {{ weekly_limit }} from that price may be added if institutional, corporate or
                  individual customers, or their brokers, have shown interest in it. Market Makers trading for
                  themselves do not count for this purpose. New series leave those already open unaffected.
                rules:
                  by_customer_interest: cycle is weekly and not initial and customer_interest
                  could_be_open: >
                    expiration is between listing_date and (max(expirations) otherwise this_friday)
                    and expiration is business_day_on_or_before(weekday_on_or_after(friday, expiration))
                  forbids:
                    - yes when cycle is weekly and not initial and not (warranted and could_be_open)
                    - yes when cycle is weekly and not initial and not in_weekly_range and not by_customer_interest
                examples:
                  - decision: series_listing
                    given: {cycle: weekly, strike: $70, underlying_price: $50, listing_date: 2014-07-28,
                      expiration: 2014-08-01, warranted: no, weekly_classes: 1}
                    expect: {allowed: no}
                  - decision: series_listing
                    given: {cycle: weekly, strike: $70, underlying_price: $50, listing_date: 2014-07-28,
                      expiration: 2014-08-01, warranted: yes, weekly_classes: 1, customer_interest: yes}
                    expect: {allowed: yes}
              (e):
                text: >
                  Short Term Option Series are listed at the same strike intervals as the class's monthly series.
                decisions:
                  weekly_strike_interval: [interval, on_interval]
                rules:
                  weekly_interval(strike): >
                    if dollar_class and strike <= dollar_ceiling then dollar_step else standard_interval(strike)
                  interval: weekly_interval(strike)
                  on_interval: strike is a multiple of interval
                  allows: yes when cycle is weekly and on_interval
                  forbids: yes when cycle is weekly and not on_interval
                examples:
                  - decision: weekly_strike_interval
                    about: GOOGL at $415 has no $417.50 strike, and the next is $420.
                    given: {strike: $417.50}
                    expect: {interval: $10, on_interval: no}
                  - decision: weekly_strike_interval
                    about: ABC at $56.54 has only the $55 and $60 strikes.
                    given: {strike: $56.50}
                    expect: {interval: $5, on_interval: no}
                  - decision: series_listing
                    given: {cycle: weekly, strike: $56.50, underlying_price: $56.54, listing_date: 2014-07-28,
                      expiration: 2014-08-01, warranted: yes, weekly_classes: 1}
                    expect: {allowed: no}
