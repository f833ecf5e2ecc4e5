"""Exact integer mathematics, with no I/O.

Numbers of theorems are those of Barbero, Cerruti, Murru and Salvatori, *Algebraic integers with
continued fraction expansions containing palindromes and square roots with prescribed periods*.
"""
