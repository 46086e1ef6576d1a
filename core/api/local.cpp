#include "api/local.hpp"

#include <numeric>
#include "api/conversion.hpp"
#include "api/encoding.hpp"
#include "groebner/pairs.hpp"
#include "monomials/staircase.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {

namespace {

using Term = std::span<const std::uint32_t>;

/// The terms of a space, as its ordering sees them.
class Layout {
 public:
  explicit Layout(const general::Space& space)
      : space(space),
        variables(space.ring.variables),
        width(variables + space.parameters + (space.rank > 0 ? 1 : 0)) {}

  [[nodiscard]] Term term(const saturation::Polynomial& polynomial, std::size_t i) const {
    return {&polynomial.exponents[i * width], width};
  }
  [[nodiscard]] std::uint64_t degree(Term term) const {
    return std::accumulate(term.begin(), term.begin() + static_cast<std::ptrdiff_t>(variables),
                           std::uint64_t{0});
  }
  [[nodiscard]] std::uint32_t component(Term term) const { return space.rank > 0 ? term.back() : 0; }

  /// Terms compare as these do.
  [[nodiscard]] std::vector<std::int64_t> key(Term term) const {
    std::vector<std::int64_t> values;
    for (const Ordering::Form& form : space.ring.ordering.forms) {
      values.push_back(0);
      for (const auto [variable, weight] : form) values.back() += weight * term[variable];
    }
    const std::int64_t sign = space.is_first_component_largest ? -1 : 1;
    values.insert(
        values.begin() + static_cast<std::ptrdiff_t>(std::min(space.forms_before_component, values.size())),
        sign * component(term));
    return values;
  }

  /// The elements of a standard basis that have minimal leads, by increasing lead.
  [[nodiscard]] GroebnerBasis minimal(Context& context, GroebnerBasis basis) const {
    const Monomials monomials(variables + 2, 32);
    MonomialList leads = monomials.list(basis.size());
    for (std::size_t i = 0; i < basis.size(); ++i) {
      for (std::size_t variable = 0; variable < variables; ++variable)
        monomials.set(leads[i], variable, basis[i].exponents[variable]);
      monomials.set_component(leads[i], variables, component(term(basis[i], 0)), space.rank + 1);
    }
    std::map<std::vector<std::int64_t>, Index> order;
    for (const Index i : minimal_generators(context, monomials, leads)) order[key(term(basis[i], 0))] = i;
    GroebnerBasis result;
    for (const auto& [lead, i] : order) result.push_back(std::move(basis[i]));
    return result;
  }

  /// The ideal of 1 in place of one that has a unit among its generators. That is a polynomial whose lead is
  /// a number, which must have no parameters.
  void simplify_unit(Ideal& ideal) const {
    const std::vector<std::uint32_t> one(width);
    const auto is_unit = [&](const saturation::Polynomial& generator) {
      mpz_class constant = 0;
      for (std::size_t i = 0; i < count_terms(generator); ++i) {
        if (std::ranges::equal(term(generator, i), one)) {
          constant += coefficient_of(generator, i);
        } else if (key(term(generator, i)) >= key(one)) {
          return false;
        }
      }
      return mpz_divisible_p(constant.get_mpz_t(), characteristic_of(space.ring).get_mpz_t()) == 0;
    };
    if (space.rank > 0 || std::ranges::none_of(ideal.generators, is_unit)) return;
    ideal = {{{one, {}, {}}}};
    append_coefficient(space.ring, ideal.generators.front(), 1);
  }

  /// For two standard bases of which one generates a part of the other, whether they generate the same.
  [[nodiscard]] bool have_same_leads(const GroebnerBasis& left, const GroebnerBasis& right) const {
    const auto lead = [&](const saturation::Polynomial& element) { return key(term(element, 0)); };
    return std::ranges::equal(left, right, {}, lead, lead);
  }

  const general::Space& space;
  std::size_t variables;
  std::size_t width;
};

/// Lazard's method. Homogenised, the terms of a polynomial compare by degree first as they do locally.
GroebnerBasis standard_basis(Context& context, const general::Space& space, Ideal ideal,
                             const Options& options, Referee* referee) {
  const Layout layout(space);
  general::Space above = space;
  const Ordering::Form degree = form_of(Weights(++above.ring.variables, 1));
  above.ring.ordering.forms.insert(above.ring.ordering.forms.begin(), degree);
  above.forms_before_component = std::min(space.forms_before_component, space.ring.ordering.forms.size()) + 1;
  for (saturation::Polynomial& generator : ideal.generators) {
    context.check_interrupt();
    std::uint64_t top = 0;
    for (std::size_t i = 0; i < count_terms(generator); ++i)
      top = std::max(top, layout.degree(layout.term(generator, i)));
    std::vector<std::uint32_t> exponents;
    for (std::size_t i = 0; i < count_terms(generator); ++i) {
      const Term term = layout.term(generator, i);
      exponents.insert(exponents.end(), term.begin(), term.end());
      exponents.insert(exponents.end() - static_cast<std::ptrdiff_t>(layout.width - layout.variables),
                       std::min<std::uint64_t>(top - layout.degree(term), UINT32_MAX));
    }
    generator.exponents = std::move(exponents);
  }
  GroebnerBasis basis =
      answer_in_space(Operation::basis, above, {std::move(ideal.generators)}, {}, options, {}, referee).basis;
  for (saturation::Polynomial& element : basis) {
    std::size_t place = 0;
    std::erase_if(element.exponents,
                  [&](std::uint32_t) { return place++ % (layout.width + 1) == layout.variables; });
  }
  return layout.minimal(context, std::move(basis));
}

/// A germ may be simple where the whole ideal is hard. If I + m^k is the same for two values of k, it is I in
/// the local ring (Nakayama). This tries growing k beside the main work, with a share of that.
class Jets : public Referee {
 public:
  struct Found {
    GroebnerBasis basis;
    Ideal* of;
  };

