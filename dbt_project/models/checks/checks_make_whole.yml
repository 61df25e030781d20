models:
  - name: bids_are_valid
    description: Every bid has whole hours, rising steps, and the parameters that MST 4.2.1.3 asks of its kind.
  - name: make_whole_has_inputs
    description: A resource that bids has a bid, and a long enough curve, for every hour that a make-whole rule reads.
  - name: starts_make_sense
    description: An aborted start is no more than complete, and a day-ahead commitment is for whole hours.
  - name: make_whole_is_computed
    description: Says which resources have no bids, and so no make-whole payments. It only warns.
  - name: margin_assurance_is_computed
    description: Says which resources were scheduled to withdraw, for which no formula is known. It only warns.
