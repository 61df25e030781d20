"""One module per command, each with a click `command`. The module name is the command name."""
