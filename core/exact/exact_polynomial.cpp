#include "exact/exact_polynomial.hpp"
#include <flint/ulong_extras.h>

namespace saturation::core {
namespace {

Residue modulo(std::uint32_t prime, const mpz_class& value) {
  return static_cast<Residue>(mpz_fdiv_ui(value.get_mpz_t(), prime));
}

/// It allocates nothing, so any thread may call it.
bool is_image(std::uint32_t prime, const Ring& ring, const ExactPolynomial& polynomial,
              const Polynomial& element) {
  const Residue lead = modulo(prime, polynomial.integers.front());
  if (lead == 0 || !element.has_lead() || !ring.equal(polynomial.support[0], element.lead())) return false;
  const MonomialList& support = element.block->support;
  std::size_t place = element.start();
  const auto has_next_term = [&] {
    while (place < support.size() && !element.has_term(place)) ++place;
    return place < support.size();
  };
  for (std::size_t i = 1; i < polynomial.size(); ++i) {
    const Residue value = modulo(prime, polynomial.integers[i]);
    if (value == 0) continue;
    if (!has_next_term() || !ring.equal(polynomial.support[i], support[place]) ||
        (lead * element.residue(place++) - value) % prime != 0)
      return false;
  }
  return !has_next_term();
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

void normalise(const Characteristic& characteristic, ExactPolynomial& polynomial) {
  if (characteristic.is_zero()) return make_primitive(polynomial.integers);
  if (characteristic.is_large()) {
    mpz_class scale;
    mpz_invert(scale.get_mpz_t(), polynomial.integers.front().get_mpz_t(), characteristic.large.get_mpz_t());
    for (mpz_class& value : polynomial.integers) value = value * scale % characteristic.large;
    return;
  }
  const auto scale = static_cast<Residue>(
      n_invmod(least_residue(polynomial.residues.front(), characteristic.word), characteristic.word));
  for (Residue& residue : polynomial.residues) residue = centred(residue * scale, characteristic.word);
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

Polynomials load_large(Engine& engine, const ExactPolynomials& polynomials) {
  Polynomials elements;
  const std::size_t limbs = engine.arithmetic->limbs();
  for (const ExactPolynomial& polynomial : polynomials) {
    std::vector<Residue> values(polynomial.size() * limbs);
    for (std::size_t i = 0; i < polynomial.size(); ++i)
      mpz_export(&values[i * limbs], nullptr, -1, sizeof(Residue), 0, 0, polynomial.integers[i].get_mpz_t());
    elements.push_back(engine.input(polynomial.support, values));
  }
  return elements;
}

ExactPolynomial large_form(const Ring& ring, const Polynomial& element) {
  ExactPolynomial polynomial{ring.list(), {}, {1}};
  polynomial.support.push_back(element.lead());
  for (std::size_t j = element.start(); j < element.block->support.size(); ++j) {
    if (!element.has_term(j)) continue;
    polynomial.support.push_back(element.block->support[j]);
    const std::span<const std::byte> bytes = element.limbs(j);
    mpz_import(polynomial.integers.emplace_back().get_mpz_t(), bytes.size() / sizeof(mp_limb_t), -1,
               sizeof(mp_limb_t), 0, 0, bytes.data());
  }
  return polynomial;
}

Polynomials load(Engine& engine, const ExactPolynomials& polynomials) {
  Polynomials elements;
  for (const ExactPolynomial& polynomial : polynomials) {
    std::vector<Residue> values = polynomial.residues;
    for (const mpz_class& value : polynomial.integers) values.push_back(modulo(engine.prime(), value));
    elements.push_back(engine.input(polynomial.support, values));
  }
  return elements;
}

ExactPolynomial exact_form(const Ring& ring, const Polynomial& element) {
  ExactPolynomial polynomial{ring.list(), {}, {}};
  if (element.has_lead()) {
    polynomial.support.push_back(element.lead());
    polynomial.residues.push_back(1);
  }
  for (std::size_t j = element.start(); j < element.block->support.size(); ++j) {
    if (!element.has_term(j)) continue;
    polynomial.support.push_back(element.block->support[j]);
    polynomial.residues.push_back(element.residue(j));
  }
  return polynomial;
}

std::optional<ExactPolynomials> monic_images(std::uint32_t prime, const ExactPolynomials& polynomials) {
  ExactPolynomials images;
  for (const ExactPolynomial& polynomial : polynomials) {
    if (modulo(prime, polynomial.integers.front()) == 0) return std::nullopt;
    ExactPolynomial& image =
        images.emplace_back(ExactPolynomial{MonomialList(polynomial.support.words()), {}, {}});
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      const Residue value = modulo(prime, polynomial.integers[i]);
      if (value == 0) continue;
      image.support.push_back(polynomial.support[i]);
      image.residues.push_back(value);
    }
    normalise(prime, image);
  }
  return images;
}

bool reduces_to(Context& context, std::uint32_t prime, const Ring& ring, const ExactPolynomials& polynomials,
                const Polynomials& elements) {
  if (polynomials.size() != elements.size()) return false;
  std::size_t terms = 1;
  for (const ExactPolynomial& polynomial : polynomials) terms += polynomial.size();
  std::atomic<bool> agrees = true;
  context.parallel_ranges(elements.size(), elements.size() * light_grain / terms,
                          [&](std::size_t begin, std::size_t end) {
                            for (std::size_t i = begin; i < end && agrees; ++i) {
                              context.check_interrupt();
                              if (!is_image(prime, ring, polynomials[i], elements[i])) agrees = false;
                            }
                          });
  return agrees;
}

}  // namespace saturation::core
