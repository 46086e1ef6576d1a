"""What solve_f4 and rur_f4 refuse, and that their lifting resumes."""

import tempfile
import unittest

from harness import run
from problems import problem_named


class Solutions(unittest.TestCase):
    def test_refusals(self):
        for ring, call, message in (
                ("0,(x,y,z),dp", "solve_f4(ideal(x*y, x*z))", "infinitely many solutions, of dimension 2; saturate"),
                ("7,(x,y,z),lp", "rur_f4(ideal(x*y, x*z), x)", "of dimension 1"),
                ("0,(x,y),dp", "solve_f4(0)", "of dimension 2"),
                ("2,(x,y),dp", "rur_f4(ideal(x2-x, y2-y))", "too small"),
                ("7,x,dp", 'solve_f4(x, "over", "real")', "no real or complex"),
                ("(0,a),x,dp", "solve_f4(x-a)", "not over number fields or with parameters"),
                ("0,x,ds", "solve_f4(x)", "global ordering"),
                ("integer,x,dp", "rur_f4(x)", "use the rationals or a finite field"),
                ("0,x,dp", "solve_f4(module([x]))", "give an ideal"),
                ("0,x,dp", 'solve_f4(x, "over", "all")', '"positive"'),
                ("0,x,dp", 'solve_f4(x, "bits", 0)', "from 1 to"),
                ("0,x,dp", 'rur_f4(x, "bits", 9)', "unknown option")):
            self.assertIn(message, run(f"ring r = {ring}; {call};"))

    def test_no_points(self):
        self.assertEqual(run("ring r = 0,x,dp; size(solve_f4(1)); size(rur_f4(x, x)); ring s = 5,x,dp; "
                             "size(solve_f4(x, 0)); size(rur_f4(1));").split(), ["0"] * 4)

    def test_a_checkpoint_with_a_separating_form(self):
        with tempfile.TemporaryDirectory() as folder:
            code = problem_named("real:noon-3").code + f'option(prot); string(rur_f4(I, "checkpoint", "{folder}"));'
            first, second = run(code), run(code)
        self.assertIn("resumed with", second)
        self.assertEqual(first.splitlines()[-1], second.splitlines()[-1])
