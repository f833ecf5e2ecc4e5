"""The structure of a p-group of classes whose order is known.

Forms are taken in turn, raised into the group, and merged into a basis of the subgroup that they
generate. Elements are a basis when their *feet*, their powers of order p, are independent. Once the
orders of the basis multiply to the known order it generates the whole group, with no hypothesis.
"""

from math import gcd
from typing import NamedTuple

from ..compiler import inner
from .composition import Form, is_principal, power, reduced, times
from .periods import Integers

# A basis is an array with a row for each element: its form, its foot, its order, and the power of
# its foot in the relation that was last found.
_FORM, _FOOT, ORDER, _POWER, BASIS_COLUMNS = 0, 3, 6, 7, 8


class Classes(NamedTuple):
    """The wide or the narrow classes of a discriminant, with the keys of its principal cycle."""

    d: int
    root: int
    principal: Integers
    is_narrow: bool


@inner
def find_basis(classes: Classes, p: int, size: int, cofactor: int, basis: Integers) -> int:
    """Find a basis of the `cofactor`-th powers, a p-group of this size, and return its rank.

    The rank is 0 if the group has another size. The cofactor must be even, or else p odd, as the
    classes of order 2 are left out.
    """
    d, root = classes.d, classes.root
    rank = 0
    # Up to its inverse and its sign, every class has a form with 0 ≤ b ≤ a ≤ √D/2.
    for a in range(2, root // 2 + 1):
        for b in range(2 - d % 2, a, 2):
            if (b * b - d) % (4 * a) or gcd(gcd(a, b), (b * b - d) // (4 * a)) > 1:
                continue
            form = reduced((a, b, (b * b - d) // (4 * a)), root)
            rank = _merge(classes, p, size, power(form, cofactor, root), basis, rank)
            generated = 1
            for row in range(rank):
                generated *= basis[row, ORDER]
            if rank < 0 or generated >= size:
                return rank if generated == size else 0
    return 0


@inner
def _merge(classes: Classes, p: int, size: int, form: Form, basis: Integers, rank: int) -> int:
    """Make the basis generate this form too. Returns the new rank, or −1 if no p-group has it."""
    root = classes.root
    while True:
        order, foot, raised = 1, form, form
        while not is_principal(raised, classes.principal, classes.is_narrow):
            order, foot, raised = order * p, raised, power(raised, p, root)
            if order > size:
                return -1
        if order == 1:
            return rank
        if not _find_relation(classes, p, foot, basis, rank):
            _store(basis, rank, form, foot, order)
            return rank + 1
        least = -1
        for row in range(rank):
            if basis[row, _POWER] and (least < 0 or basis[row, ORDER] < basis[least, ORDER]):
                least = row
        if basis[least, ORDER] < order:
            # The feet span the same after this exchange, and the basis generates more.
            displaced = _form_at(basis, least, _FORM)
            _store(basis, least, form, foot, order)
            form = displaced
            continue
        # This product has the inverse foot, so multiplying by it lowers the form's order.
        for row in range(rank):
            if basis[row, _POWER]:
                exponent = basis[row, _POWER] * basis[row, ORDER] // order
                form = times(form, power(_form_at(basis, row, _FORM), exponent, root), root)


@inner
def _find_relation(classes: Classes, p: int, foot: Form, basis: Integers, rank: int) -> bool:
    """Look for powers of the basis's feet that cancel this one, counting through them in base p."""
    for row in range(rank):
        basis[row, _POWER] = 0
    row = 0
    while row < rank:
        foot = times(foot, _form_at(basis, row, _FOOT), classes.root)
        basis[row, _POWER] = (basis[row, _POWER] + 1) % p
        if basis[row, _POWER] == 0:
            row += 1
        elif is_principal(foot, classes.principal, classes.is_narrow):
            return True
        else:
            row = 0
    return False


@inner
def _form_at(basis: Integers, row: int, column: int) -> Form:
    return basis[row, column], basis[row, column + 1], basis[row, column + 2]


@inner
def _store(basis: Integers, row: int, form: Form, foot: Form, order: int) -> None:
    for place in range(3):
        basis[row, _FORM + place], basis[row, _FOOT + place] = form[place], foot[place]
    basis[row, ORDER] = order
