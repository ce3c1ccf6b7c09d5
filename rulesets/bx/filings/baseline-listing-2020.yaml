# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: Options 4, Section 5 as SR-BX-2020-032 found it
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  # The new numbering.
  - {move: Chapter IV, to: Options 4}
  - {move: "Chapter IV, Section 6", to: "Options 4, Section 5"}
  - {move: "Chapter IV, Section 6(d)(i)", to: "Options 4, Section 5(d)(1)"}
  - {move: "Chapter IV, Section 6(d)(ii)", to: "Options 4, Section 5(d)(2)"}
  - {move: "Chapter IV, Section 6(d)(iii)", to: "Options 4, Section 5(d)(3)"}
  - repeal: Chapter IV, Section 6(d)(vi)
  - move: Chapter IV, Section 6, Supplementary Material .02
    to: Options 4, Section 5, Supplementary Material .01
  - repeal: Chapter IV, Section 6, Supplementary Material .02(d)
  - move: Chapter IV, Section 6, Supplementary Material .02(e)
    to: Options 4, Section 5, Supplementary Material .01(b)(5)
  - move: Chapter IV, Section 6, Supplementary Material .07
    to: Options 4, Section 5, Supplementary Material .03
  - add: Options 4, Section 6
  - move: Chapter IV, Section 6, Supplementary Material .06
    to: Options 4, Section 6(b)
  - move: Chapter IV, Section 6, Supplementary Material .06(a)
    to: Options 4, Section 6(b)(i)
  - amend: Chapter IV
    heading: Options Listing Rules
  - amend: Chapter IV, Section 6, Supplementary Material
    heading: to Options 4, Section 5

  - amend: Chapter IV, Section 6, Supplementary Material .06(a)
    rules:
      forbids: repealed
    readings:
      - reading: The range limits are carried over from Chapter IV, Section 6, Supplementary Material .06(a).
        reason: SR-BX-2020-032 cites Options 4, Section 6(b) and does not print it.
      - reading: The three exercise prices that may always be listed are no higher than the third standard strike.
        reason: The exception is for a stock so cheap that three do not fit within the limits.
        when: among_minimum_exercise_prices and not within_range_limits(strike)

  # Section 5, (a) to (k).
  - add: Options 4, Section 5(a)
    text: >
      Once a class has been approved for listing, the Exchange may open series in it, and only a series
      that is open may be bought or written on the Exchange. Before a series opens, the Exchange fixes its
      type, expiration month, year and exercise price. {{ cite("Options 4, Section 6(b)") }} holds the
      exercise price parameters of the Options Listing Procedures Plan ("OLPP"). The expiration date and
      exercise price are fixed under {{ cite("Supplementary Material .03") }} for Short Term Option Series, and
      under {{ cite("Supplementary Material .04") }} for Quarterly Options Series.
    inputs:
      product: one of equity, etf, etn, trust_receipt, default if is_named_fund then etf else equity
      symbol: text, upper case, optional
    provisions:
      (1): >
        Whatever else this Section and its Supplementary Material require, the Exchange may list in any of
        its classes an expiration month that another registered national securities exchange has opened.

  - add: Options 4, Section 5(b)
    text: >
      A class begins trading with at least one series. Its exercise price is set by reference to the price of
      the underlying stock in the primary market at about that time.

  - add: Options 4, Section 5(c)
    text: >
      The Exchange may open more series in a class if it finds that they are needed for an orderly market or
      to meet customer demand, or when the underlying stock has moved more than five strike prices from the
      first exercise prices. New series leave those already open unaffected. A series on an individual stock
      may be added until its expiration month begins. In unusual market conditions the Exchange may choose
      to add one as late as the close one business day ahead of expiration, or two business days ahead
      where the expiration date is not itself one.
    inputs:
      unusual_conditions: {type: "boolean, default no", about: the Exchange finds unusual market conditions}
    rules:
      last_day_to_add: >
        if product is not equity then expiration
        else if not unusual_conditions then business_day_on_or_after(start_of_month(expiration))
        else business_day_on_or_before(expiration) - 1 business day
      forbids:
        - yes when cycle is monthly and not initial and not warranted
        - yes when cycle is not weekly and listing_date > last_day_to_add
    readings:
      - reading: A series may still be added on the first business day of its expiration month.
        reason: '"Until the beginning of the month" is read to include that day.'
        when: cycle is monthly and start_of_month(listing_date) is start_of_month(expiration)
    examples:
      - decision: series_listing
        given: {strike: $50, underlying_price: $50, listing_date: 2021-03-02, expiration: 2021-03-19, warranted: no}
        expect: {forbidden_by: ["Options 4, Section 5(c)"]}
      - decision: series_listing
        given: {strike: $50, underlying_price: $50, listing_date: 2021-03-18, expiration: 2021-03-19, warranted: yes,
          unusual_conditions: yes}
        expect: {allowed: yes}

  - amend: Chapter IV, Section 6(d)
    text: >
      Unless the Supplementary Material provides otherwise, options on individual stocks are listed at the
      following strike intervals:
    closing: >
      For options on Exchange-Traded Fund Shares approved under Section 3(i) of Options 4, the Exchange fixes
      intervals that put strikes reasonably near the price of the shares in their primary market when the
      series first opens, or uses the intervals that another options exchange had already established.
    inputs:
      etf_interval: {type: price, about: the interval that the Exchange or another exchange has fixed for the fund}
    rules:
      allows:
        - yes when cycle is not weekly and product is equity and on_standard_interval
        - yes when cycle is not weekly and product is etf and not is_named_fund and strike is a multiple of etf_interval
      forbids: >
        yes when cycle is not weekly and no_interval_permits and (product is equity or (product is etf and not
        is_named_fund))
    readings:
      - reading: A strike is on an interval if it is a whole multiple of it.
        reason: The rule gives the interval and no starting point.
    examples:
      - decision: series_listing
        given: {strike: $27.50, underlying_price: $24, initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(d)"]}
      - decision: series_listing
        given: {product: etf, etf_interval: $1, strike: $27, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5(d)"]}

  - add: Options 4, Section 5(e)
    text: >
      Despite any other provision of this Section on Exchange-Traded Fund Shares, options on
      {{ named_funds }} are listed at intervals of {{ named_fund_interval }} or wider.
    parameters:
      named_funds: [SPY, IVV, QQQ, IWM, DIA]
      named_fund_interval: $1
    rules:
      is_named_fund: symbol is in named_funds
      allows: yes when cycle is not weekly and is_named_fund and strike is a multiple of named_fund_interval
      forbids: yes when cycle is not weekly and is_named_fund and no_interval_permits
    examples:
      - decision: series_listing
        given: {product: etf, symbol: SPY, strike: $391, underlying_price: $390, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {product: etf, symbol: SPY, strike: $391.50, underlying_price: $390, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(e)"]}

  - add: Options 4, Section 5(f)
    heading: Options Used to Calculate Volatility Indexes
    text: >
      Despite this Section, {{ cite("Supplementary Material .01") }}, {{ cite("Supplementary Material .05") }} and
      {{ cite("(e)") }}, options that go into the calculation of a volatility index may be listed at intervals of
      {{ volatility_low_interval }} or wider for a strike below {{ volatility_low_ceiling }}, and
      {{ volatility_high_interval }} or wider for a strike between {{ volatility_low_ceiling }} and
      {{ volatility_high_ceiling }}.
    inputs:
      volatility_index: {type: "boolean, default no", about: the options are used to calculate a volatility index}
    parameters: {volatility_low_interval: $0.50, volatility_low_ceiling: $75, volatility_high_interval: $1.00, volatility_high_ceiling: $150}
    rules:
      on_volatility_index_interval: >
        volatility_index and strike <= volatility_high_ceiling and strike is a multiple of (if strike <
        volatility_low_ceiling then volatility_low_interval else volatility_high_interval)
      allows: yes when on_volatility_index_interval
    readings:
      - reading: These intervals are open to weekly series too, whatever interval would otherwise govern them.
        reason: The paragraph prevails over the whole Section.
        when: volatility_index and cycle is weekly
    examples:
      - decision: series_listing
        given: {volatility_index: yes, strike: $60.50, underlying_price: $60, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5(f)"]}

  - add: Options 4, Section 5(g)
    text: Every class that is open for trading has at least one expiration month.

  - add: Options 4, Section 5(h)
    text: >
      Options on Index-Linked Securities, as Options 4, Section 3(l) defines them, are listed at intervals of
      {{ index_linked_interval }} or wider for a strike of {{ index_linked_threshold }} or below, and
      {{ index_linked_high_interval }} or wider for a strike above {{ index_linked_threshold }}.
    parameters: {index_linked_interval: $1, index_linked_threshold: $200, index_linked_high_interval: $5}
    rules:
      allows: >
        yes when cycle is not weekly and product is etn and strike is a multiple of (if strike <=
        index_linked_threshold then index_linked_interval else index_linked_high_interval)
      forbids: yes when cycle is not weekly and product is etn and no_interval_permits
    examples:
      - decision: series_listing
        given: {product: etn, strike: $199, underlying_price: $200, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {product: etn, strike: $201, underlying_price: $200, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(h)"]}

  - add: Options 4, Section 5(i)
    text: >
      Options on Trust Issued Receipts, Holding Company Depository Receipts (HOLDRs) among them, are listed at
      intervals of {{ trust_receipt_interval }} or wider for a strike of {{ trust_receipt_threshold }} or below, and
      {{ trust_receipt_high_interval }} or wider for a strike above {{ trust_receipt_threshold }}.
    parameters: {trust_receipt_interval: $1, trust_receipt_threshold: $200, trust_receipt_high_interval: $5}
    rules:
      allows: >
        yes when cycle is not weekly and product is trust_receipt and strike is a multiple of (if strike <=
        trust_receipt_threshold then trust_receipt_interval else trust_receipt_high_interval)
      forbids: yes when cycle is not weekly and product is trust_receipt and no_interval_permits
    examples:
      - decision: series_listing
        given: {product: trust_receipt, strike: $205, underlying_price: $200, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {product: trust_receipt, strike: $199.50, underlying_price: $200, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(i)"]}

  - add: Options 4, Section 5(j)
    text: >
      A multiply traded class may have {{ multiply_traded_interval }} intervals so far as the Commission permits them
      on the Exchange, or once another exchange that trades the class lists them.
    inputs:
      two_fifty_permitted:
        type: boolean, default no
        about: the Commission permits $2.50 strikes in the class, or another exchange lists them
    parameters: {multiply_traded_interval: $2.50}
    rules:
      allows: yes when cycle is not weekly and two_fifty_permitted and strike is a multiple of multiply_traded_interval
    examples:
      - decision: series_listing
        given: {two_fifty_permitted: yes, strike: $117.50, underlying_price: $100, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5(j)"]}

  - add: Options 4, Section 5(k)
    text: >
      The range limitations of {{ cite("Options 4, Section 6(b)") }} govern every new series of equity
      options and of options on Exchange Traded Funds and Trust Issued Receipts.
    rules:
      forbids: yes when product is not etn and outside_range_limits and not customer_interest_exception
    examples:
      - decision: series_listing
        given: {strike: $65, underlying_price: $40, initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(k)"]}
      - decision: series_listing
        given: {strike: $500, underlying_price: $10, initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(k)"]}
      - decision: series_listing
        about: A stock at $2 may still have three strikes.
        given: {strike: $7.50, underlying_price: $2, listed: [$2.50, $5], initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}

  # The $1 program.
  - amend: Chapter IV, Section 6, Supplementary Material .02
    heading: $1 Strike Price Interval Program

  - amend: Chapter IV, Section 6, Supplementary Material .02(a)
    heading: Program Description
    text: >
      A class in the Program may have strikes at {{ dollar_interval }} intervals or wider, from {{ dollar_interval }}
      to {{ dollar_ceiling }}, besides its standard strikes at {{ standard_spacing }} intervals. Apart from
      {{ cite("(c)") }}, the Exchange may designate classes on no more than {{ dollar_class_limit | words }}
      ({{ dollar_class_limit }}) individual stocks, and may add any class that another national securities exchange
      has designated under a like program. A class in the Program may not have {{ two_fifty_interval }} intervals
      between {{ dollar_interval }} and {{ dollar_ceiling }}, in LEAPS or otherwise.
    inputs:
      dollar_classes:
        type: integer, positive
        about: how many stocks the Exchange has designated for $1 strikes, counting this one
    parameters: {dollar_class_limit: 150}
    rules:
      is_program_strike(strike): >
        strike is between dollar_interval and dollar_ceiling and not dollar_strikes_suspended
        and (if long_term then is_between_standard_strikes(strike) else is_permitted_dollar_strike(strike))
      is_dollar_program_series: >
        relies_on_dollar_program and product is equity and strike is a multiple of dollar_interval and strike <=
        dollar_ceiling
      within_dollar_class_limit: designated_elsewhere or dollar_classes <= dollar_class_limit
      allows: yes when is_dollar_program_series and is_program_strike(strike) and within_dollar_class_limit
      forbids:
        - yes when is_dollar_program_series and no_interval_permits and not within_dollar_class_limit
        - >
          yes when dollar_class and cycle is not weekly and is_two_fifty_strike(strike) and strike < dollar_ceiling
          and not is_related_non_short_term and not on_volatility_index_interval
    examples:
      - decision: series_listing
        given: {dollar_class: yes, dollar_classes: 150, strike: $23, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {dollar_class: yes, dollar_classes: 151, strike: $23, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(a)"]}
      - decision: series_listing
        given: {dollar_class: yes, strike: $22.50, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(a)"]}

  - amend: Chapter IV, Section 6, Supplementary Material .02(b)
    heading: Initial and Additional Series
    text: >
      A security may enter the Program only if it closed below {{ dollar_ceiling }} in its primary market on
      the previous trading day. The Exchange may then list {{ dollar_interval }} strikes as follows:
    closing: A security stays in the Program until the Exchange removes it.
    inputs: {}
    parameters: {dollar_strike_distance: repealed}
    rules: {is_permitted_dollar_strike: repealed}
    examples: []

  - add: Options 4, Section 5, Supplementary Material .01(b)(1)
    text: >
      For a stock priced at {{ range_price_threshold }} or below, strikes may reach {{ low_price_range }} above and
      below its price, and in any case {{ strikes_each_side | words }} ({{ strikes_each_side }}) strikes on each side
      of it in each expiration month. A stock at {{ example_stock_price }}, for instance, may have the strikes
      {{ decide("dollar_strikes", underlying_price=example_stock_price).strikes | short }}.
    parameters: {strikes_each_side: 5, example_stock_price: $2}
    rules:
      is_permitted_dollar_strike(strike): >
        strike is a multiple of dollar_interval and (within_range_limits(strike) or strike is between
        round_up(underlying_price, dollar_interval) - strikes_each_side * dollar_interval
        and round_down(underlying_price, dollar_interval) + strikes_each_side * dollar_interval)
        when underlying_price <= range_price_threshold
    examples:
      - decision: dollar_strikes
        about: The rule's own example.
        given: {underlying_price: $2}
        expect: {strikes: [1, 2, 3, 4, 5, 6, 7]}

  - add: Options 4, Section 5, Supplementary Material .01(b)(2)
    text: >
      For a stock priced above {{ range_price_threshold }}, strikes may reach {{ high_price_range }} above and below its
      price, up to {{ dollar_ceiling }}.
    rules:
      is_permitted_dollar_strike(strike): >
        strike is a multiple of dollar_interval and within_range_limits(strike) when underlying_price >
        range_price_threshold
    examples:
      - decision: dollar_strikes
        given: {underlying_price: $40}
        includes: {strikes: [20, 21, 49, 50, 55, 60]}
        excludes: {strikes: [19, 51]}

  - add: Options 4, Section 5, Supplementary Material .01(b)(3)
    text: The price of the stock is measured here as it is under {{ cite("Options 4, Section 6(b)(i)") }}.

  - add: Options 4, Section 5, Supplementary Material .01(b)(4)
    text: >
      After the stock closes at {{ dollar_ceiling }} or above in its primary market, no {{ dollar_interval }} strike
      may be added until it has again closed below {{ dollar_ceiling }}.
    rules:
      dollar_strikes_suspended: previous_close >= dollar_ceiling
      forbids: yes when is_dollar_program_series and no_interval_permits and dollar_strikes_suspended
    examples:
      - decision: dollar_strikes
        given: {underlying_price: $50}
        expect: {strikes: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]}
      - decision: series_listing
        given: {dollar_class: yes, dollar_classes: 1, strike: $49, underlying_price: $49, previous_close: $50,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(b)(4)"]}

  - amend: Chapter IV, Section 6, Supplementary Material .02(e)
    heading: Long-Term Options Series or "LEAPS"
    text: |
      A long-term series may have one {{ dollar_interval }} strike between each pair of standard strikes
      ("{{ wing_distance }} wings"). It lies {{ wing_distance }} below the higher of the pair if both are below the
      price of the stock, and otherwise {{ wing_distance }} above the lower. A stock at {{ leaps_example_price }}, for
      instance, may have the strikes {{ decide("dollar_strikes", underlying_price=leaps_example_price,
      long_term=true).strikes | short }}. More may be added as the price moves, in keeping with the OLPP.

      Until fewer than nine months remain to expiration, no long-term strike may be added within
      {{ long_term_clearance }} of an existing strike.
    notwithstanding: Supplementary Material .01(a)
    parameters: {wing_distance: $2, leaps_example_price: $24.50}
    rules:
      is_between_standard_strikes(strike): >
        strike is long_term_wing(standard_below(strike)) and within_range_limits(strike)
        and standard_below(strike) >= standard_spacing and within_range_limits(standard_below(strike))
    examples:
      - decision: dollar_strikes
        about: The rule's own example.
        given: {underlying_price: $24.50, long_term: yes}
        expect: {strikes: [15, 18, 20, 22, 25, 27, 30, 32, 35]}
      - decision: series_listing
        given: {strike: $17, underlying_price: $19.75, dollar_class: yes, long_term: yes, listed: [$18], initial: yes,
          dollar_classes: 1, listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(b)(5)"]}

  - amend: Chapter IV, Section 6, Supplementary Material .02(c)
    text: >
      In as many as {{ leaps_class_limit }} classes on individual stocks, LEAPS may have {{ dollar_interval }} strikes
      up to {{ leaps_ceiling }}. No {{ dollar_interval }} strike may be listed within {{ two_fifty_clearance }} of an
      existing {{ two_fifty_interval }} strike in the same expiration.
    inputs:
      leaps_classes:
        type: integer, positive, optional
        about: for a class chosen for low $1 strikes in LEAPS, how many have been chosen, counting this one
    parameters: {leaps_class_limit: 200, leaps_ceiling: $5}
    rules:
      is_low_leaps_series: >
        leaps_classes is given and long_term and product is equity
        and strike <= leaps_ceiling and strike is a multiple of dollar_interval
      allows: yes when is_low_leaps_series and leaps_classes <= leaps_class_limit
      forbids:
        - yes when is_low_leaps_series and no_interval_permits
        - >
          yes when (is_dollar_program_series or is_low_leaps_series) and not is_related_non_short_term and
          is_near_two_fifty_strike(strike)
    examples:
      - decision: series_listing
        given: {long_term: yes, leaps_classes: 200, strike: $4, underlying_price: $3, initial: yes,
          listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {allowed: yes}
      - decision: series_listing
        given: {long_term: yes, leaps_classes: 201, strike: $3, underlying_price: $3, listed: [$2.50], initial: yes,
          listing_date: 2021-03-01, expiration: 2023-01-20}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(c)"]}

  - add: Options 4, Section 5, Supplementary Material .01(d)
    heading: Delisting Policy
    text: >
      Each month the Exchange reviews the series first listed under the Program whose strikes are more than
      {{ review_distance }} from the current value of the class. For each expiration month it delists those
      that have no open interest in either the put or the call and whose strike is (i) above the highest strike
      that has open interest, or (ii) below the lowest. It tells other exchanges with like policies which series
      it has identified, and works with them toward one list. It may still grant a member's request to add or
      keep such a strike.
    inputs:
      kept: {type: "list of price, default []", about: strikes kept on request}
    decisions:
      dollar_delisting: [dollar_delist as delist]
    parameters: {review_distance: $5}
    rules:
      dollar_delist: >
        each strike in strikes_beyond_open_interest
        where abs(strike - underlying_price) > review_distance and strike is not in kept
        and strike <= dollar_ceiling and strike is a multiple of dollar_interval
        and strike is not a multiple of standard_spacing
    readings:
      - reading: A series was first listed under the Program if its strike is a $1 strike and not a standard one.
        reason: A chain does not record the authority for each listing.
    examples:
      - decision: dollar_delisting
        given:
          underlying_price: $20
          kept: [$28]
          series:
            - {strike: $10, call_open_interest: 0, put_open_interest: 0}
            - {strike: $14, call_open_interest: 0, put_open_interest: 0}
            - {strike: $16, call_open_interest: 0, put_open_interest: 0}
            - {strike: $20, call_open_interest: 3, put_open_interest: 0}
            - {strike: $27, call_open_interest: 0, put_open_interest: 0}
            - {strike: $28, call_open_interest: 0, put_open_interest: 0}
        expect: {delist: [$14, $27]}

  - add: Options 4, Section 5, Supplementary Material .02
    heading: $2.50 Strike Price Interval Program
    text: >
      The Exchange may choose as many as {{ two_fifty_class_limit }} classes on individual stocks for
      {{ two_fifty_program_interval }} intervals at strikes above {{ two_fifty_floor }} and below
      {{ two_fifty_threshold }} (the "{{ two_fifty_program_interval }} Strike Price Program"). Such a class may also
      have those intervals between {{ two_fifty_threshold }} and {{ two_fifty_ceiling }}, at strikes no more than
      {{ two_fifty_distance }} from the previous day's closing price of the stock in its primary market. The Exchange
      may use the interval in any multiply traded class that some exchange has chosen for the Program.
    inputs:
      two_fifty_class: {type: "boolean, default no", about: the class is in the $2.50 program}
      two_fifty_classes:
        type: integer, positive
        about: for that program, how many the Exchange has chosen, counting this one
    parameters:
      two_fifty_class_limit: 60
      two_fifty_program_interval: $2.50
      two_fifty_floor: $25
      two_fifty_threshold: $50
      two_fifty_ceiling: $100
      two_fifty_distance: $10
    rules:
      is_two_fifty_program_series: >
        two_fifty_class and cycle is not weekly and product is equity
        and strike is a multiple of two_fifty_program_interval and strike > two_fifty_floor
      allows: >
        yes when is_two_fifty_program_series and (designated_elsewhere or two_fifty_classes <= two_fifty_class_limit)
        and (strike < two_fifty_threshold
        or (strike <= two_fifty_ceiling and abs(strike - previous_close) <= two_fifty_distance))
      forbids: yes when is_two_fifty_program_series and no_interval_permits
    examples:
      - decision: series_listing
        about: >
          The rule's own example of the $57.50 strike. Its closing price is lost in the scan, so this one is made up.
        given: {two_fifty_class: yes, two_fifty_classes: 60, strike: $57.50, underlying_price: $48,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        about: The rule's own example of a close at $54.
        given: {two_fifty_class: yes, two_fifty_classes: 60, strike: $52.50, underlying_price: $54,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {two_fifty_class: yes, two_fifty_classes: 60, strike: $62.50, underlying_price: $54,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {two_fifty_class: yes, two_fifty_classes: 60, strike: $67.50, underlying_price: $54,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .02"]}

  # The weekly program.
  - amend: Chapter IV, Section 6, Supplementary Material .07
    heading: Short Term Option Series Program
    text: |
      On a Thursday or Friday that is a business day (a "Short Term Option Opening Date"), the Exchange may
      open series in an approved class that expire on the close of any of the coming
      {{ expiration_date_limit | words }} Fridays on which neither monthly series nor Quarterly Options Series expire
      ("Short Term Option Expiration Dates"). No more than {{ expiration_date_limit | words }} such dates may be open at
      once. An opening date or expiration date that is not a business day moves back to the business day before it.

      In options on {{ spy_symbol }}, the Exchange may also open, on a Tuesday or Wednesday, series that expire
      on a Wednesday ("Wednesday {{ spy_symbol }} Expirations"), and on a Friday or Monday, series that expire on
      a Monday ("Monday {{ spy_symbol }} Expirations"). Each of these days must be a business day, and
      Quarterly Options Series must not expire on the expiration date. A Monday expiration that is listed on a
      Friday must be at least one business week and one business day away. As many as {{ spy_expiration_limit | words }}
      consecutive expirations of each kind may be open at once, apart from the Friday ones, and this Rule governs
      them. These terms apply:
    inputs:
      quarterly: {type: "boolean, default no", about: the class has Quarterly Options Series}
      open_expirations:
        type: integer, not negative
        about: how many other weekly expirations of the same kind (Friday, Monday or Wednesday) stay open
    parameters: {spy_symbol: SPY, spy_expiration_limit: 5}
    rules:
      fridays: first_friday to first_friday + 2 * expiration_date_limit * 1 week by 1 week
      friday_expirations: >
        take((business_day_on_or_before(friday) for each friday in fridays where short_term_may_expire_on(friday)),
        expiration_date_limit)
      is_short_term_opening_date: >
        listing_date is in [business_day_on_or_before(friday_of_listing_week - 1 day),
        business_day_on_or_before(friday_of_listing_week)]
      has_spy_expirations: symbol is spy_symbol
      spy_expirations_from(start as date): >
        take((each day in start to start + 2 * spy_expiration_limit * 1 week by 1 week
        where is_business_day(day) and not is_quarterly_expiration(day)), spy_expiration_limit)
      monday_spy_expirations: >
        spy_expirations_from(weekday_on_or_after(monday, listing_date + (if weekday(listing_date) is friday then 1
        week else 1 day)))
      wednesday_spy_expirations: spy_expirations_from(weekday_on_or_after(wednesday, listing_date + 1 day))
      opening_day: is_short_term_opening_date or (has_spy_expirations and is_business_day(listing_date))
      expirations: >
        if has_spy_expirations then sorted(distinct(friday_expirations + monday_spy_expirations +
        wednesday_spy_expirations)) else friday_expirations
      is_spy_expiration: has_spy_expirations and weekday(expiration) is in [monday, wednesday]
      is_opening_date_for_expiration: >
        if not is_spy_expiration then is_short_term_opening_date
        else is_business_day(listing_date) and weekday(listing_date) is in
        (if weekday(expiration) is monday then [friday, monday] else [tuesday, wednesday])
      forbids:
        - >
          yes when cycle is weekly and initial and (not is_opening_date_for_expiration or expiration is not in
          expirations)
        - >
          yes when cycle is weekly and initial and open_expirations >= (if is_spy_expiration then spy_expiration_limit
          else expiration_date_limit)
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

  - amend: Chapter IV, Section 6, Supplementary Material .07(a)
    heading: Classes

  - amend: Chapter IV, Section 6, Supplementary Material .07(b)
    heading: Expiration
    text: >
      A Short Term Option Series may not expire in the week in which the class's monthly series expire, unless it
      is a Monday or Wednesday {{ spy_symbol }} Expiration, or on a day on which its Quarterly Options Series expire.
    rules:
      forbids: >
        yes when cycle is weekly and (if is_spy_expiration then is_quarterly_expiration(expiration) else not
        short_term_may_expire_on(expiration))

  - amend: Chapter IV, Section 6, Supplementary Material .07(c)
    heading: Initial Series
    text: >
      A class in the Program may open with as many as {{ short_term_series_limit }} series. When Short Term Option
      Series are first opened, about as many strikes must lie above the value of the underlying security as below it;
      of seven series, for instance, at least three lie on each side. Each strike must lie reasonably near the price
      of the underlying security, and no further from it than: (i) {{ short_term_low_price_range | words }}
      ({{ short_term_low_price_range }}), where that price is {{ short_term_price_threshold }} or below; or (ii)
      {{ short_term_range | words }} ({{ short_term_range }}), where it is above {{ short_term_price_threshold }}.

  - amend: Chapter IV, Section 6, Supplementary Material .07(d)
    heading: Additional Series
    closing: >
      Despite anything else in this Section, a Short Term Option Series may be added up to and on its own
      Short Term Option Expiration Date.
    rules:
      expiration_may_be_open: >
        expiration is between listing_date and (max(expirations) otherwise friday_of_listing_week)
        and (is_spy_expiration or expiration is business_day_on_or_before(weekday_on_or_after(friday, expiration)))

  - amend: Chapter IV, Section 6, Supplementary Material .07(e)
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
    decisions:
      weekly_strike_interval: [interval, on_interval]
      related_monthly_window: [opens]
    parameters: {short_term_low_ceiling: $100}
    rules:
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
        when: dollar_class
      - reading: The month before expiration begins on the first trading day after the prior month's expiration.
        reason: SR-BX-2014-038 says so of the same words.
        when: cycle is monthly and weekly_class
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

  # The quarterly program.
  - add: Options 4, Section 5, Supplementary Material .04
    heading: Quarterly Options Series Program
    text: >
      "Quarterly Options Series" expire when a calendar quarter's final business day closes. The Exchange may list
      them in as many as {{ quarterly_class_limit | words }}
      ({{ quarterly_class_limit }}) of its listed classes of index options or options on exchange traded funds
      ("ETFs"), and in any class that another exchange has chosen under a like program.
    inputs:
      quarterly_classes:
        type: integer, positive
        about: how many classes the Exchange has chosen for quarterly series, counting this one
    parameters: {quarterly_class_limit: 5}
    rules:
      forbids: >
        yes when cycle is quarterly and not designated_elsewhere
        and (product is not etf or quarterly_classes > quarterly_class_limit)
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
    provisions:
      (a):
        heading: Expiration
        text: >
          Series may expire at the end of each of the next {{ quarters_ahead | words }} ({{ quarters_ahead }})
          calendar quarters, and at the end of the fourth quarter of the next calendar year.
        parameters: {quarters_ahead: 4}
        rules:
          last_business_day_of_quarter(day as date): business_day_on_or_before(end_of_quarter(day))
          quarterly_expirations: >
            take((last_business_day_of_quarter(day) for each day in listing_date to listing_date + quarters_ahead * 1
            quarter by 1 quarter where last_business_day_of_quarter(day) >= listing_date), quarters_ahead) +
            [last_business_day_of_quarter(end_of_year(listing_date + 1 year))]
          forbids: yes when cycle is quarterly and expiration is not in quarterly_expirations
        readings:
          - reading: The quarter in which the series is listed is the first of the next four.
            reason: Its end is the next to come.
            when: cycle is quarterly
      (b): >
        A class may not have a Short Term Option Series that expires together with one of its Quarterly
        Options Series.
      (c):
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
              yes when cycle is quarterly and initial and min(strikes_above, strikes_below) <
              quarterly_strikes_each_side
            - yes when cycle is quarterly and initial and abs(strike - previous_close) > quarterly_initial_distance
      (d):
        heading: Additional Series
        text: >
          The Exchange may open more Quarterly Options Series if it finds that they are needed for an orderly market
          or to meet customer demand, or that the underlying security has moved well away from the first exercise
          prices. Each added strike must lie within {{ quarterly_additional_range | words }}
          ({{ quarterly_additional_range }}) of the previous day's closing price of the ETF, unless institutional,
          corporate or individual customers, or their brokers, have shown interest in it. Market Makers trading for
          themselves do not count for this purpose. New series leave those already open unaffected.
        parameters: {quarterly_additional_range: 30%}
        rules:
          forbids:
            - yes when cycle is quarterly and not initial and not warranted
            - >
              yes when cycle is quarterly and not initial and not customer_interest
              and abs(strike - previous_close) > previous_close * quarterly_additional_range
        readings:
          - reading: Customer interest lifts this limit, but not the range limitations of Section 5(k).
            reason: The range limitations make an exception only for Short Term Option Series.
            when: cycle is quarterly and customer_interest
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
      (e):
        heading: Strike Interval
        text: Quarterly Options Series are listed at the same strike intervals as the class's monthly series.
      (f):
        heading: Delisting Policy
        provisions:
          (1):
            text: >
              Each month the Exchange reviews the Quarterly Options Series in ETF options that lie outside the
              {{ protected_strikes | words }} ({{ protected_strikes }}) strikes on each side of the current price of
              the ETF. For each expiration month it delists those that have no open interest in either the put or
              the call and whose strike is (a) above the highest strike that has open interest, or (b) below the lowest.
            decisions:
              quarterly_delisting: [quarterly_delist as delist]
            parameters: {protected_strikes: 5}
            rules:
              strikes_within_range: >
                take((each strike in all_strikes where strike > underlying_price), protected_strikes)
                + take_last((each strike in all_strikes where strike < underlying_price), protected_strikes)
                + [underlying_price]
              quarterly_delist: >
                each strike in strikes_beyond_open_interest where strike is not in strikes_within_range +
                customer_requests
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
          (2):
            text: A customer's request to add or keep a strike that could be so delisted must be granted.
            rules:
              customer_requests: kept
          (3): >
            The Exchange tells other exchanges with like policies which series it has identified, and works
            with them toward one list for multiply listed Quarterly Options Series in ETF options.

  - add: Options 4, Section 5, Supplementary Material .05
    heading: $0.50 Strike Program
    text: >
      Options on an individual stock may be listed at intervals of {{ fifty_cent_interval }} or wider, from
      {{ fifty_cent_interval }} to {{ fifty_cent_ceiling }}, if the stock closed at {{ fifty_cent_closing_price }} or
      below in its primary market on the previous trading day, and The Options Clearing Corporation finds that its
      options had a national average daily volume of at least {{ fifty_cent_minimum_volume }} contracts over the
      preceding three calendar months. The Exchange may designate classes on no more than {{ fifty_cent_class_limit }}
      stocks (the "{{ fifty_cent_interval }} Strike Program"), and may add any class that another exchange has
      designated under a like program. A stock stays in the Program until the Exchange removes it.
    inputs:
      half_dollar_class: {type: "boolean, default no", about: the class is in the $0.50 program}
      half_dollar_classes:
        type: integer, positive
        about: for that program, how many stocks the Exchange has designated, counting this one
      national_volume: {type: "number, not negative", about: average daily contracts over three calendar months}
    parameters:
      fifty_cent_interval: $0.50
      fifty_cent_ceiling: $5.50
      fifty_cent_closing_price: $5.00
      fifty_cent_minimum_volume: "1,000"
      fifty_cent_class_limit: 20
    rules:
      is_fifty_cent_program_series: >
        half_dollar_class and cycle is not weekly and product is equity
        and strike is a multiple of fifty_cent_interval and strike <= fifty_cent_ceiling
      allows: >
        yes when is_fifty_cent_program_series and previous_close <= fifty_cent_closing_price and national_volume >=
        fifty_cent_minimum_volume and (designated_elsewhere or half_dollar_classes <= fifty_cent_class_limit)
      forbids: yes when is_fifty_cent_program_series and no_interval_permits
    readings:
      - reading: A class that is also in the $1 program is still bound by that program's bans.
        reason: This paragraph, unlike Section 5(f), is not expressed to prevail over them.
        when: half_dollar_class and dollar_class
    examples:
      - decision: series_listing
        given: {half_dollar_class: yes, half_dollar_classes: 20, national_volume: 1000, strike: $5.50, underlying_price: $5,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {half_dollar_class: yes, half_dollar_classes: 20, national_volume: 999, strike: $5.50, underlying_price: $5,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .05"]}

  - add: Options 4, Section 5, Supplementary Material .06
    heading: $5 Strike Program
    text: >
      Strikes above {{ five_dollar_floor }} may be listed at intervals of {{ five_dollar_interval }} or wider in as
      many as {{ five_dollar_class_limit | words }} ({{ five_dollar_class_limit }}) classes on individual stocks,
      and in any class that another exchange has designated under a like program.
    inputs:
      five_dollar_class: {type: "boolean, default no", about: the class is in the $5 program}
      five_dollar_classes:
        type: integer, positive
        about: for that program, how many the Exchange has chosen, counting this one
    parameters: {five_dollar_floor: $200, five_dollar_interval: $5, five_dollar_class_limit: 5}
    rules:
      is_five_dollar_program_series: >
        five_dollar_class and cycle is not weekly and product is equity
        and strike > five_dollar_floor and strike is a multiple of five_dollar_interval
      allows: >
        yes when is_five_dollar_program_series and (designated_elsewhere or five_dollar_classes <=
        five_dollar_class_limit)
      forbids: yes when is_five_dollar_program_series and no_interval_permits
    examples:
      - decision: series_listing
        given: {five_dollar_class: yes, five_dollar_classes: 5, strike: $205, underlying_price: $200,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        given: {five_dollar_class: yes, five_dollar_classes: 6, strike: $205, underlying_price: $200,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .06"]}
