{{ entered_lines_of('iso') }}
