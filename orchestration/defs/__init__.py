"""Dagster's definitions, by role."""
