"""A folder of the core includes only those before it, and only one knows what a coefficient is."""

import re
import unittest

from harness import ROOT

LAYERS = ["include", "call", "monomials", "steps", "numeric/integers", "numeric/field", "numeric/linear",
          "numeric/actions", "numeric/models", "numeric/replay", "numeric/lifting", "engine", "groebner",
          "ideals/proofs", "ideals/colon", "ideals/saturate", "ideals/residual", "exact", "solutions", "strategy",
          "storage", "rationals", "api"]
# The types of coefficients, and the members that hand them out.
COEFFICIENTS = re.compile(r"\b(Element|Accumulator|Field|Field31|Bundle)\b|[.>](field|dense|sparse)\b[.[]|->row\(")
PANELS = re.compile(r"\b(Panel|MatrixRow|MatrixBuilder|MacaulayMatrix)\b")


def layer_of(path):
    is_public = path.startswith(("saturation/", "include/")) or "/" not in path
    return LAYERS.index("include" if is_public else path.rpartition("/")[0])


def violations(path, text):
    code = re.sub(r'//.*|(?<!#include )"[^"\n]*"', "", text)
    found = [f"{path} includes {name}" for name in re.findall(r'#include "(.*)"', code)
             if layer_of(name) > layer_of(path)]
    if not path.startswith("numeric/"):
        found += [f"{path} names {match[0]}" for match in COEFFICIENTS.finditer(code)]
    if path.startswith(("ideals/", "exact/", "strategy/", "api/")):
        found += [f"{path} names {match[0]}" for match in PANELS.finditer(code)]
    return found


class Layers(unittest.TestCase):
    def test_the_core(self):
        files = sorted((ROOT / "core").rglob("*.[ch]pp"))
        self.assertGreater(len(files), 100)
        self.assertEqual([line for file in files
                          for line in violations(str(file.relative_to(ROOT / "core")), file.read_text())], [])

    def test_the_plugin(self):
        for file in (ROOT / "plugin").iterdir():
            self.assertIsNone(COEFFICIENTS.search(re.sub("//.*", "", file.read_text())), file)

    def test_each_rule_can_fail(self):
        for path, text in (("engine/a.cpp", '#include "groebner/f4.hpp"'), ("engine/a.cpp", "Element one;"),
                           ("groebner/a.cpp", "engine.field.add(a, b);"), ("ideals/colon/a.cpp", "Panel panel;")):
            self.assertEqual(len(violations(path, text)), 1, text)
        self.assertEqual(violations("numeric/linear/a.cpp", '#include "steps/step.hpp"\nElement one;'), [])
