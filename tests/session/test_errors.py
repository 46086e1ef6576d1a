"""Bad input gets an error that names the cause, and the session goes on."""

import os
import resource
import unittest

from harness import BUILD, MULTIPLIER, ROOT, run, sum_of_squares

PLANE = "ring r = 32003,(x,y),dp; ideal I = x2y, xy2;\n"
SURVIVES = '\nprint("alive " + string(sat_f4(ideal(var(1) * var(2), var(2)^2), var(2))));'


class Errors(unittest.TestCase):
    def check(self, script, *causes, **options):
        output = run(script + SURVIVES, **options)
        for cause in causes:
            self.assertRegex(output, r"\? .*" + cause)
        self.assertIn("alive 1", output)

    def test_types(self):
        self.check(PLANE + 'sat_f4("I", x);', "first argument is of type string")
        self.check(PLANE + "sat_f4(I, [x, y]);", "second argument is of type vector")
        self.check(PLANE + "sat_fglm(module(I), x);", "give an ideal")
        self.check("sat_f4(1, 1);\n" + PLANE, "no ring is active")

    def test_options(self):
        self.check(PLANE + 'sat_f4(I, x, "thread", 1);', 'unknown option "thread".*"method", "threads"')
        self.check(PLANE + 'sat_f4(I, x, "radical", 1);', 'unknown option "radical"')
        self.check(PLANE + 'sat_f4(I, x, "method", "colon");', '"auto", "f4sat", "elimination", "bayer"')
        self.check(PLANE + 'std_f4(I, "method", "bayer");', 'unknown method "bayer"')
        self.check(PLANE + 'sat_f4(I, x, "threads");', "has no value")
        self.check(PLANE + 'sat_f4(I, x, "threads", 0);', "an int from 1")
        self.check(PLANE + 'sat_f4(I, x, "proof", "yes");', "an int from 0 to 1")
        self.check(PLANE + "sat_f4(I, x, 1, 2);",
                   'type int stands where the name of an option is expected.*"threads", 2')
        self.check(PLANE + 'sat_f4(I, x, "checkpoint", "folder");', "positive characteristic")
        self.check(PLANE + 'sat_compare(I, x, "seconds", 0);', "an int from 1")

    def test_named_method_refuses_what_is_passed_on(self):
        call = ' sat_f4(ideal(x), x, "method", "f4sat");'
        self.check("ring r = (integer,6),(x,y),ds;" + call, "does not apply, because the coefficients")
        self.check("ring r = integer,(x,y),dp;" + call, "does not apply, because the coefficients")
        self.check("ring r = 0,(x,y),ds; sat_fglm(ideal(x), y);", "global ordering")

    def test_positive_dimension(self):
        for field in ("0", "2", "(0,t)"):
            ring = f"ring r = {field},(x,y,z),dp; ideal I = x2*(y-z), x3*(y-1);\n"
            self.check(ring + "colon_fglm(I, x);", "not zero-dimensional.*quotient_f4")
            self.check(ring + "sat_fglm(I, x);", "not zero-dimensional.*sat_f4")
        self.check(PLANE + 'sat_fglm(ideal(0), x + 1, "method", "colon");', "not zero-dimensional")

    def test_reducible_minimal_polynomial(self):
        self.check("ring q = (0,a),(x,y),dp; minpoly = a2 - 1; std_f4(ideal(x - a, y));\n" + PLANE, "is reducible")

    def test_elimination_takes_variables(self):
        self.check(PLANE + "eliminate_f4(I, x + y);", "product of variables")

    def test_session_is_unchanged_after_an_error_in_singulars_routines(self):
        output = run("""
            ring r = real,(x(1..8)),lp; int K = 5; degBound = 7; multBound = 3;
            option(redThrough, notWarnSB); intvec before = option(get); int count = size(names(Top));
            ideal I = x(1) - x(2)^300, x(2) - x(3)^300, x(1)^2 - x(4);
            std_f4(I);
            quotient_f4(module(I), x(5));
            nameof(basering);
            string(before == option(get), " ", degBound, " ", multBound, " ", K, " ", size(names(Top)) - count);""")
        self.assertRegex(output, r"\? (OVERFLOW|exponent bound)(.|\n)*\nr\n1 7 3 5 0\n$")

    def test_exponent_overflow(self):
        self.check("ring r = 7,(x(1..8)),lp; std_f4(ideal(x(1) - x(2)^300, x(2) - x(3)^300));",
                   r"exponent overflow.*L\(")
        self.check("ring r = 7,(x,y),lp; std_f4(ideal(x - y^1500000000, x^2 - 1));", "exponent overflow")

    def test_memory_running_out(self):
        for megabytes, threads in ((200, 1), (260, 2)):
            def limit():
                resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
            self.check(sum_of_squares(32003, 9, 4, 3) + f'sat_f4(I, J, "threads", {threads});', "out of memory",
                       preexec_fn=limit)

    def test_any_limit_on_memory(self):
        problems = [(sum_of_squares(32003, 7, 4), "sat_f4(I, J"), (sum_of_squares(0, 5, 2, 3), "sat_f4_with_exp(I, J"),
                    (sum_of_squares(32003, 6, 4), "sat_fglm(I + f, J"),
                    (sum_of_squares(32003, 6, 3), "quotient_f4(I, J"),
                    (sum_of_squares(32003, 6, 3), "intersect_f4(I, J"),
                    (sum_of_squares("(0,a)", 4, 2), "sat_f4(I * gen(2) + (f - a) * gen(1), J"),
                    ("ring r = 32003,(x,y,z),dp; poly f = (x200 - 1) * (y200 - 1) * (z200 - 1);",
                     "sat_f4(f, (x - 1) * (y - 1) * (z - 1)")]
        size = 'int code = system("sh", "grep VmPeak /proc/" + string(system("pid")) + "/status");'
        outcomes = set()
        for problem, call in problems:
            least = int(run(problem + size).split()[-2]) << 10
            for step in range(0, 12, 1 if MULTIPLIER > 1 else 3):
                def limit():
                    resource.setrlimit(resource.RLIMIT_AS, (least + int(1.4**step * (8 << 20)),) * 2)
                output = run(f'{problem} def K = {call}, "threads", {1 + step % 2});' + SURVIVES, preexec_fn=limit)
                self.assertRegex(output, r"^(.*out of memory(.|\n)*)?alive 1\n$", (call, step))
                outcomes.add("out of memory" in output)
        self.assertEqual(outcomes, {False, True})

    def test_limits_of_the_ring(self):
        self.check("ring q = 7,(x,y),wp(2000000000,2000000000); std_f4(x);\n" + PLANE, r"more than 2\^31")

    def test_unknown_kernel(self):
        output = run(PLANE + "sat_f4(I, x);", env={**os.environ, "SATURATION_KERNEL": "abacus"})
        self.assertRegex(output, r"\? .*SATURATION_KERNEL.*portable")

    def test_module_for_another_singular(self):
        path = f"{ROOT / 'singular_lib'}:{BUILD / 'tests/other_version'}"
        output = run('print("alive");', env={**os.environ, "SINGULARPATH": path})
        self.assertRegex(output, r"\? .*built for Singular 1234, but this is")
        self.assertIn("alive", output)
