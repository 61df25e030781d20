# Each raw table's columns are declared in assets/datasets.
sources:
  - name: raw
    schema: raw
    tables:
      - name: calendar
        description: The days of this run and the earlier ones that they look back at.
      - name: computed_thresholds
      - name: der_loads
      - name: station_power
      - name: storm_watch_constraints
      - name: storm_watch_shares
      - name: alternate_fuel_burns
      - name: alternate_fuel_agreements

models:
  - name: baseline_samples
    description: >
      One row for each dispatched interval, or span before a dispatch, and each day whose load its baseline reads.
  - name: station_power_hours
    description: One row for each generator and hour of a month that is netted, under the month's last day.
  - name: station_power_units
    description: One row for each generator, owner and month, with the owner's part of its net output.
  - name: baselines_have_history
    description: An aggregation that gives only load has all the history that its baseline needs.
  - name: station_power_has_inputs
    description: Shares of ownership add up, and a net consumer has its transmission rates.
  - name: local_reliability_has_inputs
    description: Storm Watch shares and alternate fuel belong to resources in the right zone, and none is missing.
