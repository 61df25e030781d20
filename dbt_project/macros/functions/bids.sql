{# Arithmetic on bids. Like money.sql, it holds no Jinja. #}
{% macro bid_functions() %}
-- MW × price, exactly, in dollars an hour.
create or replace macro hourly_value(mw, price) as
    (mw::decimal(18, 6)::decimal(38, 6) * price::decimal(18, 6))::decimal(28, 12);

create or replace macro millionths(number) as
    floor(number)::bigint * 1000000 + ((number - floor(number))::decimal(7, 6) * 1000000)::bigint;

-- The share of `usd` that `mw` is of `whole_mw`, to six places and half away from zero. `/` would give a float.
create or replace macro prorated(usd, mw, whole_mw) as
    case
        when mw <= 0 then 0
        when mw >= whole_mw then usd
        else (
            (sign(usd) + case
                -- Two ways to the same number. DuckDB is slow to divide what does not fit 64 bits.
                when abs(usd) < 15000 and mw < 300 then 2 * millionths(usd) * millionths(mw) // millionths(whole_mw)
                else (2::hugeint * millionths(usd) * millionths(mw) // millionths(whole_mw))::bigint
            end) // 2
        )::decimal(18, 0) * 0.000001
    end::decimal(18, 6);

-- The bid for an ancillary product. `bid` is a row of bid_hours.
create or replace macro availability_bid(bid, product) as
    case product
        when 'spinning' then bid.spinning_usd_per_mwh
        when 'non_synchronized' then bid.non_synchronized_usd_per_mwh
        when 'thirty_minute' then bid.thirty_minute_usd_per_mwh
        else bid.regulation_usd_per_mwh
    end;
{% endmacro %}
