"""The site that `serve` shows. Its pages call reports, and work out no amount themselves."""
