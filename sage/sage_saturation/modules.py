"""Submodules of free modules, as lists of vectors."""

from __future__ import annotations

from typing import Any, Iterable

from sage.modules.free_module import FreeModule
from sage.modules.module import Module
from sage.structure.element import Vector, coercion_model
from sage.structure.sequence import Sequence

from .rings import Setting, generators_of


def _vectors(given: Any) -> list[Any] | None:
    if isinstance(given, Module):
        return list(given.gens()) or [given.zero()]
    if isinstance(given, (list, tuple)) and given and all(isinstance(element, Vector) for element in given):
        return list(given)
    return None


class ModuleSetting:
    """What ``Setting`` is for an ideal."""

    def __init__(self, vectors: list[Any], by: Any) -> None:
        others = _vectors(by)
        lengths = sorted({len(vector) for vector in vectors + (others or [])})
        if len(lengths) > 1 or lengths == [0]:
            raise ValueError(f"the vectors have the lengths {lengths}; give vectors of one free module")
        self._home = coercion_model.common_parent(*vectors).ambient_module()
        self.ring = self._home.base_ring()
        rank = lengths[0]
        entries = [entry for vector in vectors + (others or []) for entry in vector]
        self._scalars = Setting(self.ring.ideal(0), entries + ([] if others else generators_of(by)))
        self.cover, self.backed = self._scalars.cover, self._scalars.backed
        self.carried_prime = self._scalars.carried_prime
        self._free = FreeModule(self.backed, rank)
        backed = self._scalars.divisors
        converted = [self._free(backed[start:start + rank]) for start in range(0, len(entries), rank)]
        self.relations = [relation * unit for relation in self._scalars.relations for unit in self._free.gens()]
        self.ideal = Sequence(converted[:len(vectors)] + self.relations, universe=self._free)
        self.divisors = backed[len(entries):]
        self.by = (Sequence(converted[len(vectors):], universe=self._free) if others
                   else self.backed.ideal(self.divisors))

    def add_relations_to_by(self) -> None:
        if not isinstance(self.by, list):
            self.by = Sequence([element * self._free.gen(0) for element in self.by.gens()], universe=self._free)
        self.by.extend(self.relations)

    def result(self, basis: Iterable[Any]) -> Any:
        elements = list(basis)
        if not all(isinstance(element, Vector) for element in elements):
            return self._scalars.result(elements)
        vectors = (self._home([*map(self._scalars.element, vector), *[0] * (self._home.rank() - len(vector))])
                   for vector in elements)
        return [vector for vector in vectors if not all(map(self._scalars.is_zero, vector))]


def setting_of(first: Any, by: Any) -> Setting | ModuleSetting:
    vectors = _vectors(first)
    return Setting(first, by) if vectors is None else ModuleSetting(vectors, by)
