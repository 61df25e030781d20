"""Assets, jobs and sensors beyond the daily run. Each module has a `defs`, which definitions.py merges."""
