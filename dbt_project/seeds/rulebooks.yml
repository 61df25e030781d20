seeds:
  - name: rulebooks
    description: |-
      Every switch and number in which the texts of the tariff differ. One row for each parameter, and a
      column for each rulebook.
    data_tests:
      - one_row_for_each: {arguments: {columns: [parameter]}}
    columns:
      - {name: parameter, data_type: varchar, description: '{{ doc("parameter") }}'}
      - {name: type, data_type: varchar, description: '{{ doc("type") }}'}
      - {name: scd-2001, data_type: varchar, description: The value under this rulebook.}
      - {name: rtd-2019, data_type: varchar, description: The value under this rulebook.}
      - {name: storage-2020, data_type: varchar, description: The value under this rulebook.}
      - {name: der-2024, data_type: varchar, description: The value under this rulebook.}
      - {name: der-filing, data_type: varchar, description: The value under this rulebook.}
      - {name: der-draft, data_type: varchar, description: The value under this rulebook.}
      - {name: section, data_type: varchar, description: '{{ doc("section") }}'}
      - {name: is_assumption, data_type: boolean, description: '{{ doc("is_assumption") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
