# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
filing: SR-BX-2020-032
amendment: 1
title: Widen the strike intervals of weeklies that expire more than twenty-one days out
status: effective
filed: 2021-02-10
approved: {date: 2021-02-12, source: 86 FR 10375}
operative: {date: 2021-07-01, source: 86 FR 25911}

purpose: >
  The filing thins out the strikes of Short Term Option Series on stocks that expire more than
  {{ after.table_term | words }} after they are listed. Their interval now depends on the stock's price and on its
  Customer options volume in the last quarter. Options on ETFs and ETNs are not affected.

  Take a series with a $40 strike that is listed four weeks before it expires, on a $40 stock that trades 200 Customer
  contracts a day. Its interval widens from {{ before.decide("weekly_strike_interval", strike="$40").interval }} to
  {{ after.decide("weekly_strike_interval", strike="$40", share_price="$40", average_daily_volume=200,
  listing_date="2021-07-08", expiration="2021-08-06").interval }}.

changes:
  - add: Options 4, Section 5, Supplementary Material .03(f)
    text: >
      Notwithstanding {{ cite("(e)") }}, the table in {{ cite("Supplementary Material .07") }} sets the strike
      interval for Short Term Option Series in equity options, other than Exchange-Traded Funds ("ETFs") and
      ETNs, that expire more than {{ table_term | words }} after the listing date.
    notwithstanding: (e)
    parameters: {table_term: 21 days}
    rules:
      table_applies: product is in [equity, trust_receipt] and expiration - listing_date > table_term and subject
      short_term_interval(strike): max(table_interval, short_term_program_interval(strike)) when table_applies
      forbids: yes when cycle is weekly and table_applies and no_interval_permits
    readings:
      - reading: The interval is the wider of the table's and that of paragraph (e).
        reason: Footnote 23 says that the limits of paragraph (e) continue to apply.
        when: table_applies
      - reading: Options on Trust Issued Receipts count as equity options here.
        reason: The paragraph excludes only ETFs and ETNs.
        when: product is trust_receipt
      - reading: Days are calendar days.
        reason: The purpose section speaks of twenty-one calendar days.
    examples:
      - decision: weekly_strike_interval
        about: A Share Price of $142 in tier 1 gives $1 intervals.
        given: {strike: $149,
          listing_date: 2021-07-08, expiration: 2021-08-06, share_price: $142, average_daily_volume: 6000}
        expect: {interval: $1, on_interval: yes}
      - decision: weekly_strike_interval
        about: Footnote 23 ends those intervals at $150.
        given: {strike: $151,
          listing_date: 2021-07-08, expiration: 2021-08-06, share_price: $142, average_daily_volume: 6000}
        expect: {interval: $2.50, on_interval: no}
      - decision: weekly_strike_interval
        about: Exactly twenty-one days is not more.
        given: {strike: $40.50, listing_date: 2021-07-09, expiration: 2021-07-30}
        expect: {interval: $0.50}
      - decision: series_listing
        given: {cycle: weekly, initial: yes, strike: $40.50, underlying_price: $40, listing_date: 2021-07-08,
          expiration: 2021-07-30, share_price: $40, average_daily_volume: 200, weekly_classes: 1, open_expirations: 0}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .03(f)"]}

  - add: Options 4, Section 5, Supplementary Material .07
    text: |
      The table below gives the strike intervals to which {{ cite("Supplementary Material .03(f)") }} refers, for
      Short Term Option Series in equity options, other than Exchange-Traded Fund Shares and ETNs, that expire more
      than {{ table_term | words }} after the listing date. For those series it supersedes
      {{ cite("Supplementary Material .03(d)") }}, under which series could otherwise be added for an orderly
      market, for customer demand, or after a large move in price.

      {{ intervals }}

      The Share Price is the security's closing price in its primary market on the calendar quarter's last day.

      The Average Daily Volume is the calendar quarter's total of options contracts traded in the security, divided by
      its count of trading days. Only Customer-cleared volume at The Options Clearing Corporation is counted.

      The Average Daily Volume of the prior calendar quarter applies from the {{ changeover_day | ordinal }} trading
      day of each quarter. Until then, that of the quarter before it applies.

      A class that has newly become eligible for listing under Options 4, Section 3 is not subject to this table
      until the first full calendar quarter after its first listing on any options market has ended.

      After a corporate action, the Share Price is that of the surviving company.

      Nothing here changes the range of strikes that {{ cite("Supplementary Material .03") }} allows.
    types:
      volume: number, not negative
      clearing:
        date: date
        account: one of customer, firm, market_maker
        contracts: integer, not negative
    inputs:
      share_price: {type: price, about: the closing price on the last day of the calendar quarter}
      surviving_share_price: {type: "price, optional", about: "after a corporate action, that of the surviving company"}
      average_daily_volume: {type: volume, about: Customer-cleared contracts a day in the quarter that applies}
      first_listed: {type: "date, optional", about: "for a new class, its first listing on any options market"}
      cleared: {type: list of clearing, about: each day's cleared volume in the class}
      quarter:
        type: date, default max(day.date for each day in cleared) otherwise refuse "with no volume, give the quarter"
        about: any day of the quarter to report on
    decisions:
      strike_interval_tier: [tier, table_interval as interval]
      strike_interval_quarter: [quarter_start, quarter_end, subject]
      strike_interval_report:
        - report_start as quarter_start
        - report_end as quarter_end
        - trading_days
        - customer_volume
        - reported_volume as average_daily_volume
        - applicable_share_price as share_price
        - report_tier as tier
        - report_interval as interval
    assumes:
      weekly_strike_range:
        The stock is within a factor of three of its Share Price: >
          underlying_price is between applicable_share_price / 3 and applicable_share_price * 3
    about:
      table_term: the term beyond which the table applies
      changeover_day: the trading day of a quarter on which the new volume applies
      strike_interval_tier: the tier of a class
      strike_interval_quarter: the quarter whose figures apply
      strike_interval_report: a class's Share Price, Average Daily Volume and tier for a quarter
      share_price: the Share Price
      surviving_share_price: the Share Price of the surviving company
      average_daily_volume: the Average Daily Volume
      first_listed: the day on which the class was first listed
    parameters: {changeover_day: 2}
    tables:
      intervals:
        when: {Average Daily Volume: volume}
        then: {Tier: tier_at(volume)}
        order: [Tier, Average Daily Volume]
        across: {Share Price: applicable_share_price}
        columns: less than $25 | $25 to less than $75 | $75 to less than $150 | $150 to less than $500 | $500 or greater
        cells: interval_at(volume)
        rows: |
          1 | greater than 5,000 | $0.50 | $1.00 | $1.00 | $5.00 | $5.00
          2 | 1,000 to 5,000     | $1.00 | $1.00 | $1.00 | $5.00 | $10.00
          3 | 0 to 1,000         | $2.50 | $5.00 | $5.00 | $5.00 | $10.00
    rules:
      applicable_share_price: surviving_share_price otherwise share_price
      tier: tier_at(average_daily_volume)
      table_interval: interval_at(average_daily_volume)
      changeover_date: start_of_quarter(listing_date) - 1 day + changeover_day * 1 business day
      quarter_start: >
        start_of_quarter(listing_date) - (if listing_date >= changeover_date then 1 quarter else 2 quarters)
      quarter_end: end_of_quarter(quarter_start)
      subject: first_listed is missing or first_listed < quarter_start
      forbids: yes when cycle is weekly and not initial and table_applies

      report_start: start_of_quarter(quarter)
      report_end: end_of_quarter(quarter)
      trading_days: count(each day in report_start to report_end where is_business_day(day))
      customer_volume: >
        sum(day.contracts for each day in cleared
        where day.account is customer and day.date is between report_start and report_end)
      exact_volume: customer_volume / trading_days
      reported_volume: round_half_up(exact_volume, 0.01)
      report_tier: tier_at(exact_volume)
      report_interval: interval_at(exact_volume)
    acknowledge:
      unproved: Every quarter has trading days, but the solver does not count them.
    readings:
      - reading: A volume of exactly 1,000 is in tier 3.
        reason: As printed it is in both tier 2 and tier 3. Tier 3 gives the wider interval.
        prefer: {table: intervals, row: 3}
        when: average_daily_volume is 1,000
      - reading: A new class is subject once the quarter whose figures apply began after its first listing.
        reason: The filing's example makes a class listed on March 1 subject on July 2.
        when: first_listed is given
      - reading: The table is the one to which Supplementary Material .03(f) refers.
        reason: The official text cites .03(e), which does not mention a table.
      - reading: No series may be added to such an expiration until it is twenty-one days away.
        reason: The purpose section says that the Exchange could not use .03(d) to add them.
        when: cycle is weekly and not initial and table_applies
      - reading: The report rounds the Average Daily Volume to two places, but takes the tier from the exact figure.
        reason: The rule does not round.
        when: reported_volume is not exact_volume
      - reading: The Share Price is an input, and may come from a later quarter than the Average Daily Volume.
        reason: >
          On a quarter's first trading day the rule looks back two quarters only for the volume. The purpose section
          has a quarter's closing price apply throughout the next.
        when: listing_date < changeover_date
    examples:
      - {decision: strike_interval_tier, given: {share_price: $24.99, average_daily_volume: 5001}, expect: {tier: 1, interval: $0.50}}
      - {decision: strike_interval_tier, given: {share_price: $25, average_daily_volume: 5001}, expect: {tier: 1, interval: $1.00}}
      - {decision: strike_interval_tier, given: {share_price: $75, average_daily_volume: 5001}, expect: {tier: 1, interval: $1.00}}
      - {decision: strike_interval_tier, given: {share_price: $150, average_daily_volume: 5001}, expect: {tier: 1, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $500, average_daily_volume: 5001}, expect: {tier: 1, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $24.99, average_daily_volume: 5000}, expect: {tier: 2, interval: $1.00}}
      - {decision: strike_interval_tier, given: {share_price: $25, average_daily_volume: 5000}, expect: {tier: 2, interval: $1.00}}
      - {decision: strike_interval_tier, given: {share_price: $75, average_daily_volume: 5000}, expect: {tier: 2, interval: $1.00}}
      - {decision: strike_interval_tier, given: {share_price: $150, average_daily_volume: 5000}, expect: {tier: 2, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $500, average_daily_volume: 5000}, expect: {tier: 2, interval: $10.00}}
      - {decision: strike_interval_tier, given: {share_price: $24.99, average_daily_volume: 999}, expect: {tier: 3, interval: $2.50}}
      - {decision: strike_interval_tier, given: {share_price: $25, average_daily_volume: 999}, expect: {tier: 3, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $75, average_daily_volume: 999}, expect: {tier: 3, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $150, average_daily_volume: 999}, expect: {tier: 3, interval: $5.00}}
      - {decision: strike_interval_tier, given: {share_price: $500, average_daily_volume: 999}, expect: {tier: 3, interval: $10.00}}
      - decision: strike_interval_tier
        given: {share_price: $30, average_daily_volume: 1000}
        expect: {tier: 3, interval: $5}
      - decision: strike_interval_tier
        about: After a corporate action.
        given: {share_price: $600, surviving_share_price: $20, average_daily_volume: 6000}
        expect: {interval: $0.50}
      - decision: strike_interval_quarter
        about: Footnote 19.
        given: {listing_date: 2021-01-04}
        expect: {quarter_start: 2020-07-01, quarter_end: 2020-09-30}
      - decision: strike_interval_quarter
        given: {listing_date: 2021-01-05}
        expect: {quarter_start: 2020-10-01, quarter_end: 2020-12-31}
      - decision: strike_interval_quarter
        about: Footnote 20.
        given: {listing_date: 2021-07-01, first_listed: 2021-03-01}
        expect: {subject: no}
      - decision: strike_interval_quarter
        given: {listing_date: 2021-07-02, first_listed: 2021-03-01}
        expect: {subject: yes}
      - decision: strike_interval_report
        about: The second quarter of 2021 had 63 trading days.
        given:
          share_price: $142
          cleared:
            - {date: 2021-04-01, account: customer, contracts: 60000}
            - {date: 2021-04-01, account: firm, contracts: 900000}
            - {date: 2021-06-30, account: customer, contracts: 3001}
        expect: {trading_days: 63, customer_volume: 63001, average_daily_volume: 1000.02, tier: 2, interval: $1}
      - decision: series_listing
        given: {cycle: weekly, strike: $40, underlying_price: $40, listing_date: 2021-07-08, expiration: 2021-07-30,
          share_price: $40, average_daily_volume: 200, weekly_classes: 1, warranted: yes}
        expect: {forbidden_by: ["Options 4, Section 5, Supplementary Material .07"]}
