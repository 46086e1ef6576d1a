"""After saturation_install, commands and libraries give the same objects, with the same attributes."""

import tempfile
import unittest
from pathlib import Path

from harness import run
from problems import problem_named

# Large enough that the kernel takes far longer than its first try.
DENSE = problem_named("residual-5-2@32003").code + """
    ideal K = I[1..3]; ideal L = I[4..5]; ideal C = x1^3 + general(2), x2^3 + general(2), x3^3 + general(2),
      x4^3 + general(2), x5^2 + general(1);
    module M = I * gen(1) + C[1] * gen(2), I * gen(2);
    ideal G = std_f4(K);
    proc state(list all)
    {
      def A = all[1];
      return(string(typeof(A), nrows(module(A)), size(all), attrib(all[1], "isSB"), typeof(attrib(all[1], "isHomog")),
                    option(get), ";", lead(std_f4(A)), ";", delete(all, 1)));
    }"""
CALLS = ["std(I)", "std(M)", "std(G, L)", "groebner(I)", "quotient(I, J)", "quotient(I, J[1])", "intersect(K, L, J)",
         "eliminate(C, x1*x2)", "eliminate(C, intvec(1, 2))", "sat(I, J)"]
EXAMPLES = {"primdec.lib": ["primdecGTZ", "primdecSY", "minAssGTZ", "radical", "equidimMax", "absPrimdecGTZ"],
            "elim.lib": ["sat", "elim", "blowup0"], "normal.lib": ["normal"], "homolog.lib": ["Ext", "depth"],
            "sing.lib": ["milnor", "tjurina", "slocus"], "standard.lib": ["groebner", "stdfglm", "stdhilb"]}


