"""The library as a guest in the user's session."""

import os
import re
import time
import unittest

from harness import ROOT, run, sum_of_squares

PROCEDURES = ["sat_f4", "sat_f4_with_exp", "quotient_f4", "colon_fglm", "sat_fglm", "std_f4", "sat_compare",
              "eliminate_f4", "intersect_f4"]


class Session(unittest.TestCase):
    def test_help_and_examples(self):
        for name in PROCEDURES:
            output = run(f'system("--browser", "builtin"); help {name};\nexample {name};')
            self.assertRegex(output, rf"USAGE: +{name}\(")
            self.assertIn("EXAMPLE:", output)
            self.assertNotRegex(output, r"\? ")

    def test_shipped_examples(self):
        for path in sorted((ROOT / "examples").glob("*.sing")):
            output = run(path.read_text())
            self.assertNotRegex(output, r"\? ")
            self.assertIn({"steiner": "3264 conics", "solve": "_[2]=", "parameters": "4 critical points among 7",
                           "milnor": "polar curve: dimension 1", "preimage": "them: 1",
                           "tutorial": "5 critical points among 7 solutions\n3 real"}[path.stem], output)

    def test_progress(self):
        output = run(sum_of_squares(32003, 5, 3) + 'option(prot); ideal K = sat_f4(I, J, "method", "f4sat");'
                     'K = sat_fglm(I + f, J, "method", "colon");'
                     "ring q = 0,(x,y),dp; ideal K = sat_f4(ideal(x * (12345678987654321y - 1), x2 - xy), x);"
                     "ring z = integer,(x,y),dp; ideal K = sat_f4(ideal(xy), x);")
        for line in (r"degree \d+: \d+ pairs, matrix \d+ x \d+, \d+ new", "search up to degree", "by the proof",
                     r"Sigma has \d+ monomials, Sigma' \d+", r"\d+ primes, 100% of the basis", "passed on to Singular"):
            self.assertRegex(output, line)

    def test_protocol_names_what_ran(self):
        problem = sum_of_squares(32003, 5, 3) + "option(prot); ideal K = sat_f4(I, J"
        self.assertRegex(run(problem + ");"), "saturation: F4SAT with Rabinowitsch's search won; tried F4SAT")
        for method, name in (("f4sat", "F4SAT"), ("bayer", "Bayer's method"), ("elimination", "Rabinowitsch's trick")):
            output = run(problem + f', "method", "{method}");')
            self.assertIn(f"saturation by {name}\n", output)
            self.assertNotIn("race", output)

    def test_default_threads(self):
        call = "ring r = 7,(x,y),dp; option(prot); ideal K = std_f4(ideal(x, y));"
        self.assertIn(f"threads: {min(len(os.sched_getaffinity(0)), 64)}\n", run(call))
        self.assertIn("threads: 1\n", run('system("--cpus", 1);' + call))

    def test_silent_by_default(self):
        self.assertEqual(run(sum_of_squares(0, 4, 2) + "ideal K = sat_f4(I, J);"), "")

    def test_names_of_the_user(self):
        output = run("""
            proc t { return(1); } proc I { return(2); } proc sat { return(3); } int K = 4;
            ring r = 0,(i,J,name,result),dp; string(sat_f4(ideal(i*J, i*name), i));
            ring s = (0,a),(i,J,exponent),ds; string(sat_f4(ideal(i*J), i));
            list L = sat_compare(ideal(i*J), i); string(L[4], L[5], sat(), K);""")
        self.assertRegex(output, r"^name,J\nJ\n(.*\n){5}1134\n$")

    def test_fork_after_threads(self):
        output = run(sum_of_squares(32003, 6, 3) + """
            ideal K = sat_f4(I, J, "threads", 2);
            LIB "parallel.lib";
            list arguments = list(I, J, "threads", 2), list(I, J);
            list results = parallelWaitAll("sat_f4", arguments);
            print(string(results[1]) == string(K) && string(results[2]) == string(K));""")
        self.assertEqual(output, "1\n")

    def test_large_answer_on_threads(self):
        """Threads take whole pages from Singular's allocator, whose counts must stay right."""
        output = run(sum_of_squares(32003, 7, 5) + """
            I = I, J; bigint before; int t;
            ideal K = std_f4(I, "threads", 1); ideal L; list same, kept;
            for (t = 1; t <= 4; t++) {
              before = memory(0); L = std_f4(I, "threads", t^2); same[t] = matrix(L) == matrix(K);
              L = 0; kept[t] = memory(0) - before < 4096;
            }
            int terms; for (t = 1; t <= ncols(K); t++) { terms = terms + size(K[t]); }
            string(same, " ", kept, " ", terms > 200000);""")
        self.assertEqual(output, "1,1,1,1 1,1,1,1 1\n")

    def test_memory_does_not_grow(self):
        output = run("""
            proc resident() { return(system("sh", "grep VmRSS /proc/" + string(system("pid")) + "/status")); }
            proc calls(int count) {
              ideal I = x2y - 12345678901234567890123x, xy2 - 3xy; ideal K; list L;
              for (int i = 0; i < count; i++) {
                K = sat_f4(I, x * (x + y)); L = sat_f4_with_exp(I, ideal(x, y)); K = sat_fglm(I, x);
              }
            }
            ring p = 32003,(x,y),dp; calls(100); ring q = 0,(x,y),dp; calls(100); int code = resident();
            calls(1000); setring p; calls(3000); code = resident();""")
        before, after = map(int, re.findall(r"(\d+) kB", output))
        self.assertLess(after - before, 300)


class Compare(unittest.TestCase):
    def test_agreement(self):
        output = run("ring r = 0,(x,y),dp; list L = sat_compare(ideal(x2y, xy3), x); string(L[4], L[5]);")
        self.assertRegex(output, r"sat_f4_with_exp: .* s\nsat: .* s\nratio: .*\nideals: +agree\nexponents: +agree\n11")

    def test_time_limit(self):
        began = time.monotonic()
        output = run(sum_of_squares(32003, 6, 2, 3) + 'list L = sat_compare(I, J, "seconds", 1, "seed", 1); L[4];')
        self.assertRegex(output, r"sat: +over 1.000 s(.|\n)*not compared\n-1")
        self.assertLess(time.monotonic() - began, 60, "the child was not stopped")

    def test_sat_that_returns_an_ideal(self):
        path = f"{ROOT / 'tests/session/later_singular'}:{os.environ['SINGULARPATH']}"
        output = run("ring r = 0,(x,y),dp; list L = sat_compare(ideal(x2y, xy3), x); string(L[4], L[5]);",
                     env={**os.environ, "SINGULARPATH": path})
        self.assertRegex(output, r"\n11\n$")
