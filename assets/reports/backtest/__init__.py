"""What another bid would have earned at NYISO's own prices: cleared as a price-taker, and then settled."""
