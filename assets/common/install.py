"""Where the product's own files lie. Nothing is ever written there."""

from pathlib import Path

PACKAGES = Path(__file__).resolve().parents[2]
ASSETS = PACKAGES / "assets"
DBT_PROJECT = PACKAGES / "dbt_project"
