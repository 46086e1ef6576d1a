"""Which variables the user means to eliminate."""

from __future__ import annotations

from typing import Any

from sage.structure.element import parent

from .modules import ModuleSetting
from .rings import Polynomial, Ring, Setting

_REMEDY = "give a variable, its name, a list of those, or a product of variables"


def _rewrites_products(ring: Ring) -> bool:
    """Whether a product of distinct variables can equal another monomial in this quotient ring."""
    basis = Setting(ring.ideal(0)).ideal.groebner_basis()
    return any(len(relation.monomials()) == 2 and max(relation.lm().degrees()) == 1 for relation in basis)


def _factors(item: Any, setting: Setting | ModuleSetting) -> list[int]:
    """The positions of the variables in a product."""
    ring = setting.ring
    if not ring.has_coerce_map_from(parent(item)) or ring.base_ring().has_coerce_map_from(parent(item)):
        raise TypeError(f"eliminate_f4: {item!r} is no variable of the ring; {_REMEDY}")
    if parent(item) is ring is not setting.cover and _rewrites_products(ring):
        raise ValueError(f"eliminate_f4: the ring's relations may have rewritten {item}; give a list of variables")
    product = Setting((setting.cover if parent(item) is setting.cover else ring).ideal(0), item).by.gen(0)
    if len(product.monomials()) != 1 or (product.is_constant() and product != 1):
        raise ValueError(f"eliminate_f4: {item} is no product of variables; {_REMEDY}")
    return [position for position, exponent in enumerate(product.degrees()) if exponent]


def product_of(variables: Any, setting: Setting | ModuleSetting) -> Polynomial:
    """Their product in the ring that libsingular backs."""
    names, generators = setting.cover.variable_names(), setting.ring.gens()
    positions: set[int] = set()
    for item in variables if isinstance(variables, (list, tuple, set, frozenset)) else [variables]:
        if isinstance(item, str) and item not in names:
            raise ValueError(f"eliminate_f4: the ring has no variable {item!r}; its variables are {', '.join(names)}")
        if isinstance(item, str):
            positions.add(names.index(item))
        elif parent(item) is setting.ring and item in generators:
            # Variables that are equal in a quotient ring serve alike, but each mention counts.
            equal = [position for position, generator in enumerate(generators) if generator == item]
            positions.update([position for position in equal if position not in positions][:1])
        else:
            positions.update(_factors(item, setting))
    return setting.backed.monomial(*(int(position in positions) for position in range(len(names))))
