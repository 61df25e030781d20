models:
  - name: royalties
    description: A landowner's royalty. One row for each supplier and RTD interval in which it injected.
    config: {meta: {needs: [site_agreements]}}
