seeds:
  - name: charge_codes
    description: |-
      The catalogue, with rule, tariff section and formula, and whether it is an assumption. One row for
      each charge.
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code]}}
    columns:
      - {name: charge_code, data_type: varchar, description: What every line of this charge is called.}
      - {name: family, data_type: varchar, description: '{{ doc("family") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: rule, data_type: varchar, description: '{{ doc("rule") }}'}
      - {name: section, data_type: varchar, description: '{{ doc("section") }}'}
      - {name: rulebooks, data_type: varchar, description: '{{ doc("rulebooks") }}'}
      - {name: is_assumption, data_type: boolean, description: '{{ doc("is_assumption") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
      - {name: formula, data_type: varchar, description: '{{ doc("formula") }}'}
