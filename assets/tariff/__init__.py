"""The tariff as data: rulebooks, charges, branches and the input tables' declarations."""
