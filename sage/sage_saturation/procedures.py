"""The procedures of saturation.lib, for Sage's ideals."""

from __future__ import annotations

import time
from pathlib import Path
from typing import Any

from sage.rings.integer import Integer

from . import kernel
from .modules import ModuleSetting, setting_of
from .options import Options
from .rings import Ideal, Setting, generators_of, ideal_with_basis, is_global
from .variables import product_of


def _answer(procedure: str, setting: Setting | ModuleSetting, keywords: dict[str, Any]) -> Any:
    result = kernel.answer(procedure, setting.ideal, setting.by, Options.parse(keywords), setting.backed,
                           carried_prime=setting.carried_prime)
    if result is not None:
        return result
    arguments = [setting.ideal] if procedure == "std_f4" else [setting.ideal, setting.by]
    return kernel.pass_on(procedure, setting.backed, Options.parse(keywords), *arguments)


def _lexicographic(procedure: str, general: str, ideal: Ideal, by: Any, keywords: dict[str, Any]) -> Ideal:
    setting = Setting(ideal, by)
    if not is_global(setting.backed):
        raise ValueError(f"{procedure}: FGLM needs a global ordering; use {general}")
    is_known = setting.ideal.groebner_basis.is_in_cache()
    # Only a known basis needs its own ordering. Otherwise it is cheaper to convert the question than the answer.
    home = setting.backed if is_known else setting.lexicographic_ring()
    generators = [*(setting.ideal.groebner_basis() if is_known else ()), *setting.ideal.gens()]
    start = home.ideal([home(element) for element in generators])
    divisor = home.ideal([home(element) for element in setting.by.gens()])
    basis = kernel.answer(procedure, start, divisor, Options.parse(keywords), home, is_known,
                          carried_prime=setting.carried_prime)
    if basis is None:
        # The dimension is checked here, since an error inside Singular would print a traceback.
        limit = {"seconds": Options.parse(keywords).seconds}
        found = ideal_with_basis(setting.backed, _answer(general, setting, limit))
        leads = [element.lm() for element in found.gens() if element]
        if 1 not in leads and not all(any(lead.variables() == (x,) for lead in leads) for x in found.ring().gens()):
            raise ValueError(f"{procedure}: the result is not zero-dimensional, so FGLM does not apply; use {general}")
        basis = kernel.pass_on("colon_fglm", setting.backed, Options.parse(keywords), found, setting.backed.ideal(1))
    return setting.lexicographic_result(basis)


def sat_f4(ideal: Ideal, by: Any, **options: Any) -> Ideal:
    r"""
    Return the saturation `I : J^\infty`, as an ideal that knows its Groebner basis.

    INPUT:

    - ``ideal`` -- the ideal `I` of a polynomial ring or of a quotient of one, or a list of vectors that
      generate a submodule; the result is then such a list
    - ``by`` -- `J`, as an ideal, a polynomial or a list of generators
    - ``options`` -- see :mod:`sage_saturation`; the methods are ``"f4sat"``, ``"elimination"`` and ``"bayer"``

    EXAMPLES::

        sage: from sage_saturation import sat_f4
        sage: R.<x,y,z> = GF(32003)[]
        sage: K = sat_f4(R.ideal(x*z - y^2, x^3 - x*y), x)
        sage: K.groebner_basis()
        [x^2 - y, x*y - z, y^2 - x*z]
        sage: K.dimension()
        1
    """
    setting = setting_of(ideal, by)
    return setting.result(_answer("sat_f4", setting, options))


def sat_f4_with_exp(ideal: Ideal, by: Any, **options: Any) -> tuple[Ideal, Integer]:
    r"""
    Return what ``ideal.saturation(by)`` returns: the saturation and the least `k` with `I : J^k = I : J^{k+1}`.

    INPUT: as for :func:`sat_f4`, which is faster, since only the exponent needs a Groebner basis of `I`

    EXAMPLES::

        sage: from sage_saturation import sat_f4_with_exp
        sage: R.<x,y> = QQ[]
        sage: sat_f4_with_exp(R.ideal(x^2*y, x*y^3), [x, y])
        (Ideal (x*y) of Multivariate Polynomial Ring in x, y over Rational Field, 2)
    """
    setting = setting_of(ideal, by)
    basis, exponent = _answer("sat_f4_with_exp", setting, options)
    return setting.result(basis), Integer(exponent)


def sat_product_f4(ideal: Ideal, factors: Any, **options: Any) -> Ideal:
    r"""
    Return the saturation by the product of many factors, which is never formed.

    INPUT:

    - ``ideal`` -- as for :func:`sat_f4`
    - ``factors`` -- a list of polynomials and ideals, or an ideal whose generators are the factors
    - ``options`` -- as for :func:`sat_f4`

    EXAMPLES::

        sage: from sage_saturation import sat_product_f4
        sage: R.<x,y> = QQ[]
        sage: sat_product_f4(R.ideal(x^3 - x, y^3 - y), [x, y, x - y, R.ideal(x - 1, y + 1)]).gens()
        [x + 1, y - 1]
    """
    groups = [generators_of(factor) for factor in generators_of(factors)] or [[1]]
    setting = setting_of(ideal, [generator for group in groups for generator in group])
    divisors = iter(setting.divisors)
    setting.by = [setting.backed.ideal([next(divisors) for _ in group]) for group in groups]
    return setting.result(_answer("sat_product_f4", setting, options))


