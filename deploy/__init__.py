"""Running on several workers. See docs/production.md."""
