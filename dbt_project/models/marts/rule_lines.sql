{{ union_of_rules() }}
