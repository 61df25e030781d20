"""One resource in the clearing model, with the rest of the market replaced by NYISO's prices."""
