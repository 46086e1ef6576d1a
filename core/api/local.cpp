#include "api/local.hpp"

#include <map>

#include "api/encoding.hpp"
#include "api/jets.hpp"

namespace saturation::core {

namespace {

/// The standard basis of the result, which for a colon by vectors is an ideal.
GroebnerBasis operate(Context& context, Operation operation, general::Space space, const Ideal& ideal,
                      const Ideal& by, const Options& options, const std::vector<Index>& groups,
                      Referee* referee) {
  if (operation == Operation::basis) return standard_basis(context, space, ideal, options, referee);
  const general::Space global = with_degree_ordering(space);
  const Ideal result{
      answer_in_space(operation, global, {ideal.generators}, by, options, groups, referee).basis};
  Options plain = for_a_part(options);
  plain.method = Method::automatic;
  if (space.rank == 0 || Encoding(global, {}).has_vectors(result))
    return standard_basis(context, space, result, plain, referee);
  // Scalars pass for vectors in the first component.
  Ideal vectors = result;
  const auto set_components = [&](std::vector<saturation::Polynomial>& polynomials, std::uint32_t component) {
    for (saturation::Polynomial& polynomial : polynomials) {
      for (std::size_t i = 1; i <= count_terms(polynomial); ++i)
        polynomial.exponents[i * space.term_width() - 1] = component;
    }
  };
  set_components(vectors.generators, 1);
  GroebnerBasis basis = standard_basis(context, space, vectors, plain, referee);
  set_components(basis, 0);
  return basis;
}

/// The jets of each operand whose germ is not known yet.
struct OpenJets : Referee {
  void account(double work) override {
    for (auto& [operand, jets] : all) jets.account(work);
  }
  std::map<Ideal*, Jets> all;
};

GroebnerBasis operate_on_germ(Context& context, Operation operation, const general::Space& space, Ideal ideal,
                              Ideal by, Options options, const std::vector<Index>& groups) {
  OpenJets open;
  // What an elimination gives depends on the whole ideal.
  if (options.method == Method::automatic && operation != Operation::elimination) {
    for (Ideal* const operand : {&ideal, &by}) {
      if (operand == &ideal || groups.empty()) OrderedTerms(space).simplify_unit(*operand);
    }
    open.all.try_emplace(&ideal, context, space, ideal, for_a_part(options));
    if (operation == Operation::intersection)
      open.all.try_emplace(&by, context, space, by, for_a_part(options));
  }
  std::erase_if(open.all, [](const auto& entry) { return !entry.second.may_succeed(); });
  for (;; options = for_a_part(options)) {
    try {
      return operate(context, operation, space, ideal, by, options, groups,
                     open.all.empty() ? nullptr : &open);
    } catch (Jets::Found& found) {
      context.report("the germ is an isolated point, and its jets determine it");
      if (operation == Operation::basis) return std::move(found.basis);
      open.all.erase(found.of);
      *found.of = {std::move(found.basis)};
    }
  }
}

}  // namespace

general::Space with_degree_ordering(general::Space space) {
  space.ring.ordering = Ordering::degree_reverse_lexicographic(space.ring.variables);
  space.forms_before_component = SIZE_MAX;
  return space;
}

BasisWithExponent answer_locally(Operation operation, const general::Space& space, const Ideal& ideal,
                                 const Ideal& by, const Options& options, const std::vector<Index>& groups) {
  if (is_lexicographic(operation))
    throw Error(Error::Kind::invalid_input, "FGLM needs a global ordering; use sat_f4 or quotient_f4");
  const general::Space global = with_degree_ordering(space);
  const Encoding checked(global, {&ideal, &by});
  validate(refined(form_of(Weights(space.ring.variables, 1)), space.ring.ordering), space.ring.variables);
  Options alone = options;
  alone.threads = 1;
  Context context(alone);
  if (operation != Operation::saturation_with_exponent)
    return {operate_on_germ(context, operation, space, ideal, by, options, groups)};
  // The exponent can be smaller than that of the whole ideal.
  BasisWithExponent result{
      operate_on_germ(context, Operation::saturation, space, ideal, by, options, groups)};
  Options plain = for_a_part(options);
  plain.method = Method::automatic;
  result.exponent = count_colons(
      operate_on_germ(context, Operation::basis, space, ideal, {}, plain, {}), result.basis,
      [&](const Ideal& colon) {
        return operate_on_germ(context, Operation::quotient, space, colon, by, plain, {});
      },
      [&](const GroebnerBasis& basis) { return OrderedTerms(space).leads(basis); });
  return result;
}

}  // namespace saturation::core
