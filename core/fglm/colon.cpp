#include "fglm/colon.hpp"

#include "fglm/annihilator.hpp"
#include "saturate/products.hpp"

namespace saturation {

Ring lexicographic_ring(const Ring& ring) {
  return {ring.bits(), Ordering::lexicographic(ring.variables()), Weights(ring.variables(), 1)};
}

std::optional<Rows> sparse_fglm_colon(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by) {
  const Context::InPhase phase(engine.context, Phase::change_of_order);
  try {
    // 1. I : J is the annihilator of the normal forms of J's generators.
    Annihilator colon(engine, ring, basis, by);
    // 2. Sparse-FGLM starts from those in place of 1, on the monomials that the last variable reaches from
    // them.
    if (std::optional<Rows> rows = colon.in_shape_position({})) return rows;
    // 3. Where the paper ends with "not in shape position" or "bad vector", the general FGLM answers.
    return colon.in_general(lexicographic_ring(ring));
  } catch (const Annihilator::PositiveDimension&) {
    return std::nullopt;
  }
}

// The colon by the k-th powers of J's generators grows with k. Once it is zero-dimensional, it is the
// saturation as soon as it stops growing, and in shape position what remains of J's zeros is a factor of the
// eliminant.
std::optional<Rows> lexicographic_saturation(Engine& engine, const Ring& ring, const Rows& basis,
                                             const Rows& by, const std::function<bool()>& is_finite) {
  constexpr std::uint64_t patience = 4;
  const Context::InPhase phase(engine.context, Phase::change_of_order);
  const Ring target = lexicographic_ring(ring);
  std::vector<Multiplication> multiplications;
  for (const Row& generator : by) multiplications.emplace_back(engine, ring, basis, generator);
  Rows powers = by;
  std::optional<MonomialList> last_leads;
  for (std::uint64_t exponent = 1;;) {
    engine.context.report("colon by the power ", exponent);
    try {
      Annihilator colon(engine, ring, basis, powers);
      if (std::optional<Rows> rows = colon.in_shape_position(by)) return rows;
      const Rows rows = colon.in_general(target);
      if (std::exchange(last_leads, leads_of(target, rows)) == leads_of(target, rows)) return rows;
    } catch (const Annihilator::PositiveDimension&) {
      if (exponent == patience && !is_finite()) return std::nullopt;
    }
    for (const std::uint64_t next = exponent < patience ? exponent + 1 : 2 * exponent; exponent < next;
         ++exponent) {
      for (std::size_t i = 0; i < powers.size(); ++i) powers[i] = multiplications[i]({powers[i]}).front();
    }
  }
}

}  // namespace saturation
