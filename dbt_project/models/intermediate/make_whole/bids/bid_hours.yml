models:
  - name: bid_hours
    description: One row for each resource, market and hour with a bid.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, market, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: bid_mode, data_type: varchar, description: '{{ doc("bid_mode") }}'}
      - {name: normal_uol_mw, data_type: 'decimal(18,9)', description: '{{ doc("normal_uol_mw") }}'}
      - {name: emergency_uol_mw, data_type: 'decimal(18,9)', description: '{{ doc("emergency_uol_mw") }}'}
      - {name: first_mw, data_type: 'decimal(18,6)', description: '{{ doc("first_mw") }}'}
      - {name: last_mw, data_type: 'decimal(18,6)', description: '{{ doc("last_mw") }}'}
      - {name: decremental_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("decremental_usd_per_mwh") }}'}
      - {name: energy_profile_mw, data_type: 'decimal(18,9)', description: '{{ doc("energy_profile_mw") }}'}
      - {name: reduction_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("reduction_usd_per_mwh") }}'}
      - {name: initiation_usd, data_type: 'decimal(18,6)', description: '{{ doc("initiation_usd") }}'}
      - {name: nomination_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("nomination_usd_per_mwh") }}'}
      - {name: regulation_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("regulation_usd_per_mwh") }}'}
      - {name: movement_usd_per_mw, data_type: 'decimal(18,9)', description: The bid for regulation movement.}
      - {name: spinning_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("spinning_usd_per_mwh") }}'}
      - {name: non_synchronized_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("non_synchronized_usd_per_mwh") }}'}
      - {name: thirty_minute_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("thirty_minute_usd_per_mwh") }}'}
      - {name: min_gen_mw, data_type: 'decimal(18,6)', description: '{{ doc("min_gen_mw") }}'}
      - {name: min_gen_usd_per_hour, data_type: 'decimal(18,6)', description: The bid for an hour at minimum generation.}
      - {name: start_up_usd, data_type: 'decimal(18,6)', description: The bid for one start in this hour.}
      - {name: curve, data_type: struct, description: '{{ doc("curve") }}'}
