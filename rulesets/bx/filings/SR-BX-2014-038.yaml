# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-BX-2014-038
title: Expand the Short Term Option Series Program
status: effective
filed: 2014-07-22
operative:
  date: 2014-08-21
  assumed: This is thirty days after filing.

purpose: >
  The filing enlarges the Short Term Option Series Program. The Exchange may choose
  {{ after.short_term_class_limit }} classes in place of {{ before.short_term_class_limit }}, open
  {{ after.short_term_series_limit }} series for each expiration in place of {{ before.short_term_series_limit }},
  and open series for the next {{ after.expiration_date_limit | words }} Fridays in place of the next one, except in a
  week in which monthly or quarterly series expire.

  Strikes may be closer together, and may lie further from the price of the underlying. With a stock at $105, the
  highest strike that may first be opened rises from
  {{ before.decide("weekly_strike_range", underlying_price="$105").highest }} to
  {{ after.decide("weekly_strike_range", underlying_price="$105").highest }}. With a stock at $96.26, the lowest falls
  from {{ before.decide("weekly_strike_range", underlying_price="$96.26").lowest }} to
  {{ after.decide("weekly_strike_range", underlying_price="$96.26").lowest }}.

  The same intervals extend to a class's other series in the month before they expire, and series with no open
  interest are delisted after a large move in price.

