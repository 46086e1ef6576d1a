#include "exact/exact_polynomial.hpp"

namespace saturation {
namespace {

Element modulo(const Field& field, const mpz_class& value) {
  return field.reduce(static_cast<Accumulator>(mpz_fdiv_ui(value.get_mpz_t(), field.prime())));
}

}  // namespace

void make_primitive(std::vector<mpz_class>& integers) {
  if (integers.empty()) return;
  mpz_class common = abs(integers.front());
  for (auto value = integers.rbegin(); value != integers.rend() && common != 1; ++value)
    common = gcd(common, *value);
  if (integers.front() < 0) common = -common;
  if (common == 1) return;
  for (mpz_class& value : integers) mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), common.get_mpz_t());
}

void normalise(std::uint32_t characteristic, ExactPolynomial& polynomial) {
  if (characteristic == 0) return make_primitive(polynomial.integers);
  const Field field(characteristic);
  const Element scale = field.inverse(polynomial.residues.front());
  for (Element& residue : polynomial.residues) residue = field.multiply(residue, scale);
}

ExactPolynomial sorted(const Ring& ring, ExactPolynomial polynomial) {
  const std::vector<Index> order = ring.descending(polynomial.support);
  if (std::ranges::is_sorted(order)) return polynomial;
  ExactPolynomial result{select(polynomial.support, order), {}, {}};
  for (const Index index : order) {
    if (polynomial.integers.empty()) {
      result.residues.push_back(polynomial.residues[index]);
    } else {
      result.integers.push_back(std::move(polynomial.integers[index]));
    }
  }
  return result;
}

ExactPolynomials repacked(const Ring& source, const Ring& target, ExactPolynomials polynomials) {
  for (ExactPolynomial& polynomial : polynomials) {
    const MonomialList support = std::exchange(polynomial.support, target.list(polynomial.size()));
    for (std::size_t i = 0; i < support.size(); ++i) target.repack(source, support[i], polynomial.support[i]);
    polynomial = sorted(target, std::move(polynomial));
  }
  return polynomials;
}

MonomialList leads_of(const Ring& ring, const ExactPolynomials& polynomials) {
  MonomialList leads = ring.list();
  for (const ExactPolynomial& polynomial : polynomials) leads.push_back(polynomial.support[0]);
  return leads;
}

Rows load(Engine& engine, const ExactPolynomials& polynomials) {
  Rows rows;
  for (const ExactPolynomial& polynomial : polynomials) {
    std::vector<Element> values = polynomial.residues;
    for (const mpz_class& value : polynomial.integers) values.push_back(modulo(engine.field, value));
    rows.push_back(engine.input(polynomial.support, values));
  }
  return rows;
}

ExactPolynomial from_row(const Ring& ring, const Row& row) {
  ExactPolynomial polynomial{ring.list(), {}, {}};
  row.for_each_term([&](const Word* monomial, Element value) {
    polynomial.support.push_back(monomial);
    polynomial.residues.push_back(value);
  });
  return polynomial;
}

std::optional<ExactPolynomials> monic_images(const Field& field, const ExactPolynomials& polynomials) {
  ExactPolynomials images;
  for (const ExactPolynomial& polynomial : polynomials) {
    const Element lead = modulo(field, polynomial.integers.front());
    if (lead == 0) return std::nullopt;
    const Element scale = field.inverse(lead);
    ExactPolynomial& image =
        images.emplace_back(ExactPolynomial{MonomialList(polynomial.support.words()), {}, {}});
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      const Element value = field.multiply(modulo(field, polynomial.integers[i]), scale);
      if (value == 0) continue;
      image.support.push_back(polynomial.support[i]);
      image.residues.push_back(value);
    }
  }
  return images;
}

bool reduces_to(const Field& field, const Ring& ring, const ExactPolynomials& polynomials, const Rows& rows) {
  const std::optional<ExactPolynomials> images = monic_images(field, polynomials);
  return images &&
         std::ranges::equal(*images, rows, {}, {}, [&](const Row& row) { return from_row(ring, row); });
}

}  // namespace saturation
