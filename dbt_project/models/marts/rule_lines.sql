{{ config(materialized='by_day', meta={'view_above_rows': 200000}) }}

{{ union_of_rules() }}