changes:
  - add: Chapter IV, Section 6(d) vi.
    text: >
      Despite any other strike price provision of this Section, the other series of a class chosen for
      the Short Term Option Series Program ("Related non-Short Term Option series") are opened, during the
      month before the week in which they expire, in the manner and at the intervals that
      {{ cite("Supplementary Material .07") }} allows.
    inputs:
      weekly_class: {type: "boolean, default no", about: the class is in the Short Term Option Series Program}
    decisions:
      related_monthly_window: [opens]
    about: {related_monthly_window: when a related monthly series may first take the weekly intervals}
    notwithstanding: Supplementary Material .02
    rules:
      opens: third_friday(expiration - 1 month) + 1 business day
      is_related_non_short_term: cycle is monthly and weekly_class and listing_date >= opens
      on_related_interval: is_related_non_short_term and strike is a multiple of short_term_interval(strike)
      allows: yes when on_related_interval
      forbids: no when on_related_interval
    readings:
      - reading: The month before expiration begins on the first trading day after the prior month's expiration.
        reason: The filing's purpose section says so, and its example for August 2014 agrees.
    examples:
      - decision: related_monthly_window
        about: The August 2014 monthly series.
        given: {expiration: 2014-08-16}
        expect: {opens: 2014-07-21}
      - decision: series_listing
        about: ABC at $56.54, three weeks before its monthly expiration.
        given: {strike: $56.50, underlying_price: $56.54, weekly_class: yes, listing_date: 2014-07-25,
          expiration: 2014-08-16, warranted: yes}
        expect: {allowed: yes}
      - decision: series_listing
        about: In that month the $1 program's ban on $2.50 strikes gives way.
        given: {strike: $22.50, underlying_price: $22, dollar_class: yes, weekly_class: yes,
          listing_date: 2014-08-25, expiration: 2014-09-20, warranted: yes}
        expect: {allowed: yes}

  - amend: Chapter IV, Section 6, Supplementary Material .06(a)
    text: |
      Save as {{ cite("(b)") }} through {{ cite("(d)") }} allow, while the underlying security is priced at
      {{ range_price_threshold }} or below, no new series may have an exercise price more than {{ low_price_range }}
      above or below that price, though at least {{ minimum_exercise_prices | words }} exercise prices may always be
      listed in each expiration month. While it is priced above {{ range_price_threshold }}, and save as
      {{ cite("Supplementary Material .07(d)") }} allows,
      no new series may have an exercise price more than {{ high_price_range }} above or below that price.

      That price is determined from:
    rules:
      forbids: >
        yes when subject_to_range_limits and outside_range_limits and not within_dollar_program_range
        and not customer_interest_exception

  - amend: Chapter IV, Section 6, Supplementary Material .07
    text: >
      On a Thursday or Friday that is a business day (a "Short Term Option Opening Date"), the
      Exchange may open series in an approved class that expire on the close of any of the coming
      {{ expiration_date_limit | words }} Fridays in a row (a "Short Term Option Expiration Date"). An opening date
      or expiration date that is not a business day moves back to the business day before it. These terms apply:
    parameters: {expiration_date_limit: 5}
    rules:
      fridays_after(day as date): day + 1 week to day + expiration_date_limit * 1 week by 1 week
    readings:
      - reading: Counting starts with the Friday of the week after the listing date.
        reason: That is what listed chains show.
      - reading: A monthly or quarterly expiration uses up one of the five Fridays.
        reason: Footnote 22 says so, though the filing's ABC example counts five weeklies besides the monthly.
        when: count(expirations) < expiration_date_limit
    examples:
      - decision: weekly_expirations
        about: Footnote 22, with the quarterly series in week one and the monthly in week three.
        given: {listing_date: 2015-12-24, quarterly: yes}
        expect: {expirations: [2016-01-08, 2016-01-22, 2016-01-29]}
      - decision: weekly_expirations
        about: >
          Footnote 22, with the quarterly series in week three and the monthly in week five. On a real
          calendar week one is then a monthly week too.
        given: {listing_date: 2015-12-10, quarterly: yes}
        expect: {expirations: [2015-12-24, 2016-01-08]}
      - decision: weekly_expirations
        about: ABC, three weeks before its monthly expiration. The example also counts week six.
        given: {listing_date: 2014-07-25}
        expect: {expirations: [2014-08-01, 2014-08-08, 2014-08-22, 2014-08-29]}
        filing_says: {expirations: [2014-08-01, 2014-08-08, 2014-08-22, 2014-08-29, 2014-09-05]}
      - decision: weekly_expirations
        about: The day before Thanksgiving.
        given: {listing_date: 2014-11-26}
        expect: {opening_day: yes}
      - decision: weekly_expirations
        given: {listing_date: 2014-11-19}
        expect: {opening_day: no}

  - amend: Chapter IV, Section 6, Supplementary Material .07(a)
    parameters: {short_term_class_limit: 50, short_term_series_limit: 30}

  - amend: Chapter IV, Section 6, Supplementary Material .07(c)
    text: >
      When Short Term Option Series are first opened, about as many strikes must lie above the value of the underlying
      security as below it; of seven series, for instance, at least three lie on each side. Each strike must lie
      reasonably near the price of the underlying security, and no further from it than: (i)
      {{ short_term_low_price_range | words }} ({{ short_term_low_price_range }}), where that price is
      {{ short_term_price_threshold }} or below; or (ii) {{ short_term_range | words }} ({{ short_term_range }}),
      where it is above {{ short_term_price_threshold }}.
    parameters: {short_term_range: 50%, short_term_low_price_range: 100%, short_term_price_threshold: $20}
    rules:
      applicable_short_term_range: >
        if underlying_price <= short_term_price_threshold then short_term_low_price_range else short_term_range
      within_initial_range: within_short_term_range
    examples:
      - decision: weekly_strike_range
        about: Alcoa at $7.92.
        given: {underlying_price: $7.92, product: equity, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {lowest: $1, highest: $15.50}
      - decision: weekly_strike_range
        about: Alcoa at $10.
        given: {underlying_price: $10, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {highest: $20}
      - decision: weekly_strike_range
        about: Alcoa at $5.
        given: {underlying_price: $5, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {lowest: $1}
      - decision: weekly_strike_range
        about: MCD at $96.26.
        at: SR-BX-2014-038
        given: {underlying_price: $96.26}
        expect: {lowest: $48.50, highest: $144}
        filing_says: {lowest: $49}
      - decision: weekly_strike_range
        about: MCD at $105.
        at: SR-BX-2014-038
        given: {underlying_price: $105}
        expect: {highest: $157.50}
        filing_says: {highest: $155}
      - decision: weekly_strike_range
        about: MCD at $87.
        given: {underlying_price: $87, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {lowest: $43.50}
      - decision: weekly_strike_range
        about: BAC at $14.60 reaches the $1 and $5 strikes.
        given: {underlying_price: $14.60, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {lowest: $1}
      - decision: series_listing
        given: {cycle: weekly, initial: yes, strike: $80, underlying_price: $50, listing_date: 2014-07-24,
          expiration: 2014-08-01, weekly_classes: 1, open_expirations: 0, listed: [$55]}
        expect: {allowed: no}

  - amend: Chapter IV, Section 6, Supplementary Material .07(d)
    text: |
      While fewer than {{ short_term_series_limit | words }} ({{ short_term_series_limit }}) Short Term Option
      Series are open for an expiration date, the Exchange may open more if it finds that they are
      needed for an orderly market or to meet customer demand, or that the underlying security has
      moved well away from the strikes already open. Each added strike must lie reasonably near the
      price of the underlying security, and no further from it than: (i) {{ short_term_low_price_range | words }}
      ({{ short_term_low_price_range }}), where that price is {{ short_term_price_threshold }} or below; or (ii)
      {{ short_term_range | words }} ({{ short_term_range }}), where it is above {{ short_term_price_threshold }}.

      A strike more than {{ short_term_range }} from that price (if the price is above
      {{ short_term_price_threshold }}) may be added if institutional, corporate or individual customers, or their
      brokers, have shown interest in it. Market Makers trading for themselves do not count for this purpose. New
      series leave those already open unaffected.

      If the underlying security moves so that no series lies at least {{ delisting_margin }} above or below
      its current price, the Exchange will delist, for each expiration week, the series that have no open
      interest in either the put or the call and whose strike is (i) above the highest strike that has open
      interest, or (ii) below the lowest.
    types:
      open_interest:
        strike: price
        call_open_interest: integer, not negative
        put_open_interest: integer, not negative
    inputs:
      series: {type: list of open_interest, about: "the strikes of one expiration, with their open interest"}
      customer_interest:
        type: boolean, default no
        about: customers or their brokers, and not only Market Makers, have shown interest in the series
    decisions:
      weekly_delisting: [triggered, delist]
    about: {weekly_delisting: which Short Term Option Series are delisted}
    parameters: {delisting_margin: 10%}
    rules:
      customer_interest_exception: >
        cycle is weekly and not initial and customer_interest and underlying_price > short_term_price_threshold
      triggered: >
        not (some one in series satisfies one.strike >= underlying_price * (100% + delisting_margin))
        or not (some one in series satisfies one.strike <= underlying_price * (100% - delisting_margin))
      strikes_with_open_interest: >
        one.strike for each one in series where one.call_open_interest + one.put_open_interest > 0
      highest_with_open_interest: max(strikes_with_open_interest)
      lowest_with_open_interest: min(strikes_with_open_interest)
      all_strikes: sorted(distinct(one.strike for each one in series))
      strikes_beyond_open_interest: >
        each strike in all_strikes where highest_with_open_interest is given and (strike > highest_with_open_interest
        or strike < lowest_with_open_interest)
      delist: if triggered then strikes_beyond_open_interest else []
    readings:
      - reading: Delisting starts when either side has no strike far enough away.
        reason: In both of the filing's examples only the upper side lacks one.
        when: triggered
      - reading: With no open interest at all, nothing is delisted.
        reason: There is then no highest or lowest strike with open interest to measure from.
        when: strikes_with_open_interest is empty
    examples:
      - decision: weekly_delisting
        about: Alcoa moves to $15 with strikes from $1 to $15. The open interest is made up.
        given:
          underlying_price: $15
          series:
            - {strike: $1, call_open_interest: 0, put_open_interest: 0}
            - {strike: $6, call_open_interest: 0, put_open_interest: 7}
            - {strike: $8, call_open_interest: 0, put_open_interest: 0}
            - {strike: $10, call_open_interest: 5, put_open_interest: 0}
            - {strike: $15, call_open_interest: 0, put_open_interest: 0}
        expect: {triggered: yes, delist: [$1, $15]}
      - decision: weekly_delisting
        about: MCD moves to $104 with strikes from $82 to $110. The open interest is made up.
        given:
          underlying_price: $104
          series: &mcd
            - {strike: $82, call_open_interest: 0, put_open_interest: 0}
            - {strike: $90, call_open_interest: 0, put_open_interest: 7}
            - {strike: $100, call_open_interest: 5, put_open_interest: 0}
            - {strike: $110, call_open_interest: 0, put_open_interest: 0}
        expect: {triggered: yes, delist: [$82, $110]}
      - decision: weekly_delisting
        given: {underlying_price: $100, series: *mcd}
        expect: {triggered: no, delist: []}
      - decision: series_listing
        about: A strike beyond the limit needs customer interest.
        given: {cycle: weekly, strike: $160, underlying_price: $105, listing_date: 2014-08-25,
          expiration: 2014-08-29, warranted: yes, weekly_classes: 1}
        expect: {allowed: no}
      - decision: series_listing
        given: {cycle: weekly, strike: $160, underlying_price: $105, listing_date: 2014-08-25,
          expiration: 2014-08-29, warranted: yes, weekly_classes: 1, customer_interest: yes}
        expect: {allowed: yes}

  - amend: Chapter IV, Section 6, Supplementary Material .07(e)
    text: >
      Short Term Option Series are listed at strike intervals of (i) {{ short_term_low_interval }} or wider for a
      strike below {{ short_term_low_ceiling }}, and {{ short_term_middle_interval }} or wider for a strike between
      {{ short_term_low_ceiling }} and {{ short_term_middle_ceiling }}; (ii) {{ short_term_low_interval }} in a class
      whose Related non-Short Term Option series trade in one dollar increments; or (iii)
      {{ short_term_high_interval }} or wider for a strike above {{ short_term_middle_ceiling }}. Related non-Short
      Term Option series are opened in the same manner and at the same intervals during the month before they expire.
    parameters:
      short_term_low_interval: $0.50
      short_term_low_ceiling: $75
      short_term_middle_interval: $1
      short_term_middle_ceiling: $150
      short_term_high_interval: $2.50
    about:
      expiration_date_limit: the number of Fridays ahead for which series may be opened
      short_term_low_price_range: how far a strike may be from a low price of the underlying
      short_term_price_threshold: the highest price that counts as low
      delisting_margin: the margin around the price that triggers delisting
      short_term_low_interval: the interval for the lowest strikes
      short_term_low_ceiling: the strike below which that interval applies
      short_term_middle_interval: the interval for the middle strikes
      short_term_middle_ceiling: the highest strike to which that interval applies
      short_term_high_interval: the interval for higher strikes
    rules:
      short_term_interval(strike): short_term_program_interval(strike)
      short_term_program_interval(strike): >
        if product is index then refuse "this rulebook does not hold the rule for Short Term Option Series on an index"
        else if trades_in_dollar_increments or strike < short_term_low_ceiling then short_term_low_interval
        else if strike <= short_term_middle_ceiling then short_term_middle_interval
        else short_term_high_interval
    readings:
      - reading: '"Between" two strikes includes both of them.'
        reason: Otherwise neither would have an interval.
        when: strike is in [short_term_low_ceiling, short_term_middle_ceiling]
      - reading: A class whose monthly series trade in $1 steps may use the finest interval at any strike.
        reason: Clause (ii) has no ceiling.
        when: trades_in_dollar_increments
    examples:
      - decision: weekly_strike_interval
        about: GOOGL at $415 gains the $417.50 strike.
        given: {strike: $417.50, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {interval: $2.50, on_interval: yes}
      - decision: weekly_strike_interval
        about: ABC at $56.54 gains the $56.50 strike.
        given: {strike: $56.50, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {interval: $0.50, on_interval: yes}
      - decision: weekly_strike_interval
        given: {strike: $150, listing_date: 2014-08-21, expiration: 2014-08-29}
        expect: {interval: $1}
      - decision: weekly_strike_interval
        about: Footnote 8 leaves index options to Chapter XIV, Section 11.
        given: {strike: $50, product: index}
        fails: refused
