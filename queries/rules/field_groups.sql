/*
title = "As for every field, where the class groups must go as far as the orders."
is_interval = true
*/
SELECT
    f.variable,
    least(
        f.reach, complete_to('class_groups') // CASE WHEN f.variable = 'radicand' THEN 4 ELSE 1 END
    ) AS reach,
    f.asked
FROM @fields AS f
