models:
  - name: margin_hours
    description: |-
      One row for each resource and hour whose day-ahead margin may be assured (MST 4.6.5), with what its
      own bids say.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: das_less_cuts_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_less_cuts_mw") }}'}
      - {name: da_bid, data_type: struct, description: '{{ doc("da_bid") }}'}
      - {name: rt_bid, data_type: struct, description: '{{ doc("rt_bid") }}'}
      - {name: da_normal_uol_mw, data_type: 'decimal(18,9)', description: '{{ doc("da_normal_uol_mw") }}'}
      - {name: da_scheduled_cost_usd, data_type: 'decimal(29,12)', description: '{{ doc("da_scheduled_cost_usd") }}'}
      - {name: rt_scheduled_cost_usd, data_type: 'decimal(29,12)', description: '{{ doc("rt_scheduled_cost_usd") }}'}
      - {name: is_flexible, data_type: boolean, description: '{{ doc("is_flexible") }}'}
      - {name: lowered_own_limit, data_type: boolean, description: '{{ doc("lowered_own_limit") }}'}
      - {name: may_be_energy_limited, data_type: boolean, description: '{{ doc("may_be_energy_limited") }}'}
      - {name: raised_energy_bid, data_type: boolean, description: '{{ doc("raised_energy_bid") }}'}
      - {name: raised_start_up_bid, data_type: boolean, description: '{{ doc("raised_start_up_bid") }}'}
      - {name: raised_regulation_bid, data_type: boolean, description: '{{ doc("raised_regulation_bid") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