  Jets(Context& context, const general::Space& space, Ideal& ideal, Options options)
      : context_(context), layout_(space), ideal_(ideal), options_(std::move(options)) {
    options_.progress = nullptr;
  }

  /// Whether the ordering is local, and there are enough generators for an isolated point.
  [[nodiscard]] bool may_succeed() const {
    std::vector<std::uint32_t> term(layout_.width);
    const std::vector<std::int64_t> one = layout_.key(term);
    for (std::size_t variable = 0; variable < layout_.variables; term[variable++] = 0) {
      term[variable] = 1;
      if (layout_.key(term) > one) return false;
    }
    return ideal_.generators.size() + 1 >= layout_.variables + std::max<std::size_t>(layout_.space.rank, 1);
  }

  /// Throws `Found`.
  void account(double work) override {
    // A try that runs out is lost, so the next waits until it can have twice as much.
    for (credit_ += policy::jets * work; credit_ >= needed_;) {
      Budget budget(credit_);
      try {
        GroebnerBasis basis = standard_basis(context_, layout_.space, truncated(budget), options_, &budget);
        if (last_ && layout_.have_same_leads(*last_, basis)) throw Found{std::move(basis), &ideal_};
        last_ = std::move(basis);
        order_ += 1 + order_ / 4;
        needed_ = 2 * (credit_ - budget.left);
        credit_ = budget.left;
      } catch (const Budget::Spent&) {
        needed_ = 2 * std::exchange(credit_, 0);
      }
    }
  }

 private:
  struct Budget : Referee {
    struct Spent {};
    explicit Budget(double left) : left(left) {}
    void account(double work) override {
      if ((left -= work) < 0) throw Spent();
    }
    double left;
  };

  /// The generators below the order, and the monomials of that order in each component.
  Ideal truncated(Budget& budget) const {
    const PolynomialRing& ring = layout_.space.ring;
    const std::size_t components = std::max<std::size_t>(layout_.space.rank, 1);
    auto count = static_cast<double>(components);
    for (std::size_t i = 1; i < layout_.variables; ++i)
      count *= static_cast<double>(order_ + i) / static_cast<double>(i);
    budget.account(policy::fixed_cost_of_a_call +
                   price(Cost::block, count * static_cast<double>(layout_.width)));
    Ideal result;
    for (const saturation::Polynomial& generator : ideal_.generators) {
      saturation::Polynomial& jet = result.generators.emplace_back();
      for (std::size_t i = 0; i < count_terms(generator); ++i) {
        if (layout_.degree(layout_.term(generator, i)) >= order_) continue;
        std::ranges::copy(layout_.term(generator, i), std::back_inserter(jet.exponents));
        append_coefficient(ring, jet, coefficient_of(generator, i));
      }
    }
    std::vector<std::uint32_t> term(layout_.width);
    const std::function<void(std::size_t, std::uint32_t)> deal = [&](std::size_t variable,
                                                                     std::uint32_t left) {
      for (term[variable] = 0; variable + 1 < layout_.variables && term[variable] <= left; ++term[variable])
        deal(variable + 1, left - term[variable]);
      for (std::size_t component = 1; variable + 1 == layout_.variables && component <= components;
           ++component) {
        term[variable] = left;
        if (layout_.space.rank > 0) term.back() = component;
        append_coefficient(ring, result.generators.emplace_back(saturation::Polynomial{term, {}, {}}), 1);
      }
    };
    deal(0, order_);
    return result;
  }

  Context& context_;
  Layout layout_;
  Ideal& ideal_;
  Options options_;
  std::uint32_t order_ = 1;
  std::optional<GroebnerBasis> last_;
  double credit_ = 0;
  double needed_ = policy::head_start / 2;
};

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
        polynomial.exponents[i * Layout(space).width - 1] = component;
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
      if (operand == &ideal || groups.empty()) Layout(space).simplify_unit(*operand);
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
  const Layout layout(space);
  for (GroebnerBasis colon = operate_on_germ(context, Operation::basis, space, ideal, {}, plain, {});
       !layout.have_same_leads(colon, result.basis); ++result.exponent) {
    GroebnerBasis next = operate_on_germ(context, Operation::quotient, space, {colon}, by, plain, {});
    if (layout.have_same_leads(colon, next)) throw results_disagree();
    colon = std::move(next);
  }
  return result;
}

}  // namespace saturation::core
