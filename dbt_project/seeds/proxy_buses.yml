seeds:
  - name: proxy_buses
    description: The Proxy Generator Buses of MST 4.4.4. One row for each bus, by PTID.
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid]}}
    columns:
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: name, data_type: varchar, description: NYISO's name of the bus.}
      - {name: is_variably_scheduled, data_type: boolean, description: '{{ doc("is_variably_scheduled") }}'}
