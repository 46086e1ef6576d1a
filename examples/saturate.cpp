// Prints <x^2 y, x y^3> : x^infinity over the field with 32003 elements.
#include <iostream>
#include <saturation/saturation.hpp>

int main() {
  const saturation::PolynomialRing ring{32003, 2, saturation::Ordering::degree_reverse_lexicographic(2)};
  const saturation::Ideal ideal{{{{2, 1}, {1}, {}}, {{1, 3}, {1}, {}}}};
  const saturation::Ideal by{{{{1, 0}, {1}, {}}}};
  for (const saturation::Polynomial& element : saturation::sat_f4(ring, ideal, by)) {
    std::cout << element.residues[0] << " x^" << element.exponents[0] << " y^" << element.exponents[1]
              << '\n';
  }
}
