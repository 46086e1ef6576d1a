"""Between the user's ring and one that libsingular backs."""

from __future__ import annotations

from typing import Any, Callable, Iterable

from sage.misc.cachefunc import CachedMethodCaller
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial import polynomial_ring
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.polynomial.pbori.pbori import BooleanPolynomialRing
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AlgebraicField_common, number_field_elements_from_algebraics
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

# Sage publishes no types for its classes.
Ideal = Any
Polynomial = Any
Ring = Any

_MOST_BITS = 1024

# Sage 10 has renamed this class.
UnivariateRing = getattr(polynomial_ring, "PolynomialRing_generic", None) or polynomial_ring.PolynomialRing_general


def _backed_ring(base: Ring, names: tuple[str, ...], order: Any) -> Ring:
    if not base.is_exact():
        raise TypeError(f"{base} is inexact, so it has no Groebner bases; use the rationals or a number field")
    try:
        return PolynomialRing(base, len(names), names, order=order, implementation="singular")
    except (NotImplementedError, TypeError, ValueError):
        raise NotImplementedError(f"this Sage's libsingular has no polynomial rings over {base}; "
                                  "use other coefficients or a later Sage, or make the parameters variables") from None


def is_global(ring: Ring) -> bool:
    return all((variable + 1).lm() != 1 for variable in ring.gens())


class _DeferredBasis:
    """Stands in for an ideal's cached method ``groebner_basis``, and fills its cache at the first use."""

    def __init__(self, method: Any, compute: Callable[[], Any]) -> None:
        self._method, self._compute = method, compute

    def _filled(self) -> Any:
        if not self._method.is_in_cache():
            self._method.set_cache(self._compute())
        return self._method

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._filled()(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._filled(), name)

    def __reduce__(self) -> Any:
        return self._filled().__reduce__()


def ideal_with_basis(ring: Ring, basis: Iterable[Polynomial]) -> Ideal:
    """The ideal of a reduced basis by increasing leading monomial, which then never computes it again."""
    elements = [element for element in basis if element][::-1] or [ring.zero()]
    ideal = ring.ideal(elements, coerce=False)

    def monic_basis() -> Any:
        return PolynomialSequence([[element * ~element.lc() for element in elements]], ring, immutable=True)

    if ring.base_ring().is_field() and is_global(ring) and any(element.lc() not in (0, 1) for element in elements):
        # Over the rationals, cancelling the fractions of a monic basis can take longer than the saturation did.
        defer_basis(ideal, monic_basis)
    else:
        ideal.groebner_basis.set_cache(PolynomialSequence([elements], ring, immutable=True))
    return ideal


def defer_basis(ideal: Ideal, compute: Callable[[], Any]) -> None:
    """Unless the ideal knows its Groebner basis, it will get it from ``compute`` at the first use."""
    if isinstance(ideal.groebner_basis, CachedMethodCaller):
        ideal.groebner_basis = _DeferredBasis(ideal.groebner_basis, compute)
        # Pickling the stand-in fills the cache, so the cache must come after it.
        for name in {"_cache__groebner_basis"} & vars(ideal).keys():
            ideal.__dict__[name] = ideal.__dict__.pop(name)


def with_generators(ideal: Ideal, generators: list[Polynomial]) -> Ideal:
    """The same ideal with other generators. It shares a Groebner basis that is known."""
    result = ideal.ring().ideal(generators, coerce=False)
    known = getattr(ideal, "groebner_basis", None)
    if isinstance(known, _DeferredBasis):
        defer_basis(result, known)
    elif isinstance(known, CachedMethodCaller) and known.is_in_cache():
        result.groebner_basis.set_cache(known())
    return result


def generators_of(given: Any) -> list[Any]:
    if isinstance(given, Ideal_generic):
        return list(given.gens())
    return list(given) if isinstance(given, (list, tuple)) else [given]


def _terms(polynomial: Polynomial) -> dict[Any, Any]:
    terms = getattr(polynomial, "monomial_coefficients", None) or polynomial.dict
    return {(key,) if isinstance(key, int) else tuple(key): value for key, value in terms().items()}


