{# What every make-whole payment shares. A row has a `shortfall`, and an `exclusion` that is null if it is eligible.
   The shortfalls that count are added up over a period, and are paid only if their sum is above zero. #}
{% macro guarantee_functions() %}
-- An exclusion takes away a loss and never a gain, or losing eligibility could raise a payment.
create or replace macro counts_in_period(shortfall, exclusion) as exclusion is null or coalesce(shortfall < 0, false);

-- The row's shortfall, of either sign, if it is payable. One that is eligible and unknown stays unknown.
create or replace macro paid_shortfall(shortfall, exclusion, payable) as
    case
        when payable = 1 then shortfall
        when shortfall is not null or exclusion is not null then 0
    end::decimal(38, 16);
{% endmacro %}
