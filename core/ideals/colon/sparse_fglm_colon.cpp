#include "ideals/colon/sparse_fglm_colon.hpp"

#include "engine/products.hpp"
#include "groebner/annihilator.hpp"

namespace saturation::core {

std::optional<Polynomials> sparse_fglm_colon(Engine& engine, const Ring& ring, const Polynomials& basis,
                                             const Polynomials& by) {
  const Context::InPhase phase(engine.context, Phase::change_of_order);
  try {
    // 1. I : J is the annihilator of the normal forms of J's generators.
    Annihilator colon(engine, ring, basis, by);
    // 2. Sparse-FGLM starts from those in place of 1, on the monomials that the last variable reaches from
    // them.
    if (std::optional<Polynomials> polynomials = colon.in_shape_position({})) return polynomials;
    // 3. Where the paper ends with "not in shape position" or "bad vector", the general FGLM answers.
    return colon.in_general(lexicographic_ring(ring));
  } catch (const Annihilator::PositiveDimension&) {
    return std::nullopt;
  }
}

// The colon by the k-th powers of J's generators grows with k. Once it is zero-dimensional, it is the
// saturation as soon as it stops growing, and in shape position what remains of J's zeros is a factor of the
// eliminant.
std::optional<Polynomials> lexicographic_saturation(Engine& engine, const Ring& ring,
                                                    const Polynomials& basis, const Polynomials& by,
                                                    const std::function<bool()>& is_finite) {
  constexpr std::uint64_t patience = 4;
  const Context::InPhase phase(engine.context, Phase::change_of_order);
  const Ring target = lexicographic_ring(ring);
  std::vector<Multiplication> multiplications;
  for (const Polynomial& generator : by) multiplications.emplace_back(engine, ring, basis, generator);
  Polynomials powers = by;
  std::optional<MonomialList> last_leads;
  for (std::uint64_t exponent = 1;;) {
    engine.context.report("colon by the power ", exponent);
    try {
      Annihilator colon(engine, ring, basis, powers);
      if (std::optional<Polynomials> polynomials = colon.in_shape_position(by)) return polynomials;
      const Polynomials polynomials = colon.in_general(target);
      if (std::exchange(last_leads, leads_of(target, polynomials)) == leads_of(target, polynomials))
        return polynomials;
    } catch (const Annihilator::PositiveDimension&) {
      if (exponent == patience && !is_finite()) return std::nullopt;
    }
    for (const std::uint64_t next = exponent < patience ? exponent + 1 : 2 * exponent; exponent < next;
         ++exponent) {
      for (std::size_t i = 0; i < powers.size(); ++i) powers[i] = multiplications[i]({powers[i]}).front();
    }
  }
}

}  // namespace saturation::core
