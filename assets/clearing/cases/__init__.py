"""Public benchmark cases, PGLib-UC and MATPOWER, solved by the model that clears the market."""
