/*
title = "The digits of a decimal text in groups of `width`, as numbers, lowest group first."
is_table = false
parameters.digits = { type = "text", help = "decimal digits, with or without a sign" }
parameters.width = { type = "length", help = "at most 18" }
*/
list_transform(
    regexp_extract_all(reverse(ltrim($digits, '-')), '.{1,' || $width || '}'),
    lambda _group: reverse(_group)::BIGINT::HUGEINT
)
