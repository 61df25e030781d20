{# A model's grain: no two rows agree in these columns. A join that fans out is how one bills twice.
   `except_charges` is for the union of rules, where a rule's own determinants are needed to tell its rows apart.
   `unless_refused` is for rows of the user's that may well overlap, on a day that a check then refuses. #}
{% test one_row_for_each(model, columns, except_charges=[], unless_refused=false) %}
    {#- A run leaves out the models of inputs that it does not have. -#}
    {% if execute and load_relation(model) is none %}
        select null as row_count where false
    {% else %}
        select {{ columns | join(', ') }}, count(*) as row_count
        from {{ model }}
        {% if unless_refused %}anti join (from raw.problems where severity = 'error') using (operating_day){% endif %}
        {% if except_charges %}where charge_code not in {{ except_charges }}{% endif %}
        group by all
        having count(*) > 1
    {% endif %}
{% endtest %}
