"""Every procedure with every kind of ring, against Singular's own routines in the ring above."""

import unittest

from crossing import POINTS, PROCEDURES, Field, cases, inputs
from session import Session

FIELDS = [
    *(Field(text) for text in ("0", "2", "3", "32003", "2147483647", "(integer,101)")),
    *(Field(text, ("a",)) for text in ("(4,a)", "(27,a)", "(32003,a);a^2+1")),
    Field("(0,a);3*a^3-a/2+1", ("a",), is_number_field=True),
    Field("(0,a)", ("a",), is_transcendental=True), Field("(0,a,b)", ("a", "b"), is_transcendental=True),
    Field("(2,a)", ("a",), 2, is_transcendental=True), Field("(8209,a)", ("a",), 8209, is_transcendental=True),
    Field("(101,a,b)", ("a", "b"), 101, is_transcendental=True),
    *(Field(f"(integer,{prime})") for prime in (2**31 + 11, 2**64 - 2**32 + 1, 2**127 - 1, 2**255 - 19, 2**521 - 1)),
    Field(f"(integer,{2**1279 - 1})", is_passed_on=True), Field("integer", is_field=False, is_passed_on=True),
]
# Beyond the first, another input of the same case is drawn.
SECONDS_FOR_SINGULAR = 1
SECONDS_FOR_US = 60


def ordering_of(data):
    rest = len(data.variables) - 1
    weights = ",".join(str(data.between(1, 3)) for _ in data.variables)
    blocks = data.source.choice({
        "degree": ["dp", "Dp"], "weighted": [f"wp({weights})", f"Wp({weights})", f"a({weights}),dp"],
        "lexicographic": ["lp"], "blocks": [f"dp(1),dp({rest})", f"Dp({rest}),dp(1)"],
        "matrix": ["M(1,2,0, 0,-1,1, 3,0,-1)" if rest == 2 else "M(1,2, 0,-1)"],
        "local": ["ds", "Ds", "ls", f"ws({weights})"], "mixed": ["dp(1),ds(1)", "ds(1),dp(1)"]}[data.case.ordering])
    return data.source.choice([f"({blocks},C)", f"(c,{blocks})", f"({blocks},c)"])


def module_of(vectors):
    entries = ",".join(entry for row in zip(*vectors) for entry in row)
    return f"module(matrix(ideal({entries}), {len(vectors[0])}, {len(vectors)}))"


def definitions(data):
    case = data.case
    field, _, minimal = case.field.text.partition(";")
    by = f"ideal({', '.join(data.by)})"
    first, other = (f"ideal({', '.join(data.ideal)})", by)
    if case.is_module:
        first, other = module_of(data.vectors), module_of(data.other_vectors)
    objects = f"def I = {first}; ideal J = {by}; def N = {other};"
    flags = {"none": "", "true": "I = std(I);", "false": 'attrib(I, "isSB", 1); attrib(J, "isSB", 1);'}[case.flag]
    return f"""
        ring above = {field},({",".join(data.variables)}),{ordering_of(data)}; {minimal and f"minpoly = {minimal};"}
        ideal relations = std(ideal({", ".join(data.relations) or 0})); poly eliminated = {"*".join(data.eliminated)};
        {objects} {f"qring r = relations; {objects}" if case.is_quotient else "def r = above;"} {flags}"""


def calls(data):
    """The name, the text and the refusal of each call."""
    for name in PROCEDURES + ["quotient by a module"] * data.case.is_module:
        numbers = ",".join(str(data.variables.index(variable) + 1) for variable in data.eliminated)
        second = {"std_f4": [], "intersect_f4": ["N"], "quotient by a module": ["N"],
                  "sat_product_f4": [data.source.choice(["J", "list(J[ncols(J)], J, 1, J[1])"])],
                  "eliminate_f4": [data.source.choice(["*".join(data.eliminated), f"intvec({numbers})",
                                                       f"ideal({','.join(data.eliminated)})"])]}.get(name, ["J"])
        options = [f'"{key}", ' + (f'"{value}"' if key == "method" else str(value))
                   for key, value in data.options(name).items()]
        options += ['"over", "field"'] * (name == "solve_f4")
        procedure = {"radical": "sat_fglm", "quotient by a module": "quotient_f4"}.get(name, name)
        yield name, f"{procedure}({', '.join(['I', *second, *options])})", data.case.refusal(name)


class Stall(Exception):
    """Singular's own routines, which give the expected answer, crash or do not end."""


class Crossed(unittest.TestCase):
    def setUp(self):
        # The std of later versions trusts a run modulo 32003 by default, and can be wrong.
        self.session = Session("Singular", """LIB "crossing.lib"; option(noredefine);
            if (system("version") >= 44100) { option(pure_gb); }""")
        self.addCleanup(self.session.close)

    def by_singular(self, code):
        output = self.session.send(code, SECONDS_FOR_SINGULAR)
        if output is None or "Singular has died" in output or "Singular : signal" in output:
            self.session.close()
            raise Stall
        return output

    def check_call(self, data, name, call, refusal):
        case, may_fail = data.case, False
        if refusal is None:
            self.assertEqual(self.by_singular(f'setring above; list wanted = wantedFor("{name}", {data.rank});'), "")
            if "fglm" in call or name in POINTS:
                kind, _, refusal = self.by_singular(f'errorFor("{name}");').strip().partition(": ")
                may_fail = kind == "may"
        code = f"setring r; string before = state();\nlist found = {call};\nif (state() != before) {{ state(); }}"
        output = self.session.send(code, SECONDS_FOR_US) if case.is_on_engine else self.by_singular(code)
        if refusal and (output or not may_fail):
            return self.assertRegex(output, f"^ *\\? .*({refusal})")
        self.assertEqual(output, "")
        if name in POINTS:
            return self.assertEqual(self.by_singular(f'judgePoints("{name}");'), "")
        self.assertEqual(self.by_singular(f'judge("{name}", {data.rank}, {int(case.is_on_engine and case.is_global)}, '
                                          f'{int(case.ordering == "lexicographic")});'), "")

    def has_run(self, data):
        setup = definitions(data)
        try:
            self.assertEqual(self.by_singular(f"if (defined(r)) {{ kill r; kill above; }}{setup}"), "", setup)
            for name, call, refusal in calls(data):
                try:
                    self.check_call(data, name, call, refusal)
                except AssertionError as failure:
                    with self.subTest():
                        self.fail(f"{failure}{setup}\n{call}")
                    break
        except Stall:
            return False
        return True

    def test_every_procedure_with_every_ring(self):
        for case in cases(FIELDS, 40):
            self.assertTrue(any(map(self.has_run, inputs(case))), f"Singular gives no reference for {case}")
