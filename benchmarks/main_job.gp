\\ The members, expansions and units of `catalog build --only palindromes`, written as text.
\\ It makes no families, sleepers or regulators, and removes no repeats, so it does less than we do.

\\ The least period of sqrt(d), from its first half.
root_period(d, a0) = {
  my(half = List(), p = a0, q = d - a0^2, q_prev = 1, a, p_next);
  if (q == 1, return([2 * a0]));
  while (1,
    a = (a0 + p) \ q;
    p_next = a * q - p;
    if (p_next == p, return(concat([Vec(half), [a], Vecrev(half), [2 * a0]])));
    listput(~half, a);
    [q, q_prev] = [q_prev + a * (p - p_next), q];
    if (q == q_prev, return(concat([Vec(half), Vecrev(half), [2 * a0]])));
    p = p_next);
}

least_period(word) = {
  fordiv (#word, size,
    if (size < #word && word[size + 1 .. #word] == word[1 .. #word - size],
      return(word[1 .. size])));
  word;
}

write_root(out, d, a0, period) = {
  my(unit = contfracpnqn(concat(a0, period[^-1]))[, 1], x = unit[1], y = unit[2]);
  my(norm = (-1)^#period, pell = if (norm > 0, [x, y], [2 * x^2 + 1, 2 * x * y]));
  filewrite(out, ["expansion", d, a0, period]);
  filewrite(out, ["unit", d, x, y, norm, pell]);
}

write_family(out, palindrome, members) = {
  my(product = contfracpnqn(palindrome), a = product[1, 1], b = product[1, 2]);
  my(signed = (-1)^#palindrome * product[2, 2], s0 = signed * b, t0 = -signed * product[2, 2]);
  my(k_min = (-s0) \ a + 1, s, t, d, a0, period, least);
  for (k = k_min, k_min + members - 1,
    s = s0 + k * a;
    t = t0 - k * b;
    d = s^2 - 4 * t;
    period = concat(palindrome, s);
    least = product;
    if (s <= a && #palindrome && s <= vecmax(palindrome),
      period = least_period(period);
      least = contfracpnqn(period[^-1]));
    filewrite(out, ["member", palindrome, k, s, t, d, least[1, 1] * s + 2 * least[1, 2], least[1, 1]]);
    a0 = sqrtint(d);
    write_root(out, d, a0, root_period(d, a0));
    if (s % 2 == 0, write_root(out, d / 4, s / 2, period)));
}

\\ One of `shares` equal parts of the job.
main_job(path, share, shares, max_n, max_term, members) = {
  my(out = fileopen(path, "w"), count = 0);
  for (n = 0, max_n,
    forvec (half = vector((n + 1) \ 2, i, [1, max_term]),
      if (count++ % shares == share,
        write_family(out, concat(half, Vecrev(half[1 .. n \ 2])), members))));
  fileclose(out);
}
