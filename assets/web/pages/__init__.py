"""A file for each kind of page. Each function turns an address into what its template shows."""
