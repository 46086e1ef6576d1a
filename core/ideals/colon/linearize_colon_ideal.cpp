#include "ideals/colon/linearize_colon_ideal.hpp"

#include <map>
#include <unordered_map>

namespace saturation::core {

LinearizeColonIdeal::LinearizeColonIdeal(Engine& engine, const Ring& ring, Polynomials by)
    : engine_(engine), ring_(ring), by_(std::move(by)), multipliers_(ring.words()) {
  const MonomialList units = ring.units();
  for (std::size_t i = 0; i < units.size(); ++i) {
    multipliers_.insert(units[i]);
    forms_ = concatenated(std::move(forms_), multiplied(ring, by_, units[i]));
  }
}

double LinearizeColonIdeal::cost(const MonomialList& staircase, double row_cost) const {
  const auto size = static_cast<double>(staircase.size());
  double missing = 0;
  for (std::size_t i = 0; i < staircase.size(); ++i)
    missing += multipliers_.find(staircase[i]) == no_index ? 1 : 0.2;
  return static_cast<double>(by_.size()) * (missing * 0.5 * row_cost + price(Cost::block, size)) +
         kernel_cost * size * size * size;
}

/// Forgets the multipliers that have left the staircase, and reduces the forms of those up to `bound` by the
/// new elements.
void LinearizeColonIdeal::update_kept_forms(const Basis& basis, Degree bound) {
  MonomialTable multipliers(ring_.words());
  Polynomials forms;
  std::vector<std::size_t> stale;
  std::unordered_map<const Block*, bool> is_stale;
  for (std::size_t kept = 0; kept < multipliers_.size(); ++kept) {
    engine_.context.charge(Cost::monomial, 2);
    if (basis.leads().contains(multipliers_[kept])) continue;
    multipliers.insert(multipliers_[kept]);
    for (const Polynomial& form : std::span(forms_).subspan(kept * by_.size(), by_.size())) {
      forms.push_back(form);
      if (ring_.degree(multipliers_[kept]) > bound) continue;
      const auto [place, is_new] = is_stale.try_emplace(form.block.get(), kept < ring_.rank());
      for (std::size_t j = 0; is_new && !place->second && j < form.block->support.size(); ++j) {
        place->second = basis.leads().contains(form.block->support[j]);
      }
      if (place->second) stale.push_back(forms.size() - 1);
    }
  }
  multipliers_ = std::move(multipliers);
  forms_ = std::move(forms);
  Polynomials polynomials;
  for (const std::size_t index : stale) polynomials.push_back(forms_[index]);
  polynomials = normal_forms(engine_, ring_, basis, polynomials);
  for (std::size_t i = 0; i < stale.size(); ++i) forms_[stale[i]] = polynomials[i];
}

/// The form of x m is that of x times the form of m. The last variable is taken for x, since in a reverse
/// lexicographic ordering it pushes the fewest monomials off the staircase.
void LinearizeColonIdeal::add_missing_forms(const Basis& basis, const MonomialList& staircase) {
  struct Product {
    Index monomial;
    Index parent;
  };
  std::vector<Word> parent = ring_.one();
  for (Index next = 0; next < staircase.size();) {
    std::map<std::size_t, std::vector<Product>> layer;
    for (; next < staircase.size(); ++next) {
      if (multipliers_.find(staircase[next]) != no_index) continue;
      std::size_t last = 0;
      ring_.for_each_exponent(staircase[next], [&](std::size_t variable, Exponent) { last = variable; });
      ring_.divide(staircase[next], ring_.power(last).data(), parent.data());
      const Index known = multipliers_.find(parent.data());
      if (known == no_index) break;
      layer[last].push_back({next, known});
    }
    Reduction reduction(engine_, ring_, basis);
    for (const auto& [variable, products] : layer) {
      const std::vector<Word> factor = ring_.power(variable);
      for (const Product product : products) {
        multipliers_.insert(staircase[product.monomial]);
        for (std::size_t i = 0; i < by_.size(); ++i) {
          reduction.append(forms_[product.parent * by_.size() + i], factor.data());
        }
      }
    }
    const Polynomials forms = reduction.normal_forms();
    forms_.insert(forms_.end(), forms.begin(), forms.end());
  }
}

/// The forms of the descending monomials are the rows of the matrix M. Each vector k of a triangular basis of
/// its left kernel gives the polynomial sum of k_sigma sigma.
Polynomials LinearizeColonIdeal::kernel(const MonomialList& monomials) {
  Reduction reduction(engine_, ring_);
  for (std::size_t i = 0; i < monomials.size(); ++i)
    reduction.append_each(
        std::span(forms_).subspan(multipliers_.find(monomials[i]) * by_.size(), by_.size()));
  return reduction.relations(by_.size(), monomials);
}

Polynomials LinearizeColonIdeal::operator()(const Basis& basis, const MonomialList& staircase) {
  if (staircase.empty()) return {};
  const MonomialList monomials = select(staircase, ring_.descending(staircase));

  // 1. For each monomial sigma of the staircase, q_sigma is the normal form of sigma g.
  update_kept_forms(basis, ring_.degree(monomials[0]));
  add_missing_forms(basis, staircase);

  // 2. The relations between these forms are the elements.
  return kernel(monomials);
}

}  // namespace saturation::core
