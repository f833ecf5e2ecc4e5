/*
title = "An expansion as text that `catalog show` reads: [7; (1,2,7,2,1,14)]."
is_table = false
parameters.a0 = { type = "integer", help = "the integer part" }
parameters.period = { type = "list", help = "the repeating terms" }
*/
'[' || $a0::VARCHAR || '; (' || array_to_string($period::VARCHAR[], ',') || ')]'
