{{ config(materialized='by_day', meta={'view_above_rows': 200000, 'part_for_each_rule': true}) }}

{{ union_of_rules() }}
