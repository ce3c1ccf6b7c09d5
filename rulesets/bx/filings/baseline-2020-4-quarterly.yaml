# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The Quarterly Options Series Program as SR-BX-2020-032 found it
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  - amend: Options 4, Section 5, Supplementary Material .04
    text: >
      "Quarterly Options Series" expire when a calendar quarter's final business day closes. The Exchange may list
      them in as many as {{ quarterly_class_limit | words }}
      ({{ quarterly_class_limit }}) of its listed classes of index options or options on exchange traded funds
      ("ETFs"), and in any class that another exchange has chosen under a like program.
    inputs:
      quarterly_classes:
        type: integer, positive
        about: how many classes the Exchange has chosen for quarterly series, counting this one
    decisions:
      quarterly_delisting: [quarterly_review.delist as delist]
    parameters: {quarterly_class_limit: 5}
    rules:
      forbids: >
        yes when cycle is quarterly and not designated_elsewhere
        and (product is not in [index, etf] or quarterly_classes > quarterly_class_limit)
    examples:
      - decision: series_listing
        given: {cycle: quarterly, product: etf, etf_interval: $1, quarterly_classes: 5, initial: yes, strike: $100,
          underlying_price: $100, listed: [98, 99, 101, 102], listing_date: 2021-03-01, expiration: 2022-12-30}
        expect: {allowed: yes}
      - decision: series_listing
        given: {cycle: quarterly, product: etf, etf_interval: $1, quarterly_classes: 6, initial: yes, strike: $106,
          underlying_price: $100, listing_date: 2021-03-01, expiration: 2022-03-31}
        expect:
          forbidden_by:
            - Options 4, Section 5, Supplementary Material .04
            - Options 4, Section 5, Supplementary Material .04(a)
            - Options 4, Section 5, Supplementary Material .04(c)

  - add: Options 4, Section 5, Supplementary Material .04(a)
    heading: Expiration
    text: >
      Series may expire at the end of each of the next {{ quarters_ahead | words }} ({{ quarters_ahead }})
      calendar quarters, and at the end of the fourth quarter of the next calendar year.
    parameters: {quarters_ahead: 4}
    rules:
      last_business_day_of_quarter(day as date): business_day_on_or_before(end_of_quarter(day))
      quarterly_expirations: >
        take((last_business_day_of_quarter(day)
        for each day in listing_date to listing_date + quarters_ahead * 1 quarter by 1 quarter
        where last_business_day_of_quarter(day) >= listing_date), quarters_ahead)
        + [last_business_day_of_quarter(end_of_year(listing_date + 1 year))]
      forbids: yes when cycle is quarterly and expiration is not in quarterly_expirations
    readings:
      - reading: The quarter in which the series is listed is the first of the next four.
        reason: Its end is the next to come.
        when: cycle is quarterly

  - add: Options 4, Section 5, Supplementary Material .04(b)
    text: >
      A class may not have a Short Term Option Series that expires together with one of its Quarterly
      Options Series.

  - add: Options 4, Section 5, Supplementary Material .04(c)
    heading: Initial Series
    text: >
      When Quarterly Options Series are first opened, at least {{ quarterly_strikes_each_side | words }} strikes
      must lie above the approximate value of the underlying security and
      {{ quarterly_strikes_each_side | words }} below it, all within {{ quarterly_initial_distance }} of its
      closing price on the previous day.
    parameters: {quarterly_strikes_each_side: 2, quarterly_initial_distance: $5}
    rules:
      forbids:
        - >
          yes when cycle is quarterly and initial and min(strikes_above, strikes_below) < quarterly_strikes_each_side
        - yes when cycle is quarterly and initial and abs(strike - previous_close) > quarterly_initial_distance

  - add: Options 4, Section 5, Supplementary Material .04(d)
    heading: Additional Series
    text: >
      The Exchange may open more Quarterly Options Series if it finds that they are needed for an orderly market or to
      meet customer demand, or that the underlying security has moved well away from the first exercise prices. Each
      added strike must lie within {{ quarterly_additional_range | words }} ({{ quarterly_additional_range }}) of the
      previous day's closing price of the ETF. In ETF options, a strike more than {{ quarterly_additional_range }}
      from the current price of the ETF may be added if institutional, corporate or individual customers, or their
      brokers, have shown interest in it. Market Makers trading for themselves do not count for this purpose. New
      series leave those already open unaffected.
    parameters: {quarterly_additional_range: 30%}
    rules:
      forbids:
        - yes when cycle is quarterly and not initial and not warranted
        - >
          yes when cycle is quarterly and not initial and not (customer_interest and product is etf)
          and abs(strike - previous_close) > previous_close * quarterly_additional_range
    readings:
      - reading: Customer interest lifts this limit, but not the range limitations of Section 5(k).
        reason: The range limitations make an exception only for Short Term Option Series.
        when: cycle is quarterly and customer_interest
      - reading: >
          The limit binds every class, measured from the close of whatever underlies it. Only ETF options have the
          exception.
        reason: The limit is on any added strike, though it names only the ETF's close. The exception names ETF options.
        when: cycle is quarterly and not initial and product is not etf
      - reading: Customer interest allows any strike beyond the limit, even one that is near the current price.
        reason: >
          The limit runs from the close and the exception from the current price, and no gap between them can be
          meant.
        when: cycle is quarterly and not initial and customer_interest and previous_close is not underlying_price
    examples:
      - decision: series_listing
        given: {cycle: quarterly, product: etf, etf_interval: $1, quarterly_classes: 1, strike: $131,
          underlying_price: $100, listing_date: 2021-03-01, expiration: 2021-03-31, warranted: no}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .04(d)"]}
      - decision: series_listing
        given: {cycle: quarterly, product: etf, etf_interval: $1, quarterly_classes: 1, strike: $131,
          underlying_price: $100, listing_date: 2021-03-01, expiration: 2021-03-31, warranted: yes,
          customer_interest: yes}
        expect: {allowed: yes}
      - decision: series_listing
        about: An index class has no exception for customer interest, and is not subject to Section 5(k).
        given: {cycle: quarterly, product: index, index_interval: $5, quarterly_classes: 1, strike: $160,
          underlying_price: $100, listing_date: 2021-03-01, expiration: 2021-03-31, warranted: yes,
          customer_interest: yes}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .04(d)"]}

  - add: Options 4, Section 5, Supplementary Material .04(e)
    heading: Strike Interval
    text: Quarterly Options Series are listed at the same strike intervals as the class's monthly series.
    inputs:
      index_interval: {type: price, about: "for an index, the strike interval of the class's monthly series"}
    rules:
      allows: yes when cycle is quarterly and product is index and strike is a multiple of index_interval
      forbids: yes when cycle is quarterly and product is index and no_interval_permits
    readings:
      - reading: >
          The monthly interval of an index class is an input. Every other class follows the paragraph that sets its
          own.
        reason: Section 5 sets no interval for index options.
        when: cycle is quarterly and product is index
    examples:
      - decision: series_listing
        given: {cycle: quarterly, product: index, index_interval: $5, quarterly_classes: 5, strike: $405,
          underlying_price: $400, listing_date: 2021-03-01, expiration: 2021-06-30, warranted: yes}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5, Supplementary Material .04(e)"]}
      - decision: series_listing
        given: {cycle: quarterly, product: index, index_interval: $5, quarterly_classes: 5, strike: $401,
          underlying_price: $400, listing_date: 2021-03-01, expiration: 2021-06-30, warranted: yes}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .04(e)"]}

  - add: Options 4, Section 5, Supplementary Material .04(f)
    heading: Delisting Policy
    scope: quarterly_review
    provisions:
      (1):
        text: >
          Each month the Exchange reviews the Quarterly Options Series in ETF options that lie outside the
          {{ protected_strikes | words }} ({{ protected_strikes }}) strikes on each side of the current price of
          the ETF. For each expiration month it delists those that have no open interest in either the put or
          the call and whose strike is (a) above the highest strike that has open interest, or (b) below the lowest.
        parameters: {protected_strikes: 5}
        rules:
          strikes_within_range: >
            take((each strike in listing.all_strikes where strike > listing.underlying_price), protected_strikes)
            + take_last((each strike in listing.all_strikes where strike < listing.underlying_price), protected_strikes)
            + [listing.underlying_price]
          delist: >
            if listing.product is index then refuse "this delisting policy covers only ETF options"
            else (each strike in listing.strikes_beyond_open_interest
            where strike is not in strikes_within_range + customer_requests)
        examples:
          - decision: quarterly_delisting
            given:
              underlying_price: $100
              kept: [$107]
              series:
                - {strike: $100, call_open_interest: 9, put_open_interest: 0}
                - {strike: $101, call_open_interest: 0, put_open_interest: 0}
                - {strike: $102, call_open_interest: 0, put_open_interest: 0}
                - {strike: $103, call_open_interest: 0, put_open_interest: 0}
                - {strike: $104, call_open_interest: 0, put_open_interest: 0}
                - {strike: $105, call_open_interest: 0, put_open_interest: 0}
                - {strike: $106, call_open_interest: 0, put_open_interest: 0}
                - {strike: $107, call_open_interest: 0, put_open_interest: 0}
            expect: {delist: [$106]}
          - {decision: quarterly_delisting, given: {product: index, underlying_price: $100, series: []}, fails: refused}
      (2):
        text: A customer's request to add or keep a strike that could be so delisted must be granted.
        rules:
          customer_requests: listing.kept
      (3): >
        The Exchange tells other exchanges with like policies which series it has identified, and works
        with them toward one list for multiply listed Quarterly Options Series in ETF options.