class Takeover(unittest.TestCase):
    def test_each_command_keeps_its_contract(self):
        for call in CALLS:
            output = run(f"""LIB "elim.lib"; {DENSE} list found = {call}; string before = state(found);
                saturation_install(); option(prot); list after = {call}; option(noprot);
                print("same " + string(state(after) == before));""")
            self.assertIn("same 1", output, call)
            self.assertIn(f"// {call.partition('(')[0]}: taken over", output, call)

    def test_the_kernel_trusts_no_unlucky_prime_or_value(self):
        for field, number in (("0", "32004"), ("(0,a)", "a"), ("(7,a)", "a")):
            output = run(f"""ring r = {field},(x,y),lp; saturation_install(); intvec before = option(get);
                print(string(size(std(ideal(x2 + {number}*xy, xy2 + x2y))), before == option(get)));""")
            self.assertEqual(output, "21\n", field)

    def test_a_library_that_comes_later_and_the_way_back(self):
        output = run(f"""saturation_install(); saturation_install(); LIB "elim.lib"; {DENSE} option(prot);
            list first = sat(I, J); list again = sat(I, J); saturation_uninstall(); saturation_uninstall();
            print("uninstalled"); again = sat(K, J); option(noprot);
            print(string(vdim(first[1]) == vdim(sat_f4(I, J)), reservedName("std"), reservedName("kernel_std")));""")
        installed, _, rest = output.partition("uninstalled")
        self.assertIn("// sat: taken over", installed)
        self.assertNotIn("taken over", rest)
        self.assertTrue(rest.endswith("\n110\n"), rest[-200:])

    def test_stdfglm_and_bounds(self):
        output = run(f"""{DENSE} ring s = 32003,(x1,x2,x3,x4,x5),lp; ideal C = imap(r, C);
            string wanted = string(simplify(stdfglm(C), 1)); setring r; degBound = 7; string bounded = string(std(I));
            saturation_install(); option(prot); int same = bounded == string(std(I)); degBound = 0; print("bounded");
            setring s; same = same && wanted == string(stdfglm(C)); print("same " + string(same));""")
        self.assertRegex(output, "(?s)bounded.*// stdfglm: taken over.*same 1")
        self.assertNotIn("taken over", output.partition("bounded")[0])

    def test_weights_and_mistakes_reach_the_kernel(self):
        output = run("""ring r = 0,(x,y),dp; module M = [x, 1]; attrib(M, "isHomog", intvec(3, 4)); list L = M;
            saturation_install(); string(attrib(std(M), "isHomog"), ";", attrib(groebner(L[1]), "isHomog"));
            std(L[2]);
            quotient(M, nothing);
            intersect(M);
            print("alive");""")
        self.assertRegex(output, "(?s)^3,4;3,4\n.*wrong range.*`nothing` is (not |un)defined.*alive")

    def test_a_copy_of_the_session_answers_where_the_kernel_is_faster(self):
        # To the kernel p is a unit. The engine needs a basis in the parameters too, which is far harder.
        for call in ("std(I)", "groebner(I)", "std(M)", "sat_with_exponent(I, ideal(1))"):
            output = run(f"""LIB "elim.lib"; ring r = (32003,a,b,c,d,e,f,g,h),(x,y,z),dp;
                poly p = (a + b + c + d + e + f + g + h + 1)^2;
                ideal I = p*x2 + y, p*y2 + (p + a)*z, x*z + p*y + 1; module M = I * gen(2);
                if (defined(sat_with_exp)) {{ def sat_with_exponent = sat_with_exp; }}
                else {{ def sat_with_exponent = sat; }}
                list wanted = {call}; saturation_install(); option(prot); list found = {call}; option(noprot);
                print("same " + string(size(found) == size(wanted), attrib(found[1], "isSB"),
                                       size(reduce(lead(wanted[1]), lead(found[1]))),
                                       size(reduce(lead(found[1]), lead(wanted[1])))));""")
            self.assertIn("same 1100", output, call)
            if "sat" not in call:
                self.assertIn("the kernel was faster", output, call)

    def test_the_kernel_wins_over_each_kind_of_field(self):
        for field, number in (("256,a", "a"), ("integer,2305843009213693951", "3"), ("101,a", "a")):
            output = run(f"""ring r = ({field}),(u,v,x),wp(300,1,1); {"minpoly = a2 + 2;" * (field == "101,a")}
                number c = {number}; poly f; for (int k = 0; k < 600; k++) {{ f = f + c^random(0, 250) * x^k; }}
                ideal I = v * (x^601 - x), u - v * f; ideal wanted = std(I); saturation_install(); ideal found = std(I);
                print(string(size(reduce(found, wanted)), size(reduce(wanted, found))));""")
            self.assertEqual(output, "00\n", field)

    def test_a_name_in_use_changes_nothing(self):
        output = run('int kernel_eliminate; saturation_install();\nprint(reservedName("std"));')
        self.assertRegex(output, "(?s)nothing is changed, because the name kernel_eliminate is in use.*\n1\n$")

    def test_examples_of_the_libraries(self):
        script = "".join(f'LIB "{library}"; example {name};' for library, names in EXAMPLES.items() for name in names)
        self.assertNotIn("   ? ", run("saturation_install();" + script))

    def test_the_line_in_singularrc(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, ".singularrc").write_text('LIB "saturation.lib"; saturation_install();\n')
            self.assertEqual(run('print(reservedName("kernel_std"));', cwd=folder, has_startup_file=True)[-2:], "1\n")

    def test_time_limits(self):
        for ring, call in (("32003", "std_f4(I, "), ("0", "solve_f4(I, "), ("integer", "std_f4(I, "),
                           ("32003", "intersect_f4(J, J, I, ")):
            code = problem_named("katsura-20@0").code.replace("r = 0", f"r = {ring}")
            output = run(f'{code} {call} "Seconds", "0.2");\nprint(std(x1));')
            self.assertRegex(output, "(?s)\\? \\w+: time limit.*\nx1\n$")

    def test_any_number_of_intersections(self):
        for field in ("0", "integer"):
            self.assertEqual(run(f"""ring r = {field},(x,y,z),dp; list options = "threads", 1;
                string(intersect_f4(x, y, ideal(z), "seconds", 60), intersect_f4(x), intersect_f4(x, y, options));
                attrib(intersect_f4(x, y, z), "isSB");""").split(), ["xyzxxy", "1"])
