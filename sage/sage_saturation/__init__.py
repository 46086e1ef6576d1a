r"""
Fast saturations and colon ideals, by F4SAT and Sparse-FGLM-colon

All functions take these keyword options:

- ``method`` -- (default: ``"auto"``) or one that the function's documentation names
- ``threads`` -- how many threads to use; by default one for each processor
- ``seed`` -- an integer that fixes the random choices
- ``proof`` -- (default: ``False``) whether to rule out that a random choice makes the answer wrong
- ``verbose`` -- (default: ``False``) whether to show progress
- ``checkpoint`` -- a folder from which a run over the rationals resumes
- ``seconds`` -- a time limit, after which the call raises ``TimeoutError``
- ``executor`` -- a Dask client or a process pool for the primes of a run over the rationals

EXAMPLES::

    sage: from sage_saturation import sat_f4
    sage: R.<x,y,z> = QQ[]
    sage: sat_f4(R.ideal(x*y, x*z), x, threads=1).gens()
    [y, z]
"""

from .compare import Comparison, sat_compare
from .methods import install, uninstall
from .procedures import (colon_fglm, eliminate_f4, intersect_f4, quotient_f4, sat_f4, sat_f4_with_exp, sat_fglm,
                         sat_product_f4, std_f4)
from .solutions import rur_f4, solve_f4

__all__ = ["Comparison", "colon_fglm", "eliminate_f4", "install", "intersect_f4", "quotient_f4", "rur_f4",
           "sat_compare", "sat_f4", "sat_f4_with_exp", "sat_fglm", "sat_product_f4", "solve_f4", "std_f4",
           "uninstall"]
