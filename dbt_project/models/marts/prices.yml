models:
  - name: prices
    description: |-
      LBMPs and their parts. One row for each hour and PTID that a resource, its zone or a contract names. A
      real-time price is the hour's mean by seconds. A price that the inbox lacked, and nothing needed, is
      blank.
    config: {meta: {publish: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: da_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_losses_usd_per_mwh") }}'}
      - {name: da_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_congestion_usd_per_mwh") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: rt_losses_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("rt_losses_usd_per_mwh") }}'}
      - {name: rt_congestion_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("rt_congestion_usd_per_mwh") }}'}
