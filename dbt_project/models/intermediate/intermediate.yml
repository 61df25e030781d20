models:
  - name: hourly_prices
    description: One row for each PTID and hour whose RTD prices fill it, as sums of price × seconds.
  - name: resource_hours
    description: >
      One row for each resource and hour that is settled, with its day-ahead schedule and price. Suppliers,
      loads and controllable lines have every hour; other kinds only those in which they are scheduled or called.
      `das_mw` is what settles at the day-ahead price, and `balanced_mw` what real time balances against.
  - name: resource_events
    description: One row for each resource and RTD interval that any event covers.
  - name: scaled_meter
    description: One row for each resource and RTD interval of an hour with a revenue reading.
  - name: resource_intervals
    description: >
      The determinants. One row for each resource and RTD interval that is settled in real time, with its
      price, schedules, meter and events, and the file and line of each. What is missing is null. `das_mw` is the
      schedule to balance against: with bilaterals, and after any capacity limit.
  - name: supplier_intervals
    description: One row for each supplier and RTD interval, with its tolerance and settled MW (MST 4.5.2.1).
  - name: der_intervals
    description: One row for each DER Aggregation and RTD interval, with the month's threshold.
  - name: demand_reduction_hours
    description: One row for each Demand Reduction and scheduled hour, with what was verified and its prices.
  - name: capacity_limited_hours
    description: >
      One row for each Capacity Limited Resource and hour that meets the conditions of MST 4.5.2.3, with its
      ISO-approved obligation and its day-ahead schedule for each service.
  - name: host_load_intervals
    description: One row for each RTD interval in which a Behind-the-Meter resource withdrew, with its LSE and zone.
  - name: controllable_line_ends
    description: One row for each end of a controllable line and each scheduled hour or RTD interval, with its price.
  - name: special_case_intervals
    description: >
      One row for each Special Case or emergency resource and RTD interval of a scheduled or requested hour, with
      its reduction split into the part that settles as a supplier's and the rest.
  - name: special_case_hours
    description: >
      One row for each hour in which a Special Case Resource was asked to reduce, with the reduction that settles
      as such and the hour's price, both times seconds.
  - name: reduction_bid_hours
    description: >
      One row for each demand reduction and scheduled hour under the 2001 scheme, with its bid, its zone's prices,
      and its payment, forfeit, waiver and cost above the price, in cents.
  - name: bid_hours
    description: One row for each resource, market and hour with a bid, with its curve as a list of steps.
  - name: make_whole_hours
    description: >
      One row for each hour of each resource that has any bid that day, with both bids, its day-ahead schedule
      counting bilaterals, its starts, and its day-ahead ancillary revenue net of bids.
  - name: bid_intervals
    description: >
      One row for each RTD interval of each supplier or demand-side resource that has real-time bids that day,
      with its Economic Operating Point, who committed it, and its ancillary margins.
  - name: make_whole_intervals
    description: The rows of bid_intervals, with an aggregation's metered or baseline reduction and its eligible part.
  - name: ancillary_hours
    description: One row for each resource, product and hour with a day-ahead award above zero.
  - name: ancillary_intervals
    description: >
      One row for each resource, product and RTD interval with an award or a real-time schedule above zero.
      What is missing stays null, for the checks to name.
  - name: baseline_samples
    description: >
      One row for each dispatched interval, or span before a dispatch, and each day whose load its baseline reads.
  - name: station_power_hours
    description: One row for each generator and hour of a month that is netted, under the month's last day.
  - name: station_power_units
    description: One row for each generator, owner and month, with the owner's part of its net output.
