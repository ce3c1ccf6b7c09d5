# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
baseline: 2024-01-02
title: The fee schedule

changes:
  - add: Options 7
    heading: Fee Schedule
    scope: fees
    inputs:
      capacity:
        type: one of customer, professional, market_maker, firm, broker_dealer
        about: The capacity in which the order was entered.
      product: one of penny, non_penny, index
      role: one of maker, taker, auction
      contracts: integer, positive
      complex:
        type: boolean, default no
        about: Whether the execution is a leg of a complex order.
      paid_this_month:
        type: money, not negative, default $0
        about: The Firm transaction fees that the Member has already been charged this month.
      added_share:
        type: percent, not negative
        about: The Customer volume that the Member added in the month, as a share of Consolidated Volume.
      daily_added:
        type: integer, not negative
        about: The Customer contracts that the Member added on an average day of the month.
      customer_contracts:
        type: integer, not negative
        about: The Customer contracts that the Member added in the month.
      ports: integer, not negative
    decisions:
      transaction_fee: [rate, fee]
      customer_rebate: [rebate_tier, rebate_rate, rebate]
      port_charge: [port_fee]
    about:
      capacity: the participant
      added_share: the Member's share of Consolidated Volume
      daily_added: its daily Customer volume
      customer_contracts: its Customer volume for the month
      rate: the fee for each contract
      rebate_tier: its tier
    provisions:
      Section 1.:
        heading: Definitions
        provisions:
          Consolidated Volume:
            labelled: no
            text: >
              <b>"Consolidated Volume"</b> means the contracts that all US options markets together report for
              the month.
          Customer:
            labelled: no
            text: |
              <b>"Customer"</b> means a person that:

              - is <i>not</i> a broker or a dealer; and
              - is not a Professional.
          Firm:
            labelled: no
            text: <b>"Firm"</b> means a Member that trades for its own account, other than as a Market Maker.
          Professional:
            labelled: no
            text: >
              <b>"Professional"</b> means a person that is not a broker or a dealer, and that places more than
              {{ professional_orders }} orders on an average day of a month.
            parameters: {professional_orders: 390}

      Section 2.:
        heading: Transaction Fees
        text: |
          Each side of an execution pays the fee shown for each contract. An amount in parentheses is paid to
          the Member.

          {{ rates }}
        tables:
          rates:
            when: {Participant: capacity}
            across: {Product: product, Role: role}
            columns: |
              Penny | <     | <       | Non-Penny | <     | <       | Index | <     | <
              Maker | Taker | Auction | Maker     | Taker | Auction | Maker | Taker | Auction
            cells: rate
            means:
              Firm/Broker-Dealer: firm or broker_dealer
            rows: |
              Customer           | Free    | $0.42[^block]  | Free  | $(0.75) | $0.85[^block] | Free  | $0.18 | $0.22 | N/A
              Professional       | $(0.15) | $0.48          | $0.12 | $(0.35) | $1.05         | $0.24 | $0.55 | $0.65 | ^
              Market Maker       | $(0.28) | $0.47[^complex] | $0.16 | $(0.45) | $1.10[^complex] | $0.26 | $0.30 | $0.60 | ^
              Firm/Broker-Dealer | $0.10   | $0.50          | $0.20 | $0.40   | $1.20         | $0.32 | $0.70 | <     | ^
        rules:
          fee: (rate otherwise refuse "The Exchange holds no auctions in index options.") * contracts
        notes:
          block:
            text: >
              An execution of {{ block_size }} contracts or more pays {{ block_discount }} less for each contract.
            parameters:
              block_size: 1,000
              block_discount: $0.05
            rules:
              rate: >
                ordinary(rate) - block_discount when capacity is customer and role is taker
                and product is not index and contracts >= block_size
          complex:
            text: A leg of a complex order pays {{ complex_rate }} for each contract instead.
            parameters: {complex_rate: $0.38}
            rules:
              rate: complex_rate when capacity is market_maker and role is taker and product is not index and complex
        examples:
          - decision: transaction_fee
            about: A Market Maker earns a rebate for adding liquidity.
            given: {capacity: market_maker, product: non_penny, role: maker, contracts: 10}
            expect: {fee: -$4.50}
          - decision: transaction_fee
            about: The note on blocks lowers the rate in the table.
            given: {capacity: customer, product: non_penny, role: taker, contracts: 2000}
            expect: {rate: $0.80}
          - decision: transaction_fee
            given: {capacity: customer, product: index, role: auction, contracts: 1}
            fails: refused

      Section 3.:
        heading: Monthly Cap
        notwithstanding: Section 2
        text: >
          Notwithstanding {{ cite("Section 2") }}, a Member pays no more than {{ monthly_cap }} in a month for
          its Firm executions.
        parameters:
          monthly_cap: $75,000
        rules:
          fee: min(ordinary(fee), max($0, monthly_cap - paid_this_month)) when capacity is firm
        claims:
          The cap is never passed: paid_this_month + fee <= max(monthly_cap, paid_this_month) when capacity is firm

      Section 4.:
        heading: Customer Rebates
        text: |
          A Member earns a rebate on each Customer contract that it adds in a month. It earns the highest one
          for which it qualifies.

          {{ rebates }}
        parameters:
          second_share: 0.20%
          second_daily: 20,000
          third_share: 0.60%
          third_daily: 50,000
          fourth_share: 1.10%
        tables:
          rebates:
            when: {Qualification: yes}
            then: {Tier: rebate_tier, Rebate: rebate_rate}
            order: [Tier, Qualification, Rebate]
            best: highest rebate_rate
            means:
              Any Customer volume: any
              Adds {{ second_share }}...: added_share >= second_share or daily_added >= second_daily
              Adds {{ third_share }}...: added_share >= third_share or daily_added >= third_daily
              Adds {{ fourth_share }}...: added_share >= fourth_share
            rows: |
              Tier 1 | Any Customer volume | $0.05 per contract
              Tier 2 | Adds {{ second_share }} or more of Consolidated Volume, or {{ second_daily }} contracts a day | $0.14 per contract
              Tier 3 | Adds {{ third_share }} or more of Consolidated Volume, or {{ third_daily }} contracts a day | $0.21 per contract
              Tier 4 | Adds {{ fourth_share }} or more of Consolidated Volume | $0.27 per contract
        rules:
          rebate: rebate_rate * customer_contracts
        examples:
          - decision: customer_rebate
            about: Daily volume alone reaches a tier.
            given: {added_share: 0.25%, daily_added: 60000, customer_contracts: 100}
            expect: {rebate_tier: Tier 3, rebate: $21.00}

      Section 5.:
        heading: Ports
        text: |
          Each port is charged by the month, at the rate of the tier in which that port falls.

          {{ port_rates }}
        tables:
          port_rates:
            when: {Ports: ports}
            then: {Monthly Fee: port_fee}
            marginal: yes
            rows: |
              1 to 5 ports     | $900 per port
              6 to 20 ports    | $650 per port
              21 ports or more | $400 per port
        examples:
          - decision: port_charge
            given: {ports: 7}
            expect: {port_fee: "$5,800"}
