"""Dense saturations from applications. Each family gives its variables' number, and Singular code for I and J."""

from __future__ import annotations

from itertools import combinations
from typing import Callable

TOOLS = """
proc scalar() { if (char(basering)) { return(random(1, 2^29)); } return(random(1, 99) * (1 - 2 * random(0, 1))); }
proc among(ideal span, int top)
{
  ideal terms = maxideal(1), 1; terms = terms^top; poly sum; int m, t;
  for (m = 1; m <= ncols(span); m++)
  { for (t = 1; t <= ncols(terms); t++) { sum = sum + scalar() * terms[t] * span[m]; } }
  return(sum);
}
proc general(int top) { return(among(ideal(1), top)); }
proc pencil(int height, int width)
{
  matrix result[height][width];
  for (int m = 0; m < height * width; m++) { result[m div width + 1, m mod width + 1] = general(1); }
  return(result);
}
proc minorOf(matrix whole, intvec a, intvec b) { matrix part[size(a)][size(b)] = whole[a, b]; return(det(part)); }
proc cleared(ideal tops, ideal bottoms)
{
  poly top = 0; poly bottom = 1;
  for (int m = 1; m <= ncols(bottoms); m++) { top = top * bottoms[m] + tops[m] * bottom; bottom = bottom * bottoms[m]; }
  return(top);
}
"""
Family = tuple[int, str]


def each(count: int, text: Callable[[int], str], joint: str = ",") -> str:
    return joint.join(text(i) for i in range(1, count + 1))


def fraction_sum(count: int, top: Callable[[int], str], bottom: Callable[[int], str]) -> str:
    return f"cleared(ideal({each(count, top)}), ideal({each(count, bottom)}))"


def distance(size: int, n: int) -> Family:
    """The critical points of the distance to a symmetroid, off its singular locus."""
    return n, f"""matrix half = pencil({size}, {size}); poly surface = det(half + transpose(half));
        ideal J = jacob(surface); matrix normals[2][{n}] = J, {each(n, lambda i: f"x{i} + scalar()")};
        ideal I = surface, minor(normals, 2);"""


def likelihood(states: int, n: int) -> Family:
    """The likelihood equations of a linear model."""
    def score(i: int) -> str:
        return fraction_sum(states, lambda s: f"counts[{s}] * diff(model[{s}], x{i})", lambda s: f"model[{s}]")
    return n, f"""ideal model = pencil(1, {states}); ideal counts = {each(states, lambda _: "scalar()")};
        ideal I = {each(n, score)}; ideal J = {each(states, lambda s: f"model[{s}]", "*")};"""


def rank(size: int, kept: int, n: int) -> Family:
    """The matrices of a rank, by the minors around one that does not vanish."""
    borders = ",".join(f"minorOf(A, intvec(1..{kept}, {row}), intvec(1..{kept}, {column}))"
                       for row in range(kept + 1, size + 1) for column in range(kept + 1, size + 1))
    return n, f"matrix A = pencil({size}, {size}); ideal I = {borders}; ideal J = minorOf(A, 1..{kept}, 1..{kept});"


def residual(n: int, quadrics: int) -> Family:
    """The residual intersection of quartics through a complete intersection."""
    return n, f'ideal J = {each(quadrics, lambda _: "general(2)")}; ideal I = {each(n, lambda _: "among(J, 2)")};'


def link(n: int, size: int) -> Family:
    """The same through a determinantal variety."""
    return n, f'ideal J = minor(pencil({size}, {size + 1}), {size}); ideal I = {each(n, lambda _: "among(J, 1)")};'


def views(cameras: int) -> Family:
    """The critical points of the reprojection error."""
    def slope(i: int) -> str:
        return fraction_sum(
            cameras, lambda c: f"diff(error[{c}], x{i}) * P[{c},3] - 2 * error[{c}] * diff(P[{c},3], x{i})",
            lambda c: f"P[{c},3]^3")
    return 3, f"""matrix P = pencil({cameras}, 3); ideal error = {each(cameras, lambda c: f"P[{c},1]^2 + P[{c},2]^2")};
        ideal I = {each(3, slope)}; ideal J = {each(cameras, lambda c: f"P[{c},3]", "*")};"""


def fractions(n: int, terms: int) -> Family:
    """Sums of fractions that share some of their denominators."""
    def equation(i: int) -> str:
        return fraction_sum(terms, lambda _: "general(2)", lambda t: f"poles[{(i + t) % (terms + 2) + 1}]")
    return n, f"""ideal poles = pencil(1, {terms + 2}); ideal I = {each(n, equation)};
        ideal J = {each(terms + 2, lambda t: f"poles[{t}]", "*")};"""


def differences(n: int) -> str:
    return "*".join(f"(x{i} - x{j})" for i, j in combinations(range(1, n + 1), 2))


def distinct(n: int, degree: int) -> Family:
    """Distinct roots of a polynomial whose coefficients depend on their first two power sums."""
    def coefficient(k: int) -> str:
        return "+".join(f"scalar() * ({each(n, lambda i: f'x{i}^{power}', '+')})" for power in range(min(k, 3)))
    roots = each(n, lambda i: each(degree + 1, lambda k: f"c[{k}] * x{i}^{degree + 1 - k}", "+"))
    return n, f"ideal c = {each(degree + 1, coefficient)}; ideal I = {roots}; ideal J = {differences(n)};"


def generic(n: int, degree: int) -> Family:
    """Nothing is removed."""
    return n, f'ideal I = {each(n, lambda _: f"general({degree})")}; ideal J = general({degree});'


def charges(n: int, degree: int) -> Family:
    """Equilibria of charges on a line, with logarithmic repulsion in a field of this degree."""
    def force(i: int) -> str:
        return fraction_sum(n, lambda j: f"charge[{j}]" if j != i else f"general({degree})",
                            lambda j: f"x{i} - x{j}" if j != i else "1")
    return n, f'ideal charge = {each(n, lambda _: "scalar()")}; ideal I = {each(n, force)}; ideal J = {differences(n)};'


def two_points(n: int) -> str:
    """Maps to either half of the variables, and J, which says that the two halves are equal."""
    return f"""map here = r, {each(n, lambda i: f"x{i}")}; map there = r, {each(n, lambda i: f"x{n + i}")};
        ideal J = {each(n, lambda i: f"x{i} - x{n + i}")};"""


def bottleneck(n: int, degree: int) -> Family:
    """Pairs of points of a hypersurface with a common normal line."""
    def normal(name: str, shift: int) -> str:
        return f"matrix normal_{name}[2][{n}] = J, {each(n, lambda i: f'diff({name}, x{i + shift})')};"
    return 2 * n, f"""{two_points(n)} poly shape = general({degree}); poly f = here(shape); poly g = there(shape);
        {normal("f", 0)} {normal("g", n)} ideal I = f, g, minor(normal_f, 2), minor(normal_g, 2);"""


def double(n: int, degree: int) -> Family:
    """The double points of a map to a space of twice the dimension."""
    return 2 * n, f"""{two_points(n)} ideal F = {each(2 * n, lambda _: f"general({degree})")};
        ideal I = here(F); ideal G = there(F); I = matrix(I) - matrix(G);"""


FAMILIES: list[Callable[..., Family]] = [distance, likelihood, rank, residual, link, views, fractions, distinct,
                                         generic, charges, bottleneck, double]
