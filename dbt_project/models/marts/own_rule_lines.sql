{{ union_of_rules(book='own') }}
