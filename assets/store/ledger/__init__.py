"""The published record: immutable Parquet, one folder for each version of each day."""
