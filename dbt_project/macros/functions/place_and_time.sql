{# A `source` is file_id × 10¹² + line × 1000 + a count of further rows. The ingest takes this SQL as it stands,
   so it holds no Jinja. #}
{% macro place_and_time_functions() %}
create or replace macro source_file(source) as (select path from raw.files where file_id = source // 1000000000000);
create or replace macro source_line(source) as (source % 1000000000000) // 1000;
create or replace macro place(source) as source_file(source) || ' line ' || source_line(source);
create or replace macro eastern(moment) as strftime(timezone('America/New_York', moment), '%Y-%m-%d %H:%M:%S ')
    || if(timezone('UTC', moment) - timezone('America/New_York', moment) = interval 4 hour, 'EDT', 'EST');
create or replace macro seconds_between(first_moment, last_moment) as
    ((epoch_ms(last_moment) - epoch_ms(first_moment)) // 1000)::integer;
{% endmacro %}
