/*
title = "Every length of palindrome that can answer, each as far as its largest term."
values = { depth = 1 }
*/
SELECT NULL AS reason, l.reach, l.is_complete, l.scope FROM @lengths AS l
