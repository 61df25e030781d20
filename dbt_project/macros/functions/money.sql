{# Exact division and rounding. DuckDB's `/` and `avg` give floats, so an amount is kept as a decimal over a
   whole-number divisor, and these functions divide in integers, rounding half away from zero.
   Readers of the ledger take this SQL as it stands. So it holds no Jinja, and runs on DuckDB 1.0, which has no `if`. #}
{% macro money_functions() %}
create or replace macro half_units(numerator, units_in_one) as
    floor(abs(numerator) * (2 * units_in_one)::decimal(38, 0));
create or replace macro short_half_units(short, units_in_one) as
    floor(short)::bigint * 2 * units_in_one
    + floor((short - floor(short)) * (2 * units_in_one)::decimal(7, 0))::bigint;
create or replace macro rounded_units(numerator, divisor, units_in_one) as
    case when (numerator < 0) = (divisor < 0) then 1 else -1 end * ((1 + case
        -- Three ways to the same number. DuckDB takes fifty times as long to divide what does not fit 64 bits.
        when typeof(numerator) like 'DECIMAL(%,_)' and abs(numerator) < 1e9::bigint and abs(divisor) < 1e17::bigint
            then short_half_units(abs(numerator)::decimal(18, 9), units_in_one) // abs(divisor)::bigint
        when abs(numerator) < 1e11::bigint and abs(divisor) < 1e17::bigint
            then half_units(numerator, units_in_one)::decimal(18, 0)::bigint // abs(divisor)::bigint
        else (half_units(numerator, units_in_one)::hugeint // abs(divisor)::hugeint)::bigint
    end) // 2);
create or replace macro divide_to_cents(numerator, divisor) as
    (rounded_units(numerator, divisor, 100)::decimal(18, 0) * 0.01)::decimal(18, 2);
create or replace macro divide_to_4_places(numerator, divisor) as
    (rounded_units(numerator, divisor, 10000)::decimal(18, 0) * 0.0001)::decimal(14, 4);
create or replace macro divide_to_6_places(numerator, divisor) as
    (rounded_units(numerator, divisor, 1000000)::decimal(18, 0) * 0.000001)::decimal(18, 6);
{% endmacro %}
