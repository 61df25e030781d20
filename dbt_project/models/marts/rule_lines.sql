{{ config(materialized='by_day', meta={'view_above_rows': 200000, 'is_stored_as_published': true}) }}

{{ union_of_rules() }}
