models:
  - name: added_codes
    description: |-
      The codes that the user's tables and extensions add to ours, in either book. One row for each day and
      charge code.
    config: {meta: {needs: [added rule], publish: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, charge_code], unless_refused: true}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: book, data_type: varchar, description: '{{ doc("book") }}'}
      - {name: family, data_type: varchar, description: '{{ doc("family") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: rule, data_type: varchar, description: '{{ doc("rule") }}'}
      - {name: section, data_type: varchar, description: '{{ doc("section") }}'}
      - {name: is_assumption, data_type: boolean, description: '{{ doc("is_assumption") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
      - {name: formula, data_type: varchar, description: '{{ doc("formula") }}'}
