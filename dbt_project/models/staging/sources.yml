# Each raw table's columns are declared in assets/tariff/datasets.
sources:
  - name: raw
    schema: raw
    tables:
      - name: days
        description: The days of this run, with the day before each where that is read.
      - name: files
        description: The files that the days rest on.
      - name: calendar
        description: The days of this run and the earlier ones that they look back at.
      - name: hours
        description: Each day's 23, 24 or 25 hours.
      - name: intervals
        description: Each day's RTD intervals, from the stamps of the real-time price files.
      - name: unplaced_hours
        description: Hours with a real-time schedule but too few RTD intervals to hold it.
      - name: rulebooks
        description: The rulebook of each day, with a column for each parameter.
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
      - name: earlier_meter
        description: An aggregation's meter on the days of its baseline, as given.
      - name: earlier_events
        description: The events of the days of a baseline.
      - name: market_totals
      - name: load_rates
      - name: allocations
      - name: month_resources
        description: Under a month's last day, the registrations of each of its days.
      - name: month_allocations
        description: Under a month's last day, the sub-accounts of each of its days.
  - name: python
    schema: rules
    tables:
      - name: der_reductions
  - name: python_determinants
    schema: python
    tables:
      - name: undergeneration_limits
