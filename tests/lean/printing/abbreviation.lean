-- An abbreviation is folded back when a term is printed, unless it is marked [parsing_only].
open prod
abbreviation point := nat × nat
constant origin : point
check origin
