{{ entered_lines_of('own') }}
