# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The $1 Strike Price Interval Program as SR-BX-2020-032 found it
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  - repeal: Options 4, Section 5, Supplementary Material .01(d)
  - move: Options 4, Section 5, Supplementary Material .01(e)
    to: Options 4, Section 5, Supplementary Material .01(b)(5)

  - amend: Options 4, Section 5, Supplementary Material .01
    heading: $1 Strike Price Interval Program
    inputs:
      dollar_program:
        type: boolean, default dollar_class and product is equity
        about: the class is on a stock in the $1 Strike Price Interval Program
      long_term: {type: "boolean, default no", about: more than nine months remain to expiration}
      kept: {type: "list of price, default []", about: the strikes that are kept from delisting on request}
    decisions:
      dollar_strikes: [strikes, crowded]
      dollar_delisting: [dollar_review.delist as delist]

  - amend: Options 4, Section 5, Supplementary Material .01(a)
    heading: Program Description
    text: >
      A class on an individual stock that is in the Program may have strikes at {{ dollar_interval }} intervals or
      wider, from {{ dollar_interval }} to {{ dollar_ceiling }}, besides its standard strikes at
      {{ standard_spacing }} intervals. Apart from {{ cite("(c)") }}, the Exchange may designate classes on no more
      than {{ dollar_class_limit | words }} ({{ dollar_class_limit }}) individual stocks, and may add any class that
      another national securities exchange has designated under a like program. A class in the Program may not have
      {{ two_fifty_interval }} intervals between {{ dollar_interval }} and {{ dollar_ceiling }}, in LEAPS or
      otherwise.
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
        relies_on_dollar_program and strike is a multiple of dollar_interval and strike <= dollar_ceiling
      within_dollar_class_limit: designated_elsewhere or dollar_classes <= dollar_class_limit
      allows: yes when is_dollar_program_series and is_program_strike(strike) and within_dollar_class_limit
      forbids:
        - yes when is_dollar_program_series and no_interval_permits and not within_dollar_class_limit
        - >
          yes when in_dollar_program and cycle is not weekly and is_two_fifty_strike(strike) and strike < dollar_ceiling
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

  - amend: Options 4, Section 5, Supplementary Material .01(b)
    heading: Initial and Additional Series
    text: >
      A security may enter the Program only if it closed below {{ dollar_ceiling }} in its primary market on the
      previous trading day. The Exchange may then list {{ dollar_interval }} strikes from {{ dollar_interval }} to
      {{ dollar_ceiling }} as follows:
    closing: A security stays in the Program until the Exchange removes it.
    inputs: {}
    parameters: {dollar_strike_distance: repealed}
    rules: {is_permitted_dollar_strike: repealed}
    examples: []

  - add: Options 4, Section 5, Supplementary Material .01(b)(1)
    text: >
      For a stock priced at {{ dollar_price_threshold }} or below, strikes may reach {{ dollar_low_price_range }}
      above and below its price, and in any case {{ strikes_each_side | words }} ({{ strikes_each_side }}) strikes on
      each side of it in each expiration month. A stock at {{ example_stock_price }}, for instance, may have the
      strikes {{ decide("dollar_strikes", underlying_price=example_stock_price).strikes | short }}.
    parameters:
      dollar_price_threshold: $20
      dollar_low_price_range: 100%
      strikes_each_side: 5
      example_stock_price: $2
    rules:
      within_low_price_range(strike): abs(strike - underlying_price) <= underlying_price * dollar_low_price_range
      among_strikes_each_side(strike): >
        strike >= round_up(underlying_price, dollar_interval) - strikes_each_side * dollar_interval
        and strike <= round_down(underlying_price, dollar_interval) + strikes_each_side * dollar_interval
      is_permitted_dollar_strike(strike): >
        strike is a multiple of dollar_interval and (within_low_price_range(strike) or among_strikes_each_side(strike))
        when underlying_price <= dollar_price_threshold
    examples:
      - decision: dollar_strikes
        about: The rule's own example.
        given: {underlying_price: $2}
        expect: {strikes: [1, 2, 3, 4, 5, 6, 7]}
      - decision: series_listing
        about: The $5 strike of that example is beyond the range limitations, and is a standard strike too.
        given: {dollar_class: yes, strike: $5, underlying_price: $2, listed: [1, 2, 3, 4], initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}

  - add: Options 4, Section 5, Supplementary Material .01(b)(2)
    text: >
      For a stock priced above {{ dollar_price_threshold }}, strikes may reach {{ dollar_high_price_range }} above and
      below its price, up to {{ dollar_ceiling }}.
    parameters: {dollar_high_price_range: 50%}
    rules:
      is_permitted_dollar_strike(strike): >
        strike is a multiple of dollar_interval
        and abs(strike - underlying_price) <= underlying_price * dollar_high_price_range
        when underlying_price > dollar_price_threshold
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
    readings:
      - reading: The bar covers the first $1 strikes of a new expiration too.
        reason: They are additional to the class's series, and the stock could not enter the Program at that price.
        when: initial and dollar_strikes_suspended
    examples:
      - decision: dollar_strikes
        given: {underlying_price: $50}
        expect: {strikes: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]}
      - decision: series_listing
        given: {dollar_class: yes, dollar_classes: 1, strike: $49, underlying_price: $49, previous_close: $50,
          initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(b)(4)"]}

  - amend: Options 4, Section 5, Supplementary Material .01(e)
    heading: Long-Term Options Series or "LEAPS"
    text: |
      For a stock in the Program, a long-term series may have one {{ dollar_interval }} strike between each pair of
      standard strikes ("{{ wing_distance }} wings"). It lies {{ wing_distance }} below the higher of the pair if both
      are below the price of the stock, and otherwise {{ wing_distance }} above the lower. A stock at
      {{ leaps_example_price }}, for instance, may have the strikes {{ decide("dollar_strikes",
      underlying_price=leaps_example_price, long_term=true).strikes | short }}. More may be added as the price moves,
      in keeping with the OLPP.

      Until fewer than nine months remain to expiration, no additional long-term strike may be listed within
      {{ long_term_clearance }} of an existing strike.
    notwithstanding: Supplementary Material .01(a)
    parameters: {wing_distance: $2, leaps_example_price: $24.50}
    rules:
      is_between_standard_strikes(strike): >
        strike is long_term_wing(standard_below(strike)) and within_range_limits(strike)
        and standard_below(strike) >= standard_spacing and within_range_limits(standard_below(strike))
      forbids: >
        yes when in_dollar_program and cycle is monthly and is_barred_strike(strike)
        and not on_volatility_index_interval
    examples:
      - decision: dollar_strikes
        about: The rule's own example.
        given: {underlying_price: $24.50, long_term: yes}
        expect: {strikes: [15, 18, 20, 22, 25, 27, 30, 32, 35]}
      - decision: series_listing
        about: A second wing between $15 and $20.
        given: {strike: $17, underlying_price: $19.75, dollar_class: yes, long_term: yes, listed: [$18], initial: yes,
          dollar_classes: 1, listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(b)(5)"]}
      - decision: series_listing
        about: An initial strike may lie within $1 of another.
        given: {strike: $4, underlying_price: $3, dollar_class: yes, long_term: yes, listed: [$3], initial: yes,
          dollar_classes: 1, leaps_classes: 1, listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {allowed: yes}
      - decision: series_listing
        about: An additional one may not.
        given: {strike: $4, underlying_price: $3, dollar_class: yes, long_term: yes, listed: [$3], warranted: yes,
          dollar_classes: 1, leaps_classes: 1, listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(b)(5)"]}

  - amend: Options 4, Section 5, Supplementary Material .01(c)
    text: >
      In as many as {{ leaps_class_limit }} classes on individual stocks, LEAPS may have {{ dollar_interval }} strikes
      up to {{ leaps_ceiling }}. No {{ dollar_interval }} strike may be listed within {{ two_fifty_clearance }} of an
      existing {{ two_fifty_interval }} strike that expires with it.
    inputs:
      leaps_classes:
        type: integer, positive, optional
        about: for a class chosen for low $1 strikes in LEAPS, how many have been chosen, counting this one
    parameters: {leaps_class_limit: 200, leaps_ceiling: $5}
    rules:
      is_low_leaps_series: >
        leaps_classes is given and cycle is not weekly and product is equity and strike <= leaps_ceiling
        and strike is a multiple of dollar_interval
        and (if cycle is quarterly or on_standard_interval or long_term is expires_long_term then long_term
        else refuse "long_term must be yes if, and only if, the series expires more than nine months after it is listed")
      allows: yes when is_low_leaps_series and leaps_classes <= leaps_class_limit
      forbids:
        - yes when is_low_leaps_series and no_interval_permits
        - >
          yes when (is_dollar_program_series or is_low_leaps_series) and not is_related_non_short_term
          and not on_volatility_index_interval and is_near_two_fifty_strike(strike)
    examples:
      - decision: series_listing
        given: {long_term: yes, leaps_classes: 200, strike: $4, underlying_price: $3, initial: yes,
          listing_date: 2021-03-01, expiration: 2023-01-20}
        expect: {allowed: yes}
      - decision: series_listing
        given: {long_term: yes, leaps_classes: 201, strike: $3, underlying_price: $3, listed: [$2.50], initial: yes,
          listing_date: 2021-03-01, expiration: 2023-01-20}
        includes: {forbidden_by: ["Options 4, Section 5, Supplementary Material .01(c)"]}
      - decision: series_listing
        about: Section 5(f) prevails over the bar on strikes near a $2.50 strike.
        given: {volatility_index: yes, dollar_class: yes, dollar_classes: 1, strike: $22, underlying_price: $22,
          listed: [$22.50], initial: yes, listing_date: 2021-03-01, expiration: 2021-04-16}
        expect: {allowed: yes}
      - decision: series_listing
        about: A series that expires next month is not a LEAPS.
        given: {long_term: yes, leaps_classes: 1, strike: $4, underlying_price: $3, initial: yes,
          listing_date: 2021-03-01, expiration: 2021-04-16}
        fails: refused

  - add: Options 4, Section 5, Supplementary Material .01(d)
    heading: Delisting Policy
    text: >
      Each month the Exchange reviews the series first listed under the Program whose strikes are more than
      {{ review_distance }} from the current value of the class. For each expiration month it delists those
      that have no open interest in either the put or the call and whose strike is (i) above the highest strike
      that has open interest, or (ii) below the lowest. It tells other exchanges with like policies which series
      it has identified, and works with them toward one list. It may still grant a member's request to add or
      keep such a strike.
    scope: dollar_review
    parameters: {review_distance: $5}
    rules:
      listed_under_program(strike as money): >
        strike <= listing.dollar_ceiling and strike is a multiple of listing.dollar_interval
        and strike is not a multiple of listing.standard_spacing
      is_reviewed(strike as money): >
        listed_under_program(strike) and abs(strike - listing.underlying_price) > review_distance
      delist: >
        each strike in listing.strikes_beyond_open_interest where is_reviewed(strike) and strike is not in listing.kept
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
