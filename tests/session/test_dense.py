"""The routes for dense input give the answer of Rabinowitsch's trick, and the protocol shows that they ran."""

import random
import unittest

from applications import TOOLS
from harness import MULTIPLIER, SEED, run
from problems import problem_named

COMPARE = """option(prot); def K = {call}; option(noprot); def W = {reference};
    print("verdict " + string(string(simplify(K, 1)) == string(simplify(W, 1))));"""
TRICK = 'sat_f4(I, J, "method", "elimination", "proof", char(basering) > 0)'


class Dense(unittest.TestCase):
    def check(self, code, route="done", call="sat_f4(I, J)", reference=TRICK):
        output = run(code + COMPARE.format(call=call, reference=reference))
        self.assertNotIn("? ", output, code)
        self.assertIn("verdict 1", output, code)
        self.assertRegex(output, route, code)

    def seeds(self):
        return range(SEED * MULTIPLIER, (SEED + 1) * MULTIPLIER)

    def test_families(self):
        names = ("distance-3-3 likelihood-6-3 rank-4-2-4 residual-4-2 link-4-2 views-3 fractions-3-3 distinct-4-5 "
                 "generic-4-3 charges-4-1 bottleneck-2-3 double-2-3")
        for seed in self.seeds():
            for name in names.split():
                prime = random.Random(name + str(seed)).choice([3, 101, 32003])
                self.check(problem_named(f"{name}@{prime}", seed).code)

    def test_inverses(self):
        for seed in self.seeds():
            for name in ("likelihood-6-2@0", "likelihood-7-3", "views-4"):
                self.check(problem_named(name, seed).code, "product by the inverses")

    def test_inverses_with_powers_of_curves_and_a_generator_that_is_no_sum(self):
        for field in (0, 32003):
            self.check(f"""{TOOLS} system("random", {SEED}); ring r = {field},(x,y),dp;
                ideal L = general(2), general(1), general(1), general(1), x; ideal J = L[1] * L[2] * L[3] * L[4] * x;
                ideal I = cleared(ideal(y, 2, 3, 4), ideal(L[1], L[2]^2, L[3], L[4]^2)), x * general(2);""",
                       "the inverses of 4 factors")

    def test_factors_side_by_side(self):
        rings = ["2,(x,y,z),dp", "0,(x,y,z),dp", "32003,(x,y,z),Dp", "101,(x,y,z),wp(2,1,1)", "(0,a),(x,y,z),dp",
                 "(7,a),(x,y,z),dp; minpoly = a2 + 1", f"(integer,{2**61 - 1}),(x,y,z),dp"]
        for seed in self.seeds():
            source = random.Random(seed)
            for ring in rings * 4:
                end = source.choice(["", "+1", "-3"])  # Without a constant, the problem is homogeneous.
                number = "a" if "a)" in ring else "5"
                pool = ["x", "z", f"(x+y{end})", f"(y-{number}*z{end})", f"(x*y+z2{end})", f"(x-y+z{end})", "(y-z)"]
                factors = source.sample(pool, source.randint(2, 5))
                kind, units = source.choice([("ideal", ["1"]), ("ideal", ["1"]), ("module", ["gen(1)", "[x,y]"])])
                products = ["*".join(source.choices(pool + factors, k=source.randint(2, 3)) + [source.choice(units)])
                            for _ in range(source.randint(2, 3))]
                self.check(f"ring r = {ring}; {kind} I = {','.join(products)}; ideal J = {'*'.join(factors)};",
                           call='sat_f4(I, J, "method", "bayer")')
            for name in ("fractions-3-3", "fractions-2-3@0", "distinct-4-5@101", "views-3", "charges-3-2@3"):
                self.check(problem_named(name, seed).code, call='sat_f4(I, J, "method", "bayer")')

    def test_sieve(self):
        loop = "proc loop() { def W = I; for (int k = 1; k <= size(F); k++) { W = sat_f4(W, F[k]); } return(W); }"
        for seed in self.seeds():
            for field, equations, kind in ((32003, 2, "ideal"), (0, 0, "ideal"), (5, 2, "ideal"), (101, 1, "module")):
                self.check(f"""{TOOLS} {loop} system("random", {seed}); ring r = {field},(x(1..5)),dp; list F;
                    for (int i = 1; i <= 24; i++) {{ F[i] = general(1 + i mod 2); }}
                    F[25] = ideal(general(1), general(1)); poly shared = general(1);
                    {kind} I = F[3] * general(1), F[20]^2 * general(1), F[25] * shared;
                    for (i = 1; i <= {equations}; i++) {{ I = I, general(2); }}""",
                           "by a sieve", "sat_product_f4(I, F)", "loop()")

    def test_plain_bases_with_and_without_solutions_at_infinity(self):
        for name in ("katsura-8", "noon-6", "eco-8", "cyclic-6", "generic-6-2", "residual-4-2", "link-4-2"):
            for field in (2, 32003):
                self.check(problem_named(f"{name}@{field}", SEED).code + "option(redSB);", "done",
                           "std_f4(I)", "std(I)")
