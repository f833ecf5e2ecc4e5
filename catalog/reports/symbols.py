"""A report's own symbols, such as d and t, kept apart from the letters that the user typed."""

from collections.abc import Iterable

from ..formats.formulas import Bracket, Math, Node, Quotient, Root, Script, math

# No family may have k or s, and a recurrence is given a name that is free.
_OURS = "DFNTdtuvxy"


class Symbols:
    """A symbol that the user has taken gets a prime, but x and y become capitals if they can.

    >>> from ..formats.printers import plain
    >>> plain(Symbols("dx")("x^2 - dy^2"))
    "X^2 - d'Y^2"
    """

    def __init__(self, taken: Iterable[str] = ()) -> None:
        letters = set(taken)
        self.changed = {each: math("#'", each) for each in _OURS if each in letters}
        if letters & {"x", "y"} and not letters & {"X", "Y"}:
            self.changed |= {"x": math("X"), "y": math("Y")}

    def __call__(self, formula: str | Math) -> Math:
        """A template or a formula in which every letter is the report's own."""
        whole = math(formula) if isinstance(formula, str) else formula
        return Math(tuple(map(self._renamed, whole.items))) if self.changed else whole

    def _renamed(self, node: Node) -> Node:
        match node:
            case str():
                return self.changed.get(node, node)
            case Math():
                return self(node)
            case Bracket(inner):
                return Bracket(self(inner))
            case Root(radicand):
                return Root(self._renamed(radicand))
            case Quotient(top, bottom, is_stacked):
                return Quotient(self._renamed(top), self._renamed(bottom), is_stacked)
            case Script(base, sign, script):
                return Script(self._renamed(base), sign, script)
        return node
