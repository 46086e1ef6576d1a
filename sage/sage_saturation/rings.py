"""Between the user's ring and one that libsingular backs."""

from __future__ import annotations

from typing import Any, Callable, Iterable

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_general
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_nc

# Sage publishes no types for its classes.
Ideal = Any
Polynomial = Any
Ring = Any


def _backed_ring(ring: Ring, order: Any) -> Ring:
    base = ring.base_ring()
    if not base.is_exact():
        raise TypeError(f"{base} is inexact, so it has no Groebner bases; use the rationals or a number field")
    if base.is_field() and base.characteristic() >= 2**31:
        raise NotImplementedError(f"the characteristic {base.characteristic()} is above 2^31; use a smaller prime")
    try:
        return PolynomialRing(base, ring.ngens(), ring.variable_names(), order=order, implementation="singular")
    except (NotImplementedError, TypeError, ValueError):
        raise NotImplementedError(f"Sage's libsingular has no polynomial rings over {base}; "
                                  "use other coefficients, or make the parameters variables") from None


class _DeferredCache(dict[Any, Any]):
    """The cache of a method, with one value that is computed when it is first asked for."""

    def __init__(self, key: Any, compute: Callable[[], Any]) -> None:
        self._deferred = {key: compute}

    def __contains__(self, key: Any) -> bool:
        return key in self._deferred or super().__contains__(key)

    def __missing__(self, key: Any) -> Any:
        return self.setdefault(key, self._deferred[key]())

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, ({key: self[key] for key in (*self._deferred, *self)},)


def ideal_with_basis(ring: Ring, basis: Iterable[Polynomial]) -> Ideal:
    """The ideal of a reduced basis by increasing leading monomial, which then never computes it again."""
    elements = [element for element in basis if element][::-1] or [ring.zero()]
    ideal = ring.ideal(elements, coerce=False)

    def monic_basis() -> Any:
        if not ring.base_ring().is_field() or any((variable + 1).lm() == 1 for variable in ring.gens()):
            return PolynomialSequence([elements], ring, immutable=True)
        monic = [element if element.lc() in (0, 1) else element * ~element.lc() for element in elements]
        return PolynomialSequence([monic], ring, immutable=True)

    # Over the rationals, cancelling the fractions of a monic basis can take longer than the saturation did.
    ideal.groebner_basis.cache = _DeferredCache(ideal.groebner_basis.get_key(), monic_basis)
    return ideal


class Setting:
    """The ring of an ideal, the polynomial ring that covers it, and the same as a ring of libsingular."""

    def __init__(self, ideal: Ideal) -> None:
        if not isinstance(ideal, Ideal_generic):
            raise TypeError(f"the first argument is of type {type(ideal).__name__}; give an ideal")
        self.ring = self.cover = ideal.ring()
        relations = []
        if isinstance(self.ring, PolynomialQuotientRing_generic):
            self.cover, relations = self.ring.polynomial_ring(), [self.ring.modulus()]
        elif isinstance(self.ring, QuotientRing_nc):
            self.cover, relations = self.ring.cover_ring(), self.ring.defining_ideal().gens()
        if not isinstance(self.cover, (MPolynomialRing_base, PolynomialRing_general)) or not self.cover.ngens():
            raise TypeError(f"{self.ring} is neither a polynomial ring nor a quotient of one; give an ideal of such")
        self.backed = self.cover
        if not isinstance(self.cover, MPolynomialRing_libsingular):
            is_univariate = isinstance(self.cover, PolynomialRing_general)
            self.backed = _backed_ring(self.cover, "degrevlex" if is_univariate else self.cover.term_order())
        self.ideal = ideal if self.ring is self.backed else self.lifted(ideal.gens(), relations)

    def lifted(self, elements: Iterable[Any], relations: Iterable[Polynomial] = ()) -> Ideal:
        lifts = [element if self.ring is self.cover else element.lift() for element in elements]
        return self.backed.ideal([self.backed(element) for element in (*lifts, *relations)])

    def divisor(self, by: Any) -> Ideal:
        """An ideal, an element or a list of elements, coerced into the ring and lifted."""
        elements = by.gens() if isinstance(by, Ideal_generic) else by if isinstance(by, (list, tuple)) else [by]
        return self.lifted([self.ring.coerce(element) for element in elements])

    def result(self, basis: Iterable[Polynomial]) -> Ideal:
        ideal = ideal_with_basis(self.backed, basis)
        if self.ring is self.backed:
            return ideal
        if isinstance(self.cover, PolynomialRing_general):
            elements = [self.ring(element.univariate_polynomial(self.cover)) for element in ideal.groebner_basis()]
        else:
            elements = [self.ring(self.cover(element)) for element in ideal.groebner_basis()]
        return self.ring.ideal([element for element in elements if element] or [self.ring.zero()])

    def lexicographic_ring(self) -> Ring:
        return _backed_ring(self.backed, "lex")
