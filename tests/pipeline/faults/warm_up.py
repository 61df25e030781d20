"""Imported by the server that processes are forked from, so that each need not pay for dbt's first call again."""

import gc
import tempfile
from pathlib import Path

from dbt_common.clients.jinja import template_cache

from assets.pipeline.transform import project
from assets.store.home import Home
from assets.store.warehouse import new_warehouse

with tempfile.TemporaryDirectory() as folder, new_warehouse(Home(Path(folder))):
    project.build(Home(Path(folder)), ["locations"])
for macro in project.manifest().macros.values():
    if macro.package_name == "nysettle":
        template_cache.get_node_template(macro)
gc.collect()  # DuckDB's threads must have ended before a fork.
