/*
title = "The bound up to which a source has every d, or 0."
is_table = false
parameters.source_name = { type = "text", help = "'census', 'range', 'orders' or 'class_groups'" }
*/
(
    SELECT coalesce(max(c.high::VARCHAR::BIGINT), 0)
    FROM coverage AS c
    WHERE c.source = $source_name AND c.low = 1
)
