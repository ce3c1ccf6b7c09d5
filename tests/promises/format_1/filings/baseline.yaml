format: 1
title: The first text
baseline: {date: 2024-01-02, assumed: The day is not known.}
changes:
  - add: Rule 1
    heading: Fees
    scope: fees
    text: A Participant pays these fees.
    closing: Fees are due {{ grace | words }} after the month ends.
    types:
      price: money, positive, whole cents
      fill: {price: price, size: "integer, at least 1"}
    inputs:
      capacity: {type: "one of customer, firm, default firm", about: who trades}
      fills: list of fill
      day: date
      symbol: text, upper case, optional
    decisions:
      invoice: [fee, due, barred_by, credits.credit as rebate, halvings]
    parameters: {grace: 2 business days}
    rules:
      size: sum(one.size for each one in fills)
      top: max(one.price for each one in fills) otherwise refuse "there are no fills"
      fee: round_half_up(rate * size / 3, $0.01)
      due: end_of_month(day) + grace
      barred_by: provisions where bars
      halve(amount as money): amount / 2
      halvings: repeat step from top then halve(step) until step <= $1 within 50 rounds
    claims:
      No fee is negative: fee >= $0 when size > 0
    acknowledge: {unproved: A sum of sizes is above zero.}
    examples:
      - decision: invoice
        about: One fill.
        given: {fills: [{price: $4, size: 100}], day: 2024-02-05}
        expect: {due: 2024-03-05}
        includes: {halvings: [$2]}
        excludes: {halvings: [$3]}
      - {decision: invoice, given: {fills: [], day: 2024-02-05}, fails: refused}
      - decision: invoice
        at: before:SR-FZ-2024-001
        given: {fills: [{price: $4, size: 100}], day: 2024-02-05}
        expect: {fee: $13.33}
        filing_says: {fee: $13.00}
    provisions:
      (a):
        text: |
          The rate is in this table.

          {{ rates }}
        tables:
          rates:
            when: {Size: size}
            then: {Tier: tier}
            order: [Tier, Size]
            across: {Highest Price: top}
            columns: up to $3 | $3 or greater
            cells: rate
            rows: |
              1 | 100 or less | $0.30 | $0.40
              2 | 100 or more | $0.20 | $0.25
        readings:
          - {reading: A size of 100 is in tier 1., reason: It is in both., prefer: {table: rates, row: 1}, when: size is 100}
          - {reading: A price of $3 is in the second column., prefer: {table: rates, column: 2}}
      (b):
        text: Despite {{ cite("(a)") }}, a Customer pays {{ customer_rate }}, and may not trade {{ closed_symbols | listed("or") }}.
        notwithstanding: (a)
        parameters: {customer_rate: $0.10, closed_symbols: [ABC, XYZ]}
        rules:
          rate: customer_rate when capacity is customer
          bars: yes when capacity is customer and symbol is in closed_symbols
      (c): "[Reserved]"
  - add: Rule 2
    scope: credits
    text: |
      A Participant is credited {{ share }} of its fee, which on one fill of a hundred is
      {{ decide("invoice", fills=[{"price": "$4", "size": 100}], day="2024-02-05").rebate | round(2) }}.

      | Paid by | Paid to |
      |---|---|
      | The Exchange | The Participant |
    parameters: {share: 12.5%, unused: 7}
    rules:
      credit:
        - fees.fee * share when fees.size >= 10
        - $0 when fees.size < 10
