# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-BX-2011-006
title: Widen the $1 Strike Price Program, and replace its $2.50 strikes with $2 wings
status: effective
filed: 2011-01-21
operative: 2011-01-21

purpose: >
  The filing lets a {{ after.dollar_interval }} strike be added near the day's opening price, as well as near the
  previous close, so that a stock that moves sharply overnight has strikes where it now trades.

  It also ends {{ before.two_fifty_interval }} strikes below {{ after.dollar_ceiling }} for classes in the $1 Strike
  Price Program. In their place the Exchange may list a strike {{ after.wing_distance }} beyond each standard strike.
  With the stock at $19, the strikes that may be listed are now
  {{ after.decide("dollar_strikes", underlying_price="$19").strikes | short }}.

changes:
  - amend: Chapter IV, Section 6, Supplementary Material .02(b)
    text: >
      Other than in long-term series, a {{ dollar_interval }} strike may be added if it is within
      {{ dollar_strike_distance }} of the previous day's closing price or of the day's official opening price in the
      primary listing market, or lies between those two prices.
    inputs:
      opening_price: {type: "price, optional", about: the day's official opening price in the primary listing market}
    rules:
      is_permitted_dollar_strike(strike): >
        not long_term and strike is a multiple of dollar_interval
        and strike is between lowest_given(previous_close, opening_price) - dollar_strike_distance
        and highest_given(previous_close, opening_price) + dollar_strike_distance
    examples:
      - decision: dollar_strikes
        about: Isilon closed at $26.29 and opened at $33.83.
        given: {underlying_price: $33.83, previous_close: $26.29, opening_price: $33.83}
        includes: {strikes: [$32, $33, $34, $36, $37, $38]}
      - decision: dollar_strikes
        about: A close at $14 and an opening above $27 leave no gap.
        given: {underlying_price: $27.50, previous_close: $14, opening_price: $27.50}
        includes: {strikes: [$21, $22]}
      - decision: series_listing
        given: {strike: $23, underlying_price: $24, dollar_class: yes, initial: yes,
          listing_date: 2014-06-02, expiration: 2014-08-16}
        expect: {allowed: yes}

  - amend: Chapter IV, Section 6, Supplementary Material .02(c)
    text: >
      A class in the Program may not have strikes at {{ two_fifty_interval }} intervals below {{ dollar_ceiling }},
      even if the series is long-term.
      No {{ dollar_interval }} strike may be listed within {{ two_fifty_clearance }} of an existing
      {{ two_fifty_interval }} strike.
    rules:
      is_between_standard_strikes: repealed
      forbids:
        - yes when in_dollar_program and cycle is not weekly and is_two_fifty_strike(strike) and strike < dollar_ceiling
        - yes when relies_on_dollar_program and is_near_two_fifty_strike(strike)
    examples:
      - decision: dollar_strikes
        about: At $24 the $12.50 strike may no longer be listed.
        given: {underlying_price: $24}
        excludes: {strikes: [$12.50]}
      - decision: series_listing
        given: {strike: $12.50, underlying_price: $24, dollar_class: yes, initial: yes,
          listing_date: 2014-06-02, expiration: 2014-08-16}
        expect: {allowed: no}
      - decision: series_listing
        given: {strike: $13, underlying_price: $16, dollar_class: yes, listed: [$12.50], initial: yes,
          listing_date: 2014-06-02, expiration: 2014-08-16}
        expect: {allowed: no}

  - add: Chapter IV, Section 6, Supplementary Material .02(d)
    text: >
      Within the range limits of {{ cite(".06") }}, the Exchange may list a strike {{ wing_distance }} above each
      standard strike that is above the price of the underlying security, and {{ wing_distance }} below each standard
      strike that is below it ("{{ wing_distance }} wings").
    parameters: {wing_distance: $2}
    about: {wing_distance: the distance of a wing strike from a standard strike, opening_price: the opening price}
    rules:
      is_between_standard_strikes(strike): >
        within_range_limits(strike) and (
        (strike - wing_distance is a multiple of standard_spacing and strike - wing_distance >= underlying_price)
        or (strike + wing_distance is a multiple of standard_spacing and strike + wing_distance <= underlying_price))
    readings:
      - reading: Every standard strike has a wing, however near the price it is.
        reason: The notice ties wings to standard strikes more than $5 away, yet its example at $19 lists $13.
        when: not long_term
    examples:
      - decision: dollar_strikes
        about: The notice's list at $19.
        given: {underlying_price: $19}
        expect:
          strikes: [3, 5, 8, 10, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 27, 30, 32, 35, 37]

  - add: Chapter IV, Section 6, Supplementary Material .02(e)
    text: >
      Notwithstanding {{ cite("(d)") }}, a long-term series may have one {{ dollar_interval }} strike between each
      pair of standard strikes. It lies {{ wing_distance }} below the higher of the pair if both are below the price
      of the underlying security, and otherwise {{ wing_distance }} above the lower. More may be added as the price
      moves, within the range limits, but until fewer than nine months remain to expiration no additional long-term
      strike may be listed within {{ long_term_clearance }} of an existing strike.
    notwithstanding: [(a), (d)]
    parameters: {long_term_clearance: $1}
    about: {long_term_clearance: the clearance around an existing long-term strike}
    rules:
      standard_below(strike): round_down(strike, standard_spacing)
      long_term_wing(lower as money): >
        if lower + standard_spacing <= underlying_price then lower + standard_spacing - wing_distance
        else lower + wing_distance
      is_between_standard_strikes(strike): >
        strike is long_term_wing(standard_below(strike)) and within_range_limits(strike)
        and standard_below(strike) >= standard_spacing and within_range_limits(standard_below(strike))
        when long_term
      wings_above(lower as money): "[lower + wing_distance, lower + standard_spacing - wing_distance]"
      is_second_wing(strike): >
        strike > standard_spacing and strike is in wings_above(standard_below(strike))
        and (some other in listed satisfies other is not strike and other is in wings_above(standard_below(strike)))
      is_near_existing_strike(strike): some other in listed satisfies abs(other - strike) <= long_term_clearance
      is_barred_strike(strike): >
        is_second_wing(strike) or (not initial and is_near_existing_strike(strike)) when long_term
      forbids: yes when in_dollar_program and cycle is monthly and is_barred_strike(strike)
    readings:
      - reading: A long-term wing needs the standard strike below it to be within the range limits.
        reason: Only this reading gives the printed lists at $21.25 and $24.50, which leave out $13.
        when: long_term
      - reading: A price exactly at a standard strike has a wing on each side of that strike.
        reason: One pair of standard strikes then lies wholly above the price, and one wholly below.
        when: underlying_price is a multiple of standard_spacing
      - reading: The strikes with which a long-term expiration first opens may lie within $1 of each other.
        reason: The bar is on additional strikes. There may still be only one wing between two standard strikes.
        when: long_term and initial
    examples:
      - decision: dollar_strikes
        about: The notice's long-term list at $21.25.
        given: {underlying_price: $21.25, long_term: yes}
        expect: {strikes: [15, 18, 20, 22, 25, 27, 30]}
      - decision: dollar_strikes
        about: The price then moves to $22.
        given: {underlying_price: $22, long_term: yes, listed: [15, 18, 20, 22, 25, 27, 30]}
        expect: {strikes: [32]}
      - decision: dollar_strikes
        about: The price then moves to $19.75.
        given: {underlying_price: $19.75, long_term: yes, listed: [15, 18, 20, 22, 25, 27, 30, 32]}
        includes: {strikes: [5, 8, 10, 13]}
        excludes: {strikes: [3, 17]}
      - decision: series_listing
        about: A second wing between $15 and $20.
        given: {strike: $17, underlying_price: $19.75, dollar_class: yes, long_term: yes, listed: [$18], initial: yes,
          listing_date: 2014-06-02, expiration: 2016-01-15}
        expect: {allowed: no}
      - decision: series_listing
        about: An initial strike may lie within $1 of another.
        given: {strike: $20, underlying_price: $19.75, dollar_class: yes, long_term: yes, listed: [$19], initial: yes,
          listing_date: 2014-06-02, expiration: 2016-01-15}
        expect: {allowed: yes}
      - decision: series_listing
        about: An additional one may not.
        given: {strike: $20, underlying_price: $19.75, dollar_class: yes, long_term: yes, listed: [$19], warranted: yes,
          listing_date: 2014-06-02, expiration: 2016-01-15}
        expect: {allowed: no}
