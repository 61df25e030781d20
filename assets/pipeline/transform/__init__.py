"""Running the rules and checks on a loaded warehouse."""
