# An input's columns are declared in assets/tariff/datasets, and a Python rule's in its schema.
sources:
  - name: raw
    schema: raw
    tables:
      - name: days
        description: The days of this run, with the day before each where that is read.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: batch, data_type: integer, description: '{{ doc("batch") }}'}
          - {name: input_rows, data_type: bigint, description: '{{ doc("input_rows") }}'}
          - {name: is_due, data_type: boolean, description: '{{ doc("is_due") }}'}
          - {name: needs_from, data_type: date, description: '{{ doc("needs_from") }}'}
          - {name: may_estimate, data_type: boolean, description: '{{ doc("may_estimate") }}'}
          - {name: is_settled, data_type: boolean, description: '{{ doc("is_settled") }}'}
          - {name: day_before, data_type: date, description: '{{ doc("day_before") }}'}
      - name: named_locations
        description: One row for each day and PTID that a registration or a contract names.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - name: files
        description: The files that the days rest on.
        columns:
          - {name: file_id, data_type: integer, description: '{{ doc("file_id") }}'}
          - {name: path, data_type: varchar, description: '{{ doc("path") }}'}
          - {name: sha256, data_type: varchar, description: '{{ doc("sha256") }}'}
          - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - name: calendar
        description: The days of this run and the earlier ones that they look back at.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: day_start, data_type: timestamptz, description: '{{ doc("day_start") }}'}
          - {name: day_end, data_type: timestamptz, description: '{{ doc("day_end") }}'}
      - name: hours
        description: Each day's 23, 24 or 25 hours.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
          - {name: hour_end, data_type: timestamptz, description: '{{ doc("hour_end") }}'}
      - name: intervals
        description: Each day's RTD intervals, from the stamps of the real-time price files.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
          - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
          - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
          - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - name: unplaced_hours
        description: Hours with a real-time schedule but too few RTD intervals to hold it.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - name: new_resources
        description: The first day of each resource whose registration begins on one, so that nothing runs on to it.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - name: rulebooks
        description: The rulebook of each day, with a column for each parameter.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: rulebook, data_type: varchar, description: '{{ doc("rulebook") }}'}
      - name: resources
      - name: real_time_prices
      - name: day_ahead_prices
      - name: posted_hourly_prices
      - name: day_ahead_ancillary_prices
      - name: real_time_ancillary_prices
      - name: day_ahead_schedules
      - name: real_time_schedules
      - name: day_ahead_ancillary_schedules
      - name: real_time_ancillary_schedules
      - name: meter
      - name: revenue_meter
      - name: events
      - name: failed_transactions
      - name: net_benefit_thresholds
      - name: bilateral_schedules
      - name: capacity_limits
      - name: controllable_lines
      - name: demand_reduction_shares
      - name: local_generation
      - name: aggregation_members
      - name: regulation_performance
      - name: limited_storage
      - name: lost_opportunity
      - name: voltage_support
      - name: black_start
      - name: day_ahead_bids
      - name: real_time_bids
      - name: commitments
      - name: starts
      - name: aborted_starts
      - name: unbid_costs
      - name: computed_thresholds
      - name: der_loads
      - name: station_power
      - name: storm_watch_constraints
      - name: storm_watch_shares
      - name: alternate_fuel_burns
      - name: alternate_fuel_agreements
      - name: earlier_real_time_schedules
        description: An aggregation's base points on the days of its baseline, as given.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
          - {name: mw, data_type: 'decimal(18,9)'}
          - {name: agc_mw, data_type: 'decimal(18,9)', description: '{{ doc("agc_mw") }}'}
          - {name: starts_at, data_type: timestamptz, description: '{{ doc("starts_at") }}'}
          - {name: ends_at, data_type: timestamptz, description: '{{ doc("ends_at") }}'}
          - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - name: earlier_meter
        description: An aggregation's meter on the days of its baseline, as given.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
          - {name: mw, data_type: 'decimal(18,9)'}
          - {name: withdrawal_mw, data_type: 'decimal(18,9)', description: '{{ doc("withdrawal_mw") }}'}
          - {name: demand_reduction_mw, data_type: 'decimal(18,9)', description: '{{ doc("demand_reduction_mw") }}'}
          - {name: starts_at, data_type: timestamptz, description: '{{ doc("starts_at") }}'}
          - {name: ends_at, data_type: timestamptz, description: '{{ doc("ends_at") }}'}
          - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - name: earlier_events
        description: The events of the days of a baseline.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: event, data_type: varchar, description: '{{ doc("event") }}'}
          - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
          - {name: starts_at, data_type: timestamptz, description: '{{ doc("starts_at") }}'}
          - {name: ends_at, data_type: timestamptz, description: '{{ doc("ends_at") }}'}
          - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - name: market_totals
      - name: load_rates
      - name: allocations
      - name: month_resources
        description: Under a month's last day, the registrations of each of its days.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
          - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
          - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
          - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
          - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
          - {name: uol_mw, data_type: 'decimal(18,9)', description: '{{ doc("uol_mw") }}'}
          - {name: lol_mw, data_type: 'decimal(18,9)', description: '{{ doc("lol_mw") }}'}
          - {name: exemption, data_type: varchar, description: '{{ doc("exemption") }}'}
          - {name: lse_id, data_type: varchar, description: '{{ doc("lse_id") }}'}
          - {name: source_ptid, data_type: integer, description: '{{ doc("source_ptid") }}'}
          - {name: rent_share, data_type: 'decimal(18,9)', description: '{{ doc("rent_share") }}'}
          - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
          - {name: held_day, data_type: date, description: '{{ doc("held_day") }}'}
          - {name: is_disputed, data_type: boolean, description: '{{ doc("is_disputed") }}'}
      - name: month_allocations
        description: Under a month's last day, the sub-accounts of each of its days.
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
          - {name: account_id, data_type: varchar, description: '{{ doc("account_id") }}'}
          - {name: share, data_type: 'decimal(18,9)', description: '{{ doc("share") }}'}
          - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
          - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
          - {name: held_day, data_type: date, description: '{{ doc("held_day") }}'}
          - {name: is_disputed, data_type: boolean, description: '{{ doc("is_disputed") }}'}
      - name: problems
        description: What the ingest and the checks found. One row for each problem.
        data_tests: [no_errors, no_warnings]
        columns:
          - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
          - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
          - {name: check_name, data_type: varchar, description: '{{ doc("check_name") }}'}
          - {name: file, data_type: varchar, description: '{{ doc("file") }}'}
          - {name: line, data_type: integer, description: '{{ doc("line") }}'}
          - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
          - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
  - name: python
    schema: rules
    tables:
      - name: demand_reduction_splits
        data_tests:
          - one_row_for_each: {arguments: {columns: [charge_code, resource_id, hour_beginning]}}
      - name: der_reductions
        data_tests:
          - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
      - name: station_power_netting
        data_tests:
          - one_row_for_each: {arguments: {columns: [resource_id, owner_id, charge_code, customer_id, interval_start]}}
  - name: python_determinants
    schema: python
    tables:
      - name: undergeneration_limits
        data_tests:
          - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
