#include "api/encoding.hpp"

#include <numeric>

#include "api/conversion.hpp"
#include "exact/factors.hpp"

namespace saturation::core {
namespace {

[[noreturn]] void refuse(const char* message) {
  throw Error(Error::Kind::invalid_input, message);
}

/// Returns its degree.
Index check_minimal_polynomial(const general::Space& space, const saturation::Polynomial& polynomial) {
  if (space.parameters != 1)
    refuse("a minimal polynomial needs exactly one parameter; leave it out, or use one");
  const std::uint32_t characteristic = space.ring.characteristic;
  const Ideal ideal{{polynomial}};
  check_input({characteristic, 1, Ordering::lexicographic(1)}, {&ideal});
  const Options options;
  Context context(options);
  const Ring ring(32, Weights{1});
  std::vector<Factor> factors;
  for (const ExactPolynomial& exact : packed(context, ring, characteristic, ideal))
    factors = factorise(ring, characteristic, exact, true);
  if (factors.size() != 1 || factors.front().multiplicity != 1)
    refuse("the minimal polynomial is reducible, so the coefficients are no field; use one of its factors");
  return ring.exponent(factors.front().base.support[0], 0);
}

/// A multiple of the polynomial by a number, with powers of the algebraic parameter below its degree. The
/// methods take a coefficient that is written down for one that is not zero.
saturation::Polynomial reduced(const general::Space& space, const saturation::Polynomial& minimal,
                               std::uint32_t degree, saturation::Polynomial polynomial) {
  const std::size_t place = space.ring.variables;
  const std::size_t width = space.term_width();
  bool is_reduced = true;
  for (std::size_t i = place; i < polynomial.exponents.size(); i += width)
    is_reduced = is_reduced && polynomial.exponents[i] < degree;
  if (is_reduced) return polynomial;
  using Terms = std::map<std::vector<std::uint32_t>, mpz_class>;
  std::map<std::uint32_t, Terms, std::greater<>> by_power;
  for (std::size_t i = 0; i < count_terms(polynomial); ++i) {
    std::vector<std::uint32_t> term(&polynomial.exponents[i * width],
                                    &polynomial.exponents[i * width] + width);
    Terms& terms = by_power[std::exchange(term[place], 0)];
    terms[term] += coefficient_of(polynomial, i);
  }
  const auto small = [&](const mpz_class& value) {
    return space.ring.characteristic == 0 ? value : mpz_class(value % space.ring.characteristic);
  };
  mpz_class lead = 0;
  for (std::size_t i = 0; i < count_terms(minimal); ++i)
    lead += minimal.exponents[i] == degree ? coefficient_of(minimal, i) : 0;
  while (!by_power.empty() && by_power.begin()->first >= degree) {
    const auto top = by_power.extract(by_power.begin());
    for (auto& [power, terms] : by_power) {
      for (auto& [term, value] : terms) value = small(value * lead);
    }
    for (std::size_t i = 0; i < count_terms(minimal); ++i) {
      if (minimal.exponents[i] >= degree) continue;
      for (const auto& [term, value] : top.mapped())
        by_power[top.key() - degree + minimal.exponents[i]][term] -= value * coefficient_of(minimal, i);
    }
  }
  polynomial = {};
  for (const auto& [power, terms] : by_power) {
    for (const auto& [term, value] : terms) {
      polynomial.exponents.insert(polynomial.exponents.end(), term.begin(), term.end());
      polynomial.exponents[polynomial.exponents.size() - width + place] = power;
      append_coefficient(space.ring, polynomial, small(value));
    }
  }
  return polynomial;
}

}  // namespace

Encoding::Encoding(const general::Space& space, std::initializer_list<const Ideal*> ideals)
    : space_(space), width_(space.term_width()), first_(space.rank > 1 ? 2 : 0) {
  constexpr std::size_t most_parameters = 1U << 16;
  if (space.parameters > most_parameters || space.rank > INT32_MAX)
    refuse("there are too many parameters or components; use up to 65536 and below 2^31");
  if (space.parameters > 0 && space.ring.large_prime != 0)
    refuse("a field with parameters needs a characteristic below 2^31; make them variables");
  check_input(space.ring, {});
  check_input({space.ring.characteristic, width_, Ordering::lexicographic(width_)}, ideals);
  const Index degree =
      space.minimal_polynomial ? check_minimal_polynomial(space, *space.minimal_polynomial) : 0;
  std::vector<bool> occurs(width_);
  for (const Ideal* const ideal : ideals) {
    for (const saturation::Polynomial& polynomial : ideal->generators) {
      for (std::size_t i = 0; i < polynomial.exponents.size(); ++i) {
        if (polynomial.exponents[i] != 0) occurs[i % width_] = true;
      }
    }
  }
  for (std::size_t place = 0; place < space.ring.variables + space.parameters; ++place) {
    if (place < space.ring.variables || occurs[place]) kept_.push_back(place);
  }
  structure = {std::max<Index>(space.rank, 1), static_cast<Index>(kept_.size() - space.ring.variables), 0};
  if (structure.parameters > 0) structure.algebraic_degree = degree;
  ring = {space.ring.characteristic, first_ + kept_.size(), ordering(), space.ring.large_prime};
}

Ordering Encoding::ordering() const {
  const PolynomialRing& given = space_.ring;
  Ordering result = in_blocks({}, first_, given.ordering);
  std::vector<Ordering::Form>& forms = result.forms;
  const std::size_t before = std::min(space_.forms_before_component, forms.size());
  std::optional<Weights> weights = degree_weights(given.ordering, given.variables);
  if (first_ > 0) {
    // The two exponents of a unit have a constant sum. Counting it in the degree changes no comparison, and
    // lets the ordering be recognised as graded.
    if (weights && before > 0) {
      const bool is_reverse_lexicographic =
          given.ordering == Ordering::weighted_reverse_lexicographic(*weights);
      weights->insert(weights->begin(), {1, 1});
      if (is_reverse_lexicographic && before == forms.size() && !space_.is_first_component_largest &&
          structure.parameters == 0)
        return Ordering::weighted_reverse_lexicographic(*weights);
      forms.front() = form_of(*weights);
    }
    const Index rising = space_.is_first_component_largest ? 1 : 0;
    forms.insert(forms.begin() + static_cast<std::ptrdiff_t>(before), Ordering::Form{{rising, 1}});
    forms.push_back({{1 - rising, 1}});
  }
  if (structure.parameters == 0) return result;
  return in_blocks(result, first_ + given.variables,
                   Ordering::degree_reverse_lexicographic(structure.parameters));
}

bool Encoding::has_vectors(const Ideal& ideal) const {
  return space_.rank > 0 &&
         std::ranges::any_of(ideal.generators, [&](const saturation::Polynomial& polynomial) {
           return !polynomial.exponents.empty() && polynomial.exponents.back() != 0;
         });
}

Ideal Encoding::encoded(const Ideal& ideal, bool are_vectors) const {
  Ideal result{{}, ideal.is_groebner_basis && structure.parameters == 0};
  const auto start_term = [&](std::vector<std::uint32_t>& exponents, std::uint32_t component) {
    if (first_ > 0)
      exponents.insert(exponents.end(),
                       {are_vectors ? component - 1 : 0, are_vectors ? structure.rank - component : 0});
  };
  for (saturation::Polynomial polynomial : ideal.generators) {
    if (structure.algebraic_degree > 0 && space_.minimal_polynomial)
      polynomial =
          reduced(space_, *space_.minimal_polynomial, structure.algebraic_degree, std::move(polynomial));
    saturation::Polynomial& image = result.generators.emplace_back(
        saturation::Polynomial{{}, std::move(polynomial.residues), std::move(polynomial.integers)});
    for (std::size_t i = 0; i < polynomial.exponents.size(); i += width_) {
      const std::uint32_t component = polynomial.exponents[i + width_ - 1];
      if (space_.rank > 0 && (are_vectors ? component == 0 || component > space_.rank : component != 0))
        refuse(
            "a term has a wrong component; give a vector's terms one from 1 to the rank, and a scalar's 0");
      start_term(image.exponents, component);
      for (const std::size_t place : kept_) image.exponents.push_back(polynomial.exponents[i + place]);
    }
  }
  if (!are_vectors || structure.algebraic_degree == 0 || !space_.minimal_polynomial) return result;
  for (Index component = 1; component <= structure.rank; ++component) {
    saturation::Polynomial& image = result.generators.emplace_back(*space_.minimal_polynomial);
    for (const std::uint32_t exponent : std::exchange(image.exponents, {})) {
      start_term(image.exponents, component);
      image.exponents.resize(image.exponents.size() + space_.ring.variables);
      image.exponents.push_back(exponent);
    }
  }
  return result;
}

GroebnerBasis Encoding::decoded(GroebnerBasis basis, bool are_vectors) const {
  if (structure.algebraic_degree > 0)
    std::erase_if(basis, [&](const saturation::Polynomial& element) {
      return element.exponents[ring.variables - 1] != 0;
    });
  for (saturation::Polynomial& element : basis) {
    const std::size_t terms = element.exponents.size() / ring.variables;
    const std::vector<std::uint32_t> source =
        std::exchange(element.exponents, std::vector<std::uint32_t>(terms * width_));
    for (std::size_t i = 0; i < terms; ++i) {
      const std::uint32_t* const from = &source[i * ring.variables];
      std::uint32_t* const to = &element.exponents[i * width_];
      for (std::size_t k = 0; k < kept_.size(); ++k) to[kept_[k]] = from[first_ + k];
      if (space_.rank > 0 && are_vectors) to[width_ - 1] = 1 + (first_ > 0 ? from[0] : 0);
    }
  }
  return basis;
}

std::vector<std::vector<std::uint32_t>> Encoding::leads(const GroebnerBasis& basis) const {
  std::vector<std::vector<std::uint32_t>> result;
  for (const saturation::Polynomial& element : basis) {
    result.emplace_back(element.exponents.data(), element.exponents.data() + space_.ring.variables);
    if (space_.rank > 0) result.back().push_back(element.exponents[width_ - 1]);
  }
  return result;
}

}  // namespace saturation::core
