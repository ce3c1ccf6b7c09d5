format: 2
baseline: 2024-01-02
changes:
  - add: Section 1.
    heading: Fees
    heading_above: yes
    scope: fees
    inputs:
      capacity: one of customer, market_maker, firm, broker_dealer
      role: one of maker, taker
      contracts: integer, positive
      volume: integer, not negative, default 0
      ports: integer, not negative, default 0
      day: date
      entered: time
    decisions: {invoice: [rate, rebate, port_fee, is_late, total]}
    assumes:
      invoice:
        The market is open that day: is_business_day(day)
    about: {contracts: the size of the order, invoice: what a Member owes}
    provisions:
      Member:
        labelled: no
        text: A <b>Member</b> holds a permit, of the 1<sup>st</sup> class or <i>any</i> other. \<b> is text.
      (a):
        text: |
          A Member pays these rates:

          {{ rates }}
        tables:
          rates:
            when: {Capacity: capacity}
            across: {Liquidity: role}
            columns: Maker | Taker
            cells: rate
            means: {Firm/Broker-Dealer: firm or broker_dealer}
            rows: |
              Customer           | Free    | $0.40 per contract[^large]
              Market Maker       | $(0.20) | 45 cents
              Firm/Broker-Dealer | $0.50   | <
        notes:
          large:
            text: An order for more than {{ size }} contracts pays {{ low_rate }} instead.
            parameters: {size: 500, low_rate: $0.35}
            rules:
              rate: low_rate when capacity is customer and role is taker and contracts > size
      (b):
        text: |
          A Member earns the best rebate for which it qualifies:

          {{ rebates }}
        tables:
          rebates:
            when: {Volume: volume}
            then: {Rebate: rebate, Code: code}
            best: highest rebate
            rows: |
              any            | $0    | A
              1,000 or more  | $0.01 | B
              5,000 or more  | $0.02 | C
              90,000 or more | $0.09 | D
      (c):
        text: |
          Each port is charged at the rate of its own tier:

          {{ port_rates }}
        tables:
          port_rates:
            when: {Ports: ports}
            then: {Fee: port_fee}
            marginal: yes
            rows: |
              1 to 5    | $100
              6 or more | $50
      (d):
        text: |
          An invoice shows:

          - the fees under {{ cite("(a)") }} and {{ cite("(c)") }}, less any rebate; and
          - {{ surcharge }} for an order entered in the last {{ window }} of the day.
        parameters: {surcharge: $2, window: 10 minutes}
        rules:
          is_late: entered > closing_time(day) - window
          total: (rate - rebate) * contracts + port_fee + (if is_late then surcharge else $0)
        examples:
          - decision: invoice
            at: before:SR-FZ-2024-011
            given: {capacity: customer, role: taker, contracts: 600, volume: 1000, ports: 7, day: 2024-08-30, entered: 11:55 a.m.}
            expect: {rate: $0.35, rebate: $0.01, port_fee: $600, is_late: yes, total: $806}
