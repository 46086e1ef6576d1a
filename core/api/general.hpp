#pragma once

#include "saturation/general.hpp"
#include "strategy/question.hpp"

namespace saturation::core {

/// What the functions of `general` share. For the last two, see `Structure`. Throws `Error` or
/// `std::bad_alloc`.
BasisWithExponent answer_in_space(Operation operation, const general::Space& space, const Ideal& ideal,
                                  const Ideal& by, const Options& options,
                                  const std::vector<Index>& groups = {}, Referee* referee = nullptr);

/// For a further call within one: only the main one is stored and shared out.
inline Options for_a_part(Options options) {
  options.checkpoint.clear();
  options.executor = nullptr;
  options.lifting_progress = nullptr;
  return options;
}

inline Error results_disagree() {
  return {Error::Kind::limit,
          "an unlucky random choice made two results disagree; call again, or use \"proof\""};
}

/// How often `colon_of` must be applied to a basis until it has the leads of its saturation.
template <class ColonOf, class LeadsOf>
std::uint64_t count_colons(GroebnerBasis basis, const GroebnerBasis& saturation, const ColonOf& colon_of,
                           const LeadsOf& leads_of) {
  const auto goal = leads_of(saturation);
  std::uint64_t count = 0;
  for (auto leads = leads_of(basis); leads != goal; ++count) {
    basis = colon_of(Ideal{std::move(basis)});
    if (const auto before = std::exchange(leads, leads_of(basis)); before == leads) throw results_disagree();
  }
  return count;
}

saturation::Polynomial product_of_variables(const general::Space& space,
                                            const std::vector<std::size_t>& variables);
/// The generators of all ideals of a product, one after another, and how many each has. No ideals are the
/// unit ideal.
std::pair<Ideal, std::vector<Index>> in_groups(const general::Space& space,
                                               const std::vector<Ideal>& factors);
/// Whether the proof over the rationals needs one call for each factor. It multiplies by J, and their product
/// is too large.
inline bool proves_in_turn(const PolynomialRing& ring, const Options& options) {
  return options.proof && characteristic_of(ring) == 0;
}

}  // namespace saturation::core