class Setting:
    """A question about ideals of the user's ring, put in a ring that libsingular backs.

    ``cover`` is the polynomial ring above the user's, and ``backed`` has its variables. Algebraic numbers lie there
    in the absolute number field that they generate. Residues modulo a large ``carried_prime`` lie there as integers,
    since libsingular may have no ring for them.
    """

    def __init__(self, ideal: Ideal, by: Any = ()) -> None:
        if not isinstance(ideal, Ideal_generic):
            raise TypeError(f"the first argument is of type {type(ideal).__name__}; give an ideal")
        self.ring = self.cover = ideal.ring()
        relations = []
        if isinstance(self.ring, PolynomialQuotientRing_generic):
            self.cover, relations = self.ring.polynomial_ring(), [self.ring.modulus()]
        elif isinstance(self.ring, (QuotientRing_nc, BooleanPolynomialRing)):
            self.cover, relations = self.ring.cover_ring(), list(self.ring.defining_ideal().gens())
        if not isinstance(self.cover, (MPolynomialRing_base, UnivariateRing)) or not self.cover.ngens():
            raise TypeError(f"{self.ring} is neither a polynomial ring nor a quotient of one; give an ideal of such")
        first, second = self._lifted(ideal.gens()), self._lifted(map(self.ring.coerce, generators_of(by)))
        self.backed, self.carried_prime = self.cover, 0
        self._embedding: Callable[[Any], Any] = self.cover.base_ring()
        if not isinstance(self.cover, MPolynomialRing_libsingular):
            first, second, relations = self._back(first, second, relations)
        self.relations, self.divisors = relations, second
        self.ideal = ideal if self.ring is self.backed else self.backed.ideal(first + relations)
        self.by = self.backed.ideal(second)

    def _lifted(self, elements: Iterable[Any]) -> list[Polynomial]:
        if isinstance(self.ring, BooleanPolynomialRing):
            return [self.cover({tuple(int(i in term.iterindex()) for i in range(self.ring.ngens())): 1
                                for term in element}) for element in elements]
        return [element if self.ring is self.cover else element.lift() for element in elements]

    def _back(self, *lists: list[Polynomial]) -> list[list[Polynomial]]:
        """Chooses the ring, and returns the polynomials in it."""
        base = self.cover.base_ring()
        terms = [[_terms(polynomial) for polynomial in polynomials] for polynomials in lists]
        values = [value for group in terms for polynomial in group for value in polynomial.values()]
        if isinstance(base, AlgebraicField_common):
            base, values, self._embedding = number_field_elements_from_algebraics([*values, base.one()], minimal=True)
        elif isinstance(base, NumberField) and not base.is_absolute():
            base = base.absolute_field("primitive_element")
            self._embedding, to_absolute = base.structure()
            values = list(map(to_absolute, values))
        elif isinstance(base, IntegerModRing_generic) and 31 < base.order().nbits() <= _MOST_BITS and base.is_field():
            self.carried_prime, base, values = base.characteristic(), QQ, [value.lift() for value in values]
        order = "degrevlex" if isinstance(self.cover, UnivariateRing) else self.cover.term_order()
        self.backed = _backed_ring(base, self.cover.variable_names(), order)
        images = map(self.backed.base_ring(), values)
        return [[self.backed(dict(zip(polynomial, images))) for polynomial in group] for group in terms]

    def _image(self, element: Polynomial, ring: Ring) -> Polynomial:
        if self.cover is self.backed:
            return ring(element)
        return ring({key[0] if isinstance(ring, UnivariateRing) else key: self._embedding(value)
                     for key, value in _terms(element).items()})

    def add_relations_to_by(self) -> None:
        self.by += self.relations

    def in_cover(self, polynomial: Polynomial) -> Polynomial:
        return self._image(polynomial, self.cover)

    def element(self, polynomial: Polynomial) -> Any:
        """The element of the user's ring for one of ``backed``."""
        image = self._image(polynomial, self.cover)
        # A normal form for a local order is only determined up to a unit, which would differ between entries.
        if isinstance(self.ring, QuotientRing_nc) and not is_global(self.backed):
            return self.ring.element_class(self.ring, image, reduce=False)
        return self.ring(image)

    def _can_reduce(self) -> bool:
        """Without Singular, Sage divides by the relations term by term, which for a local order need not end."""
        return is_global(self.backed) or isinstance(self.cover, MPolynomialRing_libsingular)

    def is_zero(self, element: Any) -> bool:
        """Whether an element of the user's ring is known to be zero."""
        return not (element if self.ring is self.cover or self._can_reduce() else element.lift())

    def result(self, basis: Iterable[Polynomial]) -> Ideal:
        ideal = ideal_with_basis(self.backed, basis)
        if self.ring is self.backed:
            return ideal
        elements = [self._image(element, self.cover) for element in ideal.groebner_basis()]
        if self.ring is self.cover and isinstance(self.cover, MPolynomialRing_base):
            return ideal_with_basis(self.ring, elements[::-1])
        images = map(self.ring, elements) if self._can_reduce() else map(self.element, ideal.groebner_basis())
        return self.ring.ideal([image for image in images if not self.is_zero(image)] or [self.ring.zero()])

    def lexicographic_ring(self) -> Ring:
        return _backed_ring(self.backed.base_ring(), self.cover.variable_names(), "lex")

    def lexicographic_result(self, basis: Iterable[Polynomial]) -> Ideal:
        ring = self.lexicographic_ring()
        if ring.base_ring() is self.cover.base_ring():
            return ideal_with_basis(ring, map(ring, basis))
        ring = PolynomialRing(self.cover.base_ring(), self.cover.ngens(), self.cover.variable_names(), order="lex")
        return ideal_with_basis(ring, (self._image(element, ring) for element in basis))
