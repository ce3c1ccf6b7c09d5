# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 1
title: The $2.50, $0.50 and $5 programs as SR-BX-2020-032 found them
baseline:
  date: 2020-12-31
  assumed: >
    Filings that are not in this rulebook made these changes. SR-BX-2020-032 was first filed in 2020,
    so they are taken to be in place by the end of that year.

changes:
  - add: Options 4, Section 5, Supplementary Material .02
    heading: $2.50 Strike Price Interval Program
    text: >
      The Exchange may choose as many as {{ two_fifty_class_limit }} classes on individual stocks for
      {{ two_fifty_program_interval }} intervals at strikes above {{ two_fifty_floor }} and below
      {{ two_fifty_threshold }} (the "{{ two_fifty_program_interval }} Strike Price Program"). Such a class may also
      have those intervals between {{ two_fifty_threshold }} and {{ two_fifty_ceiling }}, at strikes no more than
      {{ two_fifty_distance }} from the previous day's closing price of the stock in its primary market. After a close
      at {{ two_fifty_example_close }}, for instance, the {{ two_fifty_example_strikes | listed("and") }} strikes may
      be listed on the next business day. The Exchange may use the interval in any multiply traded class that some
      exchange has chosen for the Program.
    inputs:
      two_fifty_class: {type: "boolean, default no", about: the class is in the $2.50 program}
      two_fifty_classes:
        type: integer, positive
        about: how many classes the Exchange has chosen for the $2.50 program, counting this one
    parameters:
      two_fifty_class_limit: 60
      two_fifty_program_interval: $2.50
      two_fifty_floor: $25
      two_fifty_threshold: $50
      two_fifty_ceiling: $100
      two_fifty_distance: $10
      two_fifty_example_close: $54
    rules:
      two_fifty_example_strikes: >
        each strike in two_fifty_threshold to two_fifty_ceiling by two_fifty_program_interval
        where abs(strike - two_fifty_example_close) <= two_fifty_distance
        and strike is not a multiple of middle_strike_interval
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

  - amend: Options 4, Section 5, Supplementary Material .05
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
        about: how many stocks the Exchange has designated for the $0.50 program, counting this one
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
        yes when is_fifty_cent_program_series and previous_close <= fifty_cent_closing_price
        and national_volume >= fifty_cent_minimum_volume
        and (designated_elsewhere or half_dollar_classes <= fifty_cent_class_limit)
      forbids: yes when is_fifty_cent_program_series and no_interval_permits
    readings:
      - reading: A class that is also in the $1 program is still bound by that program's bans.
        reason: This paragraph, unlike Section 5(f), is not expressed to prevail over them.
        when: half_dollar_class and in_dollar_program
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
        about: how many classes the Exchange has chosen for the $5 program, counting this one
    parameters: {five_dollar_floor: $200, five_dollar_interval: $5, five_dollar_class_limit: 5}
    rules:
      is_five_dollar_program_series: >
        five_dollar_class and cycle is not weekly and product is equity
        and strike > five_dollar_floor and strike is a multiple of five_dollar_interval
      allows: >
        yes when is_five_dollar_program_series
        and (designated_elsewhere or five_dollar_classes <= five_dollar_class_limit)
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
