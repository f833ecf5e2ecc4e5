"""The checks of the class groups."""

from typing import Any

from .relations import RelationCheck

# A product is a DOUBLE, which holds any class number exactly.
_ORDERS_AGREE = """
    SELECT 'class_groups discriminant = ' || discriminant || ': differs from its class numbers'
    FROM class_groups AS g JOIN orders AS o USING (discriminant)
    WHERE coalesce(list_product(g.class_group), 1) <> o.class_number
        OR coalesce(list_product(g.narrow_class_group), 1) <> o.narrow_class_number
"""

RELATIONS = [RelationCheck("class_groups_agreement", ("class_groups",), [_ORDERS_AGREE])]


def wrong_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    # Only a worker that checks these rows needs Numba.
    from .torsion import wrong_group_rows

    return wrong_group_rows(columns)
