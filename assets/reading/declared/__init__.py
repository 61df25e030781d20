"""What `layouts.toml` says about files. Listing an inbox needs it, so nothing here waits for polars."""
