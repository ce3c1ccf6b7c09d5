# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
title: What the rules assume, and what a memo calls things
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - amend: Chapter IV, Section 6
    assumes:
      series_listing:
        A series is listed on a business day before it expires: is_business_day(listing_date) and listing_date < expiration
        A series expires on a day for its cycle: >
          if cycle is monthly then expires_with_monthlies
          else is_business_day(expiration) and (cycle is quarterly or within_weekly_reach)
        Each strike is listed once: strike is not in listed
    about:
      series_listing: whether a series may be listed
      allowed: the series may be listed
      forbidden_by: the provisions that bar it
      interval_under: the provisions that allow its strike interval
      strike: the strike
      underlying_price: the price of the underlying
      previous_close: the previous close
      listing_date: the listing date
      expiration: the expiration date
      cycle: the series
      weekly: a Short Term Option Series
      quarterly: the class has Quarterly Options Series
      listed: the strikes already listed
      warranted: the Exchange finds that more series are needed
      product: the underlying
      equity: a stock
      etf: an ETF
      etn: an ETN
      trust_receipt: a Trust Issued Receipt
      index: an index
      dollar_strikes: the strikes that the $1 Strike Price Program itself gives
      strikes: the strikes that qualify
      crowded: the qualifying strikes that are barred for being too near a $2.50 strike
      dollar_class: the class is in the $1 Strike Price Program
      long_term: the series is long-term

  - amend: Chapter IV, Section 6, Supplementary Material .07
    assumes:
      listed_series:
        A series expires on a business day or with the monthlies: is_business_day(expiration) or expires_with_monthlies
      weekly_strike_interval:
        The series is a weekly: within_weekly_reach and is_business_day(expiration) and not expires_with_monthlies
      weekly_strike_range:
        The series is a weekly: within_weekly_reach and is_business_day(expiration) and not expires_with_monthlies
    about:
      weekly_expirations: the expirations of Short Term Option Series
      opening_day: the day is a Short Term Option Opening Date
      expirations: the expirations that may be opened
      listed_series: whether a listed series is on its strike interval
      off_interval: the strike is off its interval
      weekly_strike_interval: the strike interval of a Short Term Option Series
      interval: the strike interval
      on_interval: the strike is on its interval
      weekly_strike_range: the lowest and highest strikes of Short Term Option Series
      lowest: the lowest strike
      highest: the highest strike
      weekly_classes: the number of classes in the Short Term Option Series Program
      customer_interest: customers have shown interest in the series
      short_term_class_limit: the most classes that the Exchange may choose for Short Term Option Series
      short_term_range: how far a strike may be from the price of the underlying
      short_term_series_limit: the most Short Term Option Series for one expiration of a class

  - amend: Chapter VI, Section 10(7)
    about:
      side: the order
      buy: to buy
      sell: to sell
      limit_price: its limit price
      quantity: the number of contracts
      reference_price: the reference price
      width: the width of the range
      posting_period: the Posting Period
      book: the resting interest on the other side
      outcome: the order
      executed: filled
      posted_at_limit: posted at its limit
      filled: the number of contracts filled
      thresholds: the Threshold Prices

  - amend: Chapter VI, Section 18
    about:
      side: the order
      buy: to buy
      sell: to sell
      limit_price: its limit price
      gtc: good til cancelled
      ioc: immediate or cancel
      rejected: the order is rejected
      reference: the reference price
      bound: the furthest limit price that passes
