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
      no_interval_permits: interval_under is empty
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
                  relies_on_dollar_program: dollar_class and cycle is not weekly and not on_standard_interval
                  allows: yes when relies_on_dollar_program and is_program_strike(strike)
                readings:
                  - reading: >
                      The strikes given are the standard ones within the range limits and the
                      Program's own, less those already listed.
                    reason: The lists that the filings print hold both kinds.
              (b):
                text: >
                  Other than in long-term series, a {{ dollar_interval }} strike may be added if it is within
                  {{ dollar_strike_distance }} of the previous day's closing price.
                parameters: {dollar_strike_distance: $5}
                rules:
                  is_permitted_dollar_strike(strike): >
                    not long_term and strike is a multiple of dollar_interval and abs(strike - previous_close) <=
                    dollar_strike_distance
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
                    strike is a multiple of dollar_interval and (some other in listed satisfies
                    is_two_fifty_strike(other) and abs(other - strike) <= two_fifty_clearance)
                  crowded: each strike in strikes where is_near_two_fifty_strike(strike)
                  forbids:
                    - >
                      yes when dollar_class and cycle is not weekly and is_two_fifty_strike(strike) and not
                      is_program_strike(strike)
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

          .06:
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
              friday_of_listing_week: weekday_on_or_after(friday, start_of_week(listing_date))
              first_friday: friday_of_listing_week + 1 week
              opening_day: >
                listing_date is in [business_day_on_or_before(friday_of_listing_week - 1 day),
                business_day_on_or_before(friday_of_listing_week)]
              fridays: "[first_friday]"
              expirations: >
                business_day_on_or_before(friday) for each friday in fridays where short_term_may_expire_on(friday)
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
                  The Exchange may choose as many as {{ short_term_class_limit | words }} ({{ short_term_class_limit }})
                  of its listed classes for Short Term Option Series, and may add any class that another exchange
                  has chosen under a like program. A class may have as many as {{ short_term_series_limit | words }}
                  ({{ short_term_series_limit }}) Short Term Option Series for each expiration date, besides any that
                  other exchanges have opened in the classes that they chose.
                inputs:
                  weekly_classes:
                    type: integer, positive
                    about: how many classes the Exchange has chosen for weeklies, counting this one
                parameters: {short_term_class_limit: 30, short_term_series_limit: 20}
                rules:
                  forbids:
                    - yes when cycle is weekly and not designated_elsewhere and weekly_classes > short_term_class_limit
                    - >
                      yes when cycle is weekly and count(listed) >= short_term_series_limit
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
                  third_friday(day as date): weekday_on_or_after(friday, start_of_month(day)) + 2 weeks
                  in_monthly_expiration_week(day as date): start_of_week(day) is start_of_week(third_friday(day))
                  is_quarterly_expiration(day as date): >
                    quarterly and day is business_day_on_or_before(end_of_quarter(day))
                  short_term_may_expire_on(day as date): >
                    not in_monthly_expiration_week(day) and not is_quarterly_expiration(business_day_on_or_before(day))
                  forbids: yes when cycle is weekly and not short_term_may_expire_on(expiration)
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
                  lie on each side. Each strike must lie within {{ short_term_range | words }} ({{ short_term_range }})
                  of the previous day's closing price of the underlying security.
                parameters: {short_term_range: 30%}
                decisions:
                  weekly_strike_range: [lowest, highest, short_term_lower_limit as lower_limit, short_term_upper_limit as upper_limit]
                rules:
                  applicable_short_term_range: short_term_range
                  short_term_lower_limit: underlying_price * (100% - applicable_short_term_range)
                  short_term_upper_limit: underlying_price * (100% + applicable_short_term_range)
                  lowest_permitted_price: max(short_term_lower_limit, $1)
                  first_strike_on_interval: >
                    round_up(lowest_permitted_price, short_term_interval(lowest_permitted_price))
                  lowest: if first_strike_on_interval <= short_term_upper_limit then first_strike_on_interval else none
                  highest: >
                    if lowest is given then round_down(short_term_upper_limit,
                    short_term_interval(short_term_upper_limit)) else none
                  within_short_term_range: strike is between lowest_permitted_price and short_term_upper_limit
                  within_initial_range: >
                    strike >= $1 and abs(strike - previous_close) <= previous_close * short_term_range
                  strikes_above: count(each other in listed + [strike] where other > underlying_price)
                  strikes_below: count(each other in listed + [strike] where other < underlying_price)
                  forbids:
                    - yes when cycle is weekly and initial and not within_initial_range
                    - yes when cycle is weekly and initial and abs(strikes_above - strikes_below) > 1
                claims:
                  The lowest and highest strikes are on their intervals: >
                    lowest is a multiple of short_term_interval(lowest) and highest is a multiple of
                    short_term_interval(highest) when lowest is given
                  No strike in the range and on its interval lies outside the lowest and highest: >
                    lowest is given and strike is between lowest and highest
                    when within_short_term_range and on_interval
                readings:
                  - reading: The lowest strike is $1.
                    reason: SR-BX-2014-038 says so in its Alcoa example.
                    when: short_term_lower_limit < $1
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
                  While fewer than {{ short_term_series_limit | words }} ({{ short_term_series_limit }}) Short Term
                  Option Series are open for an expiration date, the Exchange may open more if it finds that they are
                  needed for an orderly market or to meet customer demand, or that the underlying security has moved
                  well away from the strikes already open. Each added strike must lie within
                  {{ short_term_range | words }} ({{ short_term_range }}) of the current price of the underlying
                  security.

                  A strike more than {{ short_term_range }} from that price may be added if institutional, corporate or
                  individual customers, or their brokers, have shown interest in it. Market Makers trading for
                  themselves do not count for this purpose. New series leave those already open unaffected.
                rules:
                  customer_interest_exception: cycle is weekly and not initial and customer_interest
                  expiration_may_be_open: >
                    expiration is between listing_date and (max(expirations) otherwise friday_of_listing_week)
                    and expiration is business_day_on_or_before(weekday_on_or_after(friday, expiration))
                  forbids:
                    - yes when cycle is weekly and not initial and not (warranted and expiration_may_be_open)
                    - >
                      yes when cycle is weekly and not initial and not within_short_term_range and not
                      customer_interest_exception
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
                  short_term_interval(strike): >
                    if dollar_class and strike <= dollar_ceiling then dollar_interval else standard_interval(strike)
                  interval: short_term_interval(strike)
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
