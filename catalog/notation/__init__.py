"""Reading and writing numbers, palindromes, continued fractions and result rows as text."""
