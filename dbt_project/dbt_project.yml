name: nysettle
config-version: 2
profile: nysettle

flags:
  send_anonymous_usage_stats: false

# nysettle passes `rules`, the names of the files under models/rules, so that a new rule needs no list.
# A model with `meta.needs` is built only where one of those raw tables has rows or kinds is registered.
models:
  nysettle:
    +materialized: view
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    rules:
      +schema: rules
    checks:
      +schema: checks
    marts:
      +schema: marts

seeds:
  nysettle:
    +schema: seeds
    +quote_columns: true
