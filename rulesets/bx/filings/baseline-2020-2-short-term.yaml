# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The Short Term Option Series Program as SR-BX-2020-032 found it
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  - repeal: Options 4, Section 5(d)(vi)

  - amend: Options 4, Section 5, Supplementary Material .03
    heading: Short Term Option Series Program
    text: |
      On a Thursday or Friday that is a business day (a "Short Term Option Opening Date"), the Exchange may
      open series in an approved class that expire on the close of any of the coming
      {{ expiration_date_limit | words }} Fridays on which neither monthly series nor Quarterly Options Series expire
      ("Short Term Option Expiration Dates"). No more than {{ expiration_date_limit | words }} such dates may be open at
      once. An opening date or expiration date that is not a business day moves back to the business day before it.

      In options on {{ spy_symbol }}, the Exchange may also open, on a Tuesday or Wednesday, series that expire on any
      Wednesday of the month ("Wednesday {{ spy_symbol }} Expirations"), and on a Friday or Monday, series that
      expire on any Monday of the month ("Monday {{ spy_symbol }} Expirations").
      Each of these days must be a business day, and Quarterly Options Series must not
      expire on the expiration date. A Monday expiration that is listed on a Friday must be at least one business week
      and one business day away. As many as {{ spy_expiration_limit | words }} consecutive expirations of each kind
      may be open at once, apart from the Friday ones, and this Rule governs them. These terms apply:
    inputs:
      quarterly: {type: "boolean, default no", about: the class has Quarterly Options Series}
      open_expirations:
        type: integer, not negative
        about: how many other weekly expirations of the same kind (Friday, Monday or Wednesday) stay open
    parameters: {spy_symbol: SPY, spy_expiration_limit: 5}
    rules:
      fridays_after(day as date): day + 1 week to day + (2 * expiration_date_limit + 1) * 1 week by 1 week
      friday_expirations_after(day as date): >
        take((business_day_on_or_before(friday) for each friday in fridays_after(day)
        where short_term_may_expire_on(friday)), expiration_date_limit)
      friday_expirations: friday_expirations_after(friday_of_listing_week)
      is_short_term_opening_date: >
        listing_date is in [business_day_on_or_before(friday_of_listing_week - 1 day),
        business_day_on_or_before(friday_of_listing_week)]
      has_spy_expirations: symbol is spy_symbol
      spy_expirations_from(start as date): >
        take((each day in start to start + 2 * spy_expiration_limit * 1 week by 1 week
        where is_business_day(day) and not is_quarterly_expiration(day)), spy_expiration_limit)
      monday_spy_expirations: >
        spy_expirations_from(weekday_on_or_after(monday,
        listing_date + (if weekday(listing_date) is friday then 1 week else 1 day)))
      wednesday_spy_expirations: spy_expirations_from(weekday_on_or_after(wednesday, listing_date + 1 day))
      opening_day: is_short_term_opening_date or (has_spy_expirations and is_business_day(listing_date))
      expirations: >
        if has_spy_expirations
        then sorted(distinct(friday_expirations + monday_spy_expirations + wednesday_spy_expirations))
        else friday_expirations
      is_spy_expiration: has_spy_expirations and weekday(expiration) is in [monday, wednesday]
      is_opening_date_for_expiration: >
        if not is_spy_expiration then is_short_term_opening_date
        else is_business_day(listing_date) and weekday(listing_date) is in
        (if weekday(expiration) is monday then [friday, monday] else [tuesday, wednesday])
      forbids:
        - >
          yes when cycle is weekly and initial
          and (not is_opening_date_for_expiration or expiration is not in expirations)
        - >
          yes when cycle is weekly and initial
          and open_expirations >= (if is_spy_expiration then spy_expiration_limit else expiration_date_limit)
    readings:
      - reading: Counting starts with the Friday of the week after the listing date.
        reason: That is what listed chains show.
      - reading: >
          Mondays and Wednesdays are counted from the day after the listing date, passing over holidays,
          and every business day opens some expiration.
        reason: The rule allows "any" Monday or Wednesday, up to five in a row.
        when: has_spy_expirations
    examples:
      - decision: weekly_expirations
        about: A monthly expiration no longer uses up one of the five Fridays.
        given: {listing_date: 2022-04-08}
        expect: {opening_day: yes, expirations: [2022-04-22, 2022-04-29, 2022-05-06, 2022-05-13, 2022-05-27]}
      - decision: listed_series
        given: {strike: $40.25, listing_date: 2021-03-04, expiration: 2021-03-12}
        expect: {cycle: weekly, interval: $0.50, off_interval: yes}
      - decision: weekly_expirations
        about: From a Friday, the next Monday is too soon, and March 31 is a quarterly expiration.
        given: {listing_date: 2021-03-05, symbol: SPY, quarterly: yes}
        includes: {expirations: [2021-03-10, 2021-03-12, 2021-03-15, 2021-03-17, 2021-04-12, 2021-04-14]}
        excludes: {expirations: [2021-03-08, 2021-03-19, 2021-03-31, 2021-04-19]}
      - decision: series_listing
        given: {cycle: weekly, initial: yes, product: etf, symbol: SPY, strike: $390, underlying_price: $390,
          listing_date: 2021-03-09, expiration: 2021-03-17, weekly_classes: 1, open_expirations: 4}
        expect: {allowed: yes}
      - decision: series_listing
        given: {cycle: weekly, initial: yes, strike: $50, underlying_price: $50, listing_date: 2021-03-02,
          expiration: 2021-03-12, weekly_classes: 1, open_expirations: 5}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03"]}
      - decision: series_listing
        about: Series may be added as far out as April 9, which the opening date of February 26 reached.
        given: {cycle: weekly, symbol: SPY, strike: $390, underlying_price: $390, listing_date: 2021-03-01,
          expiration: 2021-04-09, warranted: yes, weekly_classes: 1}
        expect: {allowed: yes}
      - decision: series_listing
        about: April 23 would be a sixth expiration.
        given: {cycle: weekly, symbol: SPY, strike: $390, underlying_price: $390, listing_date: 2021-03-01,
          expiration: 2021-04-23, warranted: yes, weekly_classes: 1}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03(d)"]}
      - decision: series_listing
        about: A Monday SPY Expiration must be a business day.
        given: {cycle: weekly, symbol: SPY, strike: $390, underlying_price: $390, listing_date: 2021-05-25,
          expiration: 2021-05-31, warranted: yes, weekly_classes: 1}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03(d)"]}
      - decision: series_listing
        about: Series may be added to a Monday SPY Expiration on a day that is not its opening date.
        given: {cycle: weekly, symbol: SPY, strike: $390, underlying_price: $390, listing_date: 2021-05-25,
          expiration: 2021-06-07, warranted: yes, weekly_classes: 1}
        expect: {allowed: yes}

  - amend: Options 4, Section 5, Supplementary Material .03(a)
    heading: Classes

  - amend: Options 4, Section 5, Supplementary Material .03(b)
    heading: Expiration
    text: >
      A Short Term Option Series may not expire in the week in which the class's monthly series expire, unless it
      is a Monday or Wednesday {{ spy_symbol }} Expiration, or on a day on which its Quarterly Options Series expire.
    rules:
      forbids: >
        yes when cycle is weekly and (if is_spy_expiration then is_quarterly_expiration(expiration)
        else not short_term_may_expire_on(expiration))

  - amend: Options 4, Section 5, Supplementary Material .03(c)
    heading: Initial Series
    text: >
      A class in the Program may open with as many as {{ short_term_series_limit }} series. When Short Term Option
      Series are first opened, about as many strikes must lie above the value of the underlying security as below it;
      of seven series, for instance, at least three lie on each side. Each strike must lie reasonably near the price
      of the underlying security, and no further from it than: (i) {{ short_term_low_price_range | words }}
      ({{ short_term_low_price_range }}), where that price is {{ short_term_price_threshold }} or below; or (ii)
      {{ short_term_range | words }} ({{ short_term_range }}), where it is above {{ short_term_price_threshold }}.

  - amend: Options 4, Section 5, Supplementary Material .03(d)
    heading: Additional Series
    closing: >
      Despite anything else in this Section, a Short Term Option Series may be added as late as its own
      Short Term Option Expiration Date.
    rules:
      last_open_spy_expiration: >
        max(if weekday(expiration) is monday then monday_spy_expirations else wednesday_spy_expirations)
        otherwise listing_date
      expiration_may_be_open: >
        if is_spy_expiration
        then is_business_day(expiration) and expiration is between listing_date and last_open_spy_expiration
        else is_friday_expiration and expiration is between listing_date and last_open_expiration

  - amend: Options 4, Section 5, Supplementary Material .03(e)
    heading: Strike Interval
    text: >
      During the month before they expire, the other series of a class in the Program
      ("Related non-Short Term Options") have the same strike intervals as its Short Term Option Series. Those
      intervals are (i) {{ short_term_low_interval }} or wider for a strike below {{ short_term_low_ceiling }}, and
      {{ short_term_middle_interval }} or wider for a strike between {{ short_term_low_ceiling }} and
      {{ short_term_middle_ceiling }}; (ii) {{ short_term_low_interval }} in a class that trades in one dollar
      increments; or (iii) {{ short_term_high_interval }} or wider for a strike above {{ short_term_middle_ceiling }}.
    inputs:
      weekly_class: {type: "boolean, default no", about: the class is in the Short Term Option Series Program}
      dollar_class: {type: "boolean, default no", about: the class's monthly series trade in $1 steps}
    decisions:
      weekly_strike_interval: [interval, on_interval]
      related_monthly_window: [opens]
    parameters: {short_term_low_ceiling: $100}
    rules:
      trades_in_dollar_increments: >
        dollar_class or in_dollar_program or is_named_fund or (product is etf and etf_interval is dollar_interval)
      opens: third_friday(expiration - 1 month) + 1 business day
      is_related_non_short_term: cycle is monthly and weekly_class and listing_date >= opens
      on_short_term_program_interval: strike is a multiple of short_term_program_interval(strike)
      allows:
        - yes when cycle is weekly and on_interval
        - yes when is_related_non_short_term and on_short_term_program_interval
      forbids: yes when cycle is weekly and not on_short_term_program_interval and no_interval_permits
    readings:
      - reading: '"Between" two strikes includes both of them.'
        reason: Otherwise neither would have an interval.
        when: strike is in [short_term_low_ceiling, short_term_middle_ceiling]
      - reading: A class whose monthly series trade in $1 steps may use the finest interval at any strike.
        reason: Clause (ii) has no ceiling.
        when: trades_in_dollar_increments
      - reading: The month before expiration begins on the first trading day after the prior month's expiration.
        reason: SR-BX-2014-038 says so of the same words.
        when: cycle is monthly and weekly_class
      - reading: >
          The funds that Section 5(e) names trade in one dollar increments, as does a fund whose interval is fixed at
          $1. Their Short Term Option Series may therefore use the interval of clause (ii).
        reason: >
          Section 5(e) is read as fixing the monthly intervals, on which clause (ii) builds, and not as displacing it.
        when: product is etf and trades_in_dollar_increments
      - reading: A class on an ETN or a Trust Issued Receipt trades in one dollar increments only if it is said to.
        reason: Section 5(h) and (i) allow those increments only up to a ceiling, and the class may have wider ones.
        when: product is in [etn, trust_receipt] and not dollar_class
    examples:
      - decision: series_listing
        about: A series may not be added after it has expired, or beyond the range.
        given: {cycle: weekly, strike: $160, underlying_price: $100, listing_date: 2021-03-15,
          expiration: 2021-03-12, warranted: yes, weekly_classes: 1}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03(d)"]}
      - decision: weekly_strike_interval
        given: {strike: $99.50, listing_date: 2021-03-04, expiration: 2021-03-12}
        expect: {interval: $0.50, on_interval: yes}
      - decision: related_monthly_window
        given: {expiration: 2021-02-19}
        expect: {opens: 2021-01-19}
      - decision: series_listing
        given: {strike: $56.50, underlying_price: $56.54, weekly_class: yes, listing_date: 2021-02-26,
          expiration: 2021-03-19, warranted: yes}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5, Supplementary Material .03(e)"]}
      - decision: series_listing
        given: {cycle: weekly, strike: $100.50, underlying_price: $100, listing_date: 2021-03-12,
          expiration: 2021-03-12, warranted: yes, weekly_classes: 1}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03(e)"]}
      - decision: weekly_strike_interval
        about: SPY trades in one dollar increments without its being said.
        given: {symbol: SPY, strike: $391, listing_date: 2021-07-08, expiration: 2021-08-06}
        expect: {interval: $0.50, on_interval: yes}
      - decision: weekly_strike_interval
        about: Another fund does not, unless its interval is fixed at $1.
        given: {symbol: GLD, product: etf, strike: $171}
        expect: {interval: $2.50, on_interval: no}
      - decision: weekly_strike_interval
        given: {symbol: GLD, product: etf, etf_interval: $1, strike: $171}
        expect: {interval: $0.50, on_interval: yes}
      - decision: weekly_strike_range
        given: {symbol: QQQ, underlying_price: $321}
        expect: {lowest: $160.50, highest: $481.50}
      - decision: series_listing
        given: {cycle: weekly, symbol: IWM, strike: $221, underlying_price: $220, listing_date: 2021-03-08,
          expiration: 2021-03-12, warranted: yes, weekly_classes: 1}
        expect: {allowed: yes}
      - {decision: weekly_strike_interval, given: {strike: $50, product: index}, fails: refused}
