{{ rounded_lines(ref('rule_lines')) }}
