nysettle:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('NYSETTLE_WAREHOUSE', 'warehouse.duckdb') }}"
      threads: 1
      settings:
        TimeZone: UTC
      plugins:
        - module: assets.pipeline.transform.batch_plugin
          alias: batches