def quotient_f4(ideal: Ideal, by: Any, **options: Any) -> Ideal:
    r"""
    Return the colon ideal `I : J`, of any dimension.

    INPUT: as for :func:`sat_f4`, with no choice of method

    EXAMPLES::

        sage: from sage_saturation import quotient_f4
        sage: R.<x,y> = QQ[]
        sage: quotient_f4(R.ideal(x^2*y, x*y^3), x).gens()
        [y^3, x*y]
    """
    setting = setting_of(ideal, by)
    return setting.result(_answer("quotient_f4", setting, options))


def std_f4(ideal: Ideal, **options: Any) -> Ideal:
    r"""
    Return the same ideal, generated by its reduced Groebner basis.

    INPUT:

    - ``ideal`` -- an ideal of a polynomial ring or of a quotient of one
    - ``options`` -- see :mod:`sage_saturation`

    EXAMPLES::

        sage: from sage_saturation import std_f4
        sage: R.<x,y> = QQ[]
        sage: std_f4(R.ideal(x^2 - y, 2*x*y - 1)).groebner_basis()
        [x^2 - y, x*y - 1/2, y^2 - 1/2*x]
    """
    setting = setting_of(ideal, 1)
    return setting.result(_answer("std_f4", setting, options))


def eliminate_f4(ideal: Ideal, variables: Any, **options: Any) -> Ideal:
    r"""
    Return what ``ideal.elimination_ideal(variables)`` returns: the elements in which these variables do not occur.

    INPUT:

    - ``ideal`` -- an ideal of a polynomial ring or of a quotient of one
    - ``variables`` -- a variable or its name, a list of those, or a product of variables
    - ``options`` -- see :mod:`sage_saturation`

    EXAMPLES::

        sage: from sage_saturation import eliminate_f4
        sage: R.<t,x,y> = QQ[]
        sage: eliminate_f4(R.ideal(x - t^2 + 1, y - t^3 + t), [t]).gens()
        [x^3 + x^2 - y^2]
    """
    setting = setting_of(ideal, 1)
    setting.by = product_of(variables, setting)
    return setting.result(_answer("eliminate_f4", setting, options))


def intersect_f4(ideal: Ideal, *others: Any, **options: Any) -> Ideal:
    r"""
    Return the intersection of any number of ideals.

    INPUT: as for :func:`sat_f4`, with no choice of method

    EXAMPLES::

        sage: from sage_saturation import intersect_f4
        sage: R.<x,y> = QQ[]
        sage: intersect_f4(R.ideal(x, y), R.ideal(x - 1)).gens()
        [x^2 - x, x*y - y]
    """
    others += (options.pop("other"),) if "other" in options else ()
    given, start = Options.parse(options), time.monotonic()
    for part, other in enumerate(others):
        setting = setting_of(ideal, other)
        if setting.relations:
            setting.add_relations_to_by()
        own = dict(vars(given))
        if part and given.seconds is not None:
            own["seconds"] = max(float(given.seconds) - (time.monotonic() - start), 1e-6)
        if part and given.checkpoint is not None:
            own["checkpoint"] = Path(given.checkpoint, f"part-{part + 1}")
        ideal = setting.result(_answer("intersect_f4", setting, own))
        if isinstance(ideal, list) and not ideal:
            break
    return ideal if others else std_f4(ideal, **options)


def colon_fglm(ideal: Ideal, by: Any, **options: Any) -> Ideal:
    r"""
    Return a zero-dimensional colon ideal `I : J`, in the polynomial ring with the lexicographic order.

    INPUT:

    - ``ideal`` -- the ideal `I`, of any dimension; a Groebner basis that it knows is not computed again
    - ``by`` -- `J`, as an ideal, a polynomial or a list of generators
    - ``options`` -- see :mod:`sage_saturation`; with ``radical=True`` the result is the radical

    EXAMPLES::

        sage: from sage_saturation import colon_fglm
        sage: R.<x,y> = QQ[]
        sage: K = colon_fglm((x - y) * R.ideal(x^2 + y^2 - 5, x*y - 2), x - y)
        sage: K.groebner_basis()
        [x + 1/2*y^3 - 5/2*y, y^4 - 5*y^2 + 4]
        sage: len(K.variety())
        4
    """
    return _lexicographic("colon_fglm", "quotient_f4", ideal, by, options)


def sat_fglm(ideal: Ideal, by: Any, **options: Any) -> Ideal:
    r"""
    Return a zero-dimensional saturation `I : J^\infty`, in the polynomial ring with the lexicographic order.

    INPUT: as for :func:`colon_fglm`; the methods are ``"colon"`` and those of :func:`sat_f4`

    EXAMPLES::

        sage: from sage_saturation import sat_fglm
        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^3*(x - y^2), x^2*(y^2 - 2)^2)
        sage: sat_fglm(I, x, radical=True).gens()
        [x - 2, y^2 - 2]
        sage: sat_fglm(R.ideal(x*y), x)
        Traceback (most recent call last):
        ...
        ValueError: sat_fglm: the saturation is not zero-dimensional, so FGLM does not apply; use sat_f4
    """
    return _lexicographic("sat_fglm", "sat_f4", ideal, by, options)
