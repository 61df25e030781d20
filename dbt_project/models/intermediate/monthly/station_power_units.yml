models:
  - name: station_power_units
    description: One row for each generator, owner and month, with the owner's part of its net output.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, owner_id, operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: owner_id, data_type: varchar, description: '{{ doc("owner_id") }}'}
      - {name: may_call_energy, data_type: boolean, description: '{{ doc("may_call_energy") }}'}
      - {name: is_sale, data_type: boolean, description: '{{ doc("is_sale") }}'}
      - {name: remote_rate_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("remote_rate_usd_per_mwh") }}'}
      - {name: third_party_rate_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("third_party_rate_usd_per_mwh") }}'}
      - {name: external_output_mwh, data_type: 'decimal(18,9)', description: '{{ doc("external_output_mwh") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: first_day, data_type: date, description: '{{ doc("first_day") }}'}
      - {name: month_start, data_type: timestamptz, description: '{{ doc("month_start") }}'}
      - {name: month_end, data_type: timestamptz, description: '{{ doc("month_end") }}'}
      - {name: is_external, data_type: boolean, description: '{{ doc("is_external") }}'}
      - {name: owned_share, data_type: 'decimal(10,9)', description: '{{ doc("owned_share") }}'}
      - {name: unit_mwh, data_type: 'decimal(14,4)', description: '{{ doc("unit_mwh") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: station_power_source, data_type: bigint, description: '{{ doc("station_power_source") }}'}
      - {name: net_mwh, data_type: 'decimal(14,4)', description: '{{ doc("net_mwh") }}'}
      - {name: may_supply, data_type: boolean, description: '{{ doc("may_supply") }}'}
