# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: Short Term Option Series
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - add: Chapter IV, Section 6, Supplementary Material .07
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
      listed_series: [cycle_by_dates as cycle, listed_interval as interval, off_interval]
    rules:
      friday_of_listing_week: weekday_on_or_after(friday, start_of_week(listing_date))
      opening_day: >
        listing_date is in [business_day_on_or_before(friday_of_listing_week - 1 day),
        business_day_on_or_before(friday_of_listing_week)]
      fridays_after(day as date): "[day + 1 week]"
      friday_expirations_after(day as date): >
        business_day_on_or_before(friday) for each friday in fridays_after(day) where short_term_may_expire_on(friday)
      expirations: friday_expirations_after(friday_of_listing_week)
      forbids: >
        yes when cycle is weekly and initial and (not opening_day or expiration is not in expirations)

      # Until 2015, monthly series expired on the Saturday after the third Friday.
      expires_with_monthlies: >
        expiration is in [business_day_on_or_before(third_friday(expiration)), third_friday(expiration) + 1 day]
      # The rule allows five Fridays, and passes over those on which other series expire.
      within_weekly_reach: expiration - listing_date is between 0 days and 8 weeks
      cycle_by_dates: >
        if expiration < listing_date then refuse "this series expires before its listing date"
        else if expires_with_monthlies then monthly
        else if is_quarterly_expiration(expiration) then "quarterly"
        else if within_weekly_reach then weekly
        else if expiration is business_day_on_or_before(end_of_quarter(expiration)) then "quarterly"
        else refuse "this series expires on no monthly or quarterly date, and too late to be a weekly"
      listed_interval: if cycle_by_dates is weekly then interval else none
      off_interval: cycle_by_dates is weekly and not on_interval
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
      - decision: listed_series
        given: {strike: $56.50, listing_date: 2014-07-24, expiration: 2014-08-01}
        expect: {cycle: weekly, interval: $5, off_interval: yes}
      - decision: listed_series
        about: The weekly intervals say nothing of a monthly series.
        given: {strike: $56.50, listing_date: 2014-07-24, expiration: 2014-08-16}
        expect: {cycle: monthly, interval: none, off_interval: no}
      - decision: listed_series
        given: {strike: $55, listing_date: 2014-07-24, expiration: 2014-12-31}
        expect: {cycle: quarterly}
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
          listed_elsewhere: {type: "boolean, default no", about: another exchange has opened the series}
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
            if lowest is given then round_down(short_term_upper_limit, short_term_interval(short_term_upper_limit))
            else none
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
            lowest is a multiple of short_term_interval(lowest)
            and highest is a multiple of short_term_interval(highest) when lowest is given
          No strike in the range and on its interval lies outside the lowest and highest: >
            lowest is given and strike is between lowest and highest when within_short_term_range and on_interval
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
        inputs:
          customer_interest:
            type: boolean, default no
            about: customers or their brokers, and not only Market Makers, have shown interest in the series
        rules:
          customer_interest_exception: cycle is weekly and not initial and customer_interest
          friday_of_last_opening: >
            if listing_date >= business_day_on_or_before(friday_of_listing_week - 1 day) then friday_of_listing_week
            else friday_of_listing_week - 1 week
          last_open_expiration: max(friday_expirations_after(friday_of_last_opening)) otherwise friday_of_listing_week
          is_friday_expiration: expiration is business_day_on_or_before(weekday_on_or_after(friday, expiration))
          expiration_may_be_open: is_friday_expiration and expiration is between listing_date and last_open_expiration
          forbids:
            - yes when cycle is weekly and not initial and not (warranted and expiration_may_be_open)
            - >
              yes when cycle is weekly and not initial and not within_short_term_range
              and not customer_interest_exception
        examples:
          - decision: series_listing
            given: {cycle: weekly, strike: $70, underlying_price: $50, listing_date: 2014-07-28,
              expiration: 2014-08-01, warranted: no, weekly_classes: 1}
            expect: {allowed: no}
          - decision: series_listing
            given: {cycle: weekly, strike: $70, underlying_price: $50, listing_date: 2014-07-28,
              expiration: 2014-08-01, warranted: yes, weekly_classes: 1, customer_interest: yes}
            expect: {allowed: yes}
          - decision: series_listing
            about: Nothing can be added to an expiration that no opening date has yet reached.
            given: {cycle: weekly, strike: $50, underlying_price: $50, listing_date: 2014-07-28,
              expiration: 2014-09-12, warranted: yes, weekly_classes: 1}
            expect: {allowed: no}
      (e):
        text: >
          Short Term Option Series are listed at the same strike intervals as the class's monthly series.
        inputs:
          dollar_class: {type: "boolean, default no", about: the class's monthly series trade in $1 steps}
        decisions:
          weekly_strike_interval: [interval, on_interval]
        rules:
          trades_in_dollar_increments: dollar_class or in_dollar_program
          short_term_interval(strike): >
            if product is index
            then refuse "this rulebook does not hold the rule for Short Term Option Series on an index"
            else if trades_in_dollar_increments and strike <= dollar_ceiling then dollar_interval
            else standard_interval(strike)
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
          - decision: weekly_strike_interval
            about: Being in the $1 program says that the monthly series trade in $1 steps.
            given: {strike: $23, dollar_program: yes}
            expect: {interval: $1}
          - {decision: weekly_strike_interval, given: {strike: $50, product: index}, fails: refused}
