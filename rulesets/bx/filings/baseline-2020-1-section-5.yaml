# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: Options 4, Section 5 as SR-BX-2020-032 found it
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  # The five files of this date apply in the order of their names, and together make one version.

  # The new numbering.
  - {move: Chapter IV, to: Options 4}
  - {move: "Chapter IV, Section 6", to: "Options 4, Section 5"}
  - {move: "Chapter IV, Section 6(d)(i)", to: "Options 4, Section 5(d)(1)"}
  - {move: "Chapter IV, Section 6(d)(ii)", to: "Options 4, Section 5(d)(2)"}
  - {move: "Chapter IV, Section 6(d)(iii)", to: "Options 4, Section 5(d)(3)"}
  - move: Chapter IV, Section 6, Supplementary Material .02
    to: Options 4, Section 5, Supplementary Material .01
  - move: Chapter IV, Section 6, Supplementary Material .07
    to: Options 4, Section 5, Supplementary Material .03
  - add: Options 4, Section 6
  - move: Chapter IV, Section 6, Supplementary Material .06
    to: Options 4, Section 6(b)
  - move: Chapter IV, Section 6, Supplementary Material .06(a)
    to: Options 4, Section 6(b)(i)
  - move: Chapter IV, Section 6, Supplementary Material .06(b)
    to: Options 4, Section 6(b)(ii)
  - move: Chapter IV, Section 6, Supplementary Material .06(c)
    to: Options 4, Section 6(b)(iii)
  - move: Chapter IV, Section 6, Supplementary Material .06(d)
    to: Options 4, Section 6(b)(iv)
  - move: Chapter IV, Section 6, Supplementary Material .06(e)
    to: Options 4, Section 6(b)(v)
  - amend: Chapter IV
    heading: Options Listing Rules
  - amend: Chapter IV, Section 6, Supplementary Material
    heading: to Options 4, Section 5

  # Section 5 cites these two programs, whose own files give their text.
  - {add: "Options 4, Section 5, Supplementary Material .04", heading: Quarterly Options Series Program}
  - {add: "Options 4, Section 5, Supplementary Material .05", heading: $0.50 Strike Program}

  # The range limitations leave the Section, and now bear on it only through (k).
  - amend: Chapter IV, Section 6, Supplementary Material .06
    scope: range_limits
    rules:
      subject_to_range_limits: repealed

  - amend: Chapter IV, Section 6, Supplementary Material .06(a)
    rules:
      range_limit: if listing.underlying_price <= range_price_threshold then low_price_range else high_price_range
      lower_limit: listing.underlying_price * (100% - range_limit)
      upper_limit: listing.underlying_price * (100% + range_limit)
      within_range_limits(strike as money): strike is between lower_limit and upper_limit
      among_minimum_exercise_prices: >
        listing.underlying_price <= range_price_threshold and count(listing.listed) < minimum_exercise_prices
        and listing.strike <= minimum_exercise_prices * listing.low_strike_interval
      outside_range_limits: >
        not (within_range_limits(listing.strike) or among_minimum_exercise_prices or range_exception)
      forbids: repealed
    readings:
      - reading: >
          The range limits and their exceptions are carried over from Chapter IV, Section 6, Supplementary Material
          .06.
        reason: >
          SR-BX-2020-032 cites Options 4, Section 6(b) and does not print it. The exceptions are numbered as
          footnote 12 of SR-BX-2014-038 numbers them in the OLPP.
      - reading: The three exercise prices that may always be listed are no higher than the third standard strike.
        reason: The exception is for a stock so cheap that three do not fit within the limits.
        when: among_minimum_exercise_prices and not within_range_limits(listing.strike)
      - reading: Whether one of the exceptions covers a series is an input. Unless it is given, none does.
        reason: No filing here prints the exceptions.
        when: not within_range_limits(listing.strike)
      - reading: The price of the underlying security is an input.
        reason: No filing here prints the measures of it.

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
      product:
        type: one of equity, etf, etn, trust_receipt, index, default if is_named_fund then etf else equity
        about: what underlies the class; equity is an individual stock
    provisions:
      (1):
        text: >
          Whatever else this Section and its Supplementary Material require, the Exchange may list in any of
          its classes an expiration month that another registered national securities exchange has opened.
        readings:
          - reading: >
              This adds monthly expirations. It does not lift the limits on weekly or quarterly ones, or on strikes.
            reason: It speaks only of expiration months.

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
      etf_interval:
        type: price, optional
        about: the interval that the Exchange or another exchange has fixed for the fund's monthly series
    rules:
      fund_interval: >
        etf_interval otherwise (if dollar_class then dollar_interval
        else refuse "give etf_interval, the interval that has been fixed for the fund")
      allows:
        - yes when cycle is not weekly and product is equity and on_standard_interval
        - >
          yes when cycle is not weekly and product is etf and not is_named_fund
          and strike is a multiple of fund_interval
      forbids:
        - yes when cycle is not weekly and product is equity and no_interval_permits
        - yes when cycle is not weekly and product is etf and not is_named_fund and no_interval_permits
        - >
          refuse "this rulebook does not hold the rule for monthly series on an index"
          when cycle is monthly and product is index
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
      - decision: series_listing
        about: A fund that trades in $1 steps is not held to the $1 program's ban on $2.50 strikes.
        given: {product: etf, dollar_class: yes, two_fifty_permitted: yes, strike: $22.50, underlying_price: $22,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes, interval_under: ["Options 4, Section 5(j)"]}
      - decision: series_listing
        about: The rule leaves a fund's interval to be fixed, so it must be given.
        given: {product: etf, strike: $27, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        fails: refused
      - decision: series_listing
        given: {product: index, strike: $400, underlying_price: $400, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        fails: refused
      - decision: series_listing
        given: {product: etf, etf_interval: $5, strike: $27, underlying_price: $24, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {forbidden_by: ["Options 4, Section 5(d)"]}

  - add: Options 4, Section 5(e)
    text: >
      Despite any other provision of this Section on Exchange-Traded Fund Shares, options on
      {{ named_funds }} are listed at intervals of {{ named_fund_interval }} or wider.
    inputs:
      symbol: {type: "text, upper case, optional", about: the symbol of the underlying security}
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
    parameters:
      volatility_low_interval: $0.50
      volatility_low_ceiling: $75
      volatility_high_interval: $1.00
      volatility_high_ceiling: $150
    rules:
      on_volatility_index_interval: >
        volatility_index and strike <= volatility_high_ceiling
        and strike is a multiple of (if strike < volatility_low_ceiling then volatility_low_interval
        else volatility_high_interval)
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
        yes when cycle is not weekly and product is etn
        and strike is a multiple of (if strike <= index_linked_threshold then index_linked_interval
        else index_linked_high_interval)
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
        yes when cycle is not weekly and product is trust_receipt
        and strike is a multiple of (if strike <= trust_receipt_threshold then trust_receipt_interval
        else trust_receipt_high_interval)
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
      lower_limit: range_limits.lower_limit
      upper_limit: range_limits.upper_limit
      within_range_limits(strike): range_limits.within_range_limits(strike)
      forbids: >
        yes when product is in [equity, etf, trust_receipt] and range_limits.outside_range_limits
        and not within_dollar_program_range and not customer_interest_exception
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
