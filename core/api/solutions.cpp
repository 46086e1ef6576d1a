#include "api/solutions.hpp"

#include <numeric>
#include "api/answer.hpp"
#include "api/conversion.hpp"
#include "api/encoding.hpp"
#include "api/general.hpp"
#include "exact/characteristic.hpp"
#include "groebner/pairs.hpp"
#include "monomials/staircase.hpp"
#include "rationals/multimodular.hpp"
#include "solutions/boxes.hpp"
#include "solutions/finite_fields.hpp"

namespace saturation::core {

namespace {

/// A question about points, in the degree ordering whatever the ring's is.
struct System {
  System(const general::Space& given, const Ideal& equations, const Ideal& inequations)
      : space(given), ideal{equations.generators}, by{inequations.generators} {
    if (!is_global(given.ring.ordering, given.ring.variables))
      throw Error(Error::Kind::invalid_input, "a local ring has no points to find; use a global ordering");
    const Encoding checked(given, {&equations, &inequations});
    space.ring.ordering = Ordering::degree_reverse_lexicographic(space.ring.variables);
    if (space.rank > 0)
      throw Error(Error::Kind::invalid_input,
                  "a module has no points; give an ideal, such as its annihilator");
    if (space.parameters > 0 && (!space.minimal_polynomial || is_rational())) {
      throw Error(Error::Kind::invalid_input,
                  "points are found over the rationals and over finite fields, not over number fields or "
                  "with parameters; make "
                  "these variables, with the minimal polynomial as an equation, or use sat_fglm");
    }
  }

  [[nodiscard]] bool is_rational() const { return characteristic_of(space.ring) == 0; }
  [[nodiscard]] std::size_t width() const { return space.ring.variables + space.parameters; }

  /// With one more variable, which equals the form.
  [[nodiscard]] System with_last(const saturation::Polynomial& form) const {
    System result = *this;
    const std::size_t variables = space.ring.variables;
    result.space.ring.ordering = Ordering::degree_reverse_lexicographic(++result.space.ring.variables);
    result.ideal.generators.push_back(form);
    for (Ideal* const list : {&result.ideal, &result.by}) {
      for (saturation::Polynomial& polynomial : list->generators) {
        const std::vector<std::uint32_t> narrow = std::exchange(polynomial.exponents, {});
        for (std::size_t i = 0; i < narrow.size(); ++i) {
          polynomial.exponents.push_back(narrow[i]);
          if (i % width() + 1 == variables) polynomial.exponents.push_back(0);
        }
      }
    }
    result.append_term(result.ideal.generators.back(), variables, 0, -1);
    return result;
  }

  /// A multiple of a variable and of a power of the field's generator.
  void append_term(saturation::Polynomial& polynomial, std::size_t variable, std::uint32_t power,
                   std::int64_t value) const {
    if (value == 0) return;
    for (std::size_t i = 0; i < width(); ++i)
      polynomial.exponents.push_back(i == variable ? 1 : (i == space.ring.variables ? power : 0));
    append_coefficient(space.ring, polynomial, value);
  }

  [[nodiscard]] saturation::Polynomial random_form(Random& random) const {
    const std::uint64_t size = space.ring.characteristic == 0 ? INT32_MAX : space.ring.characteristic;
    const std::uint32_t degree =
        space.minimal_polynomial ? std::ranges::max(space.minimal_polynomial->exponents) : 1;
    saturation::Polynomial form;
    while (form.exponents.empty()) {
      for (std::size_t i = 0; i < space.ring.variables * degree; ++i)
        append_term(form, i / degree, i % degree, static_cast<std::int64_t>(random.below(size)));
    }
    return form;
  }

  [[nodiscard]] GroebnerBasis lexicographic(Operation operation, Options options, bool is_radical) const {
    options.radical = is_radical;
    try {
      return answer_in_space(operation, space, ideal, by, options).basis;
    } catch (const PositiveDimension& error) {
      throw Error(Error::Kind::not_zero_dimensional,
                  "there are infinitely many solutions, of dimension " + std::to_string(error.dimension) +
                      "; saturate further, or cut them down by as many more equations");
    }
  }

  /// The basis of the radical, if the last variable separates the points.
  [[nodiscard]] std::optional<GroebnerBasis> in_shape_position(const Options& options) const {
    GroebnerBasis basis = lexicographic(Operation::lexicographic_saturation, options, true);
    const auto has_linear_lead = [&](const saturation::Polynomial& element) {
      return std::accumulate(element.exponents.data(), element.exponents.data() + space.ring.variables,
                             std::uint64_t{0}) == 1;
    };
    return std::all_of(basis.begin() + 1, basis.end(), has_linear_lead) ? std::optional(std::move(basis))
                                                                        : std::nullopt;
  }

  general::Space space;
  Ideal ideal;
  Ideal by;
};

Representation over_finite_field(Context& context, System system, const Options& options) {
  constexpr int most_forms = 48;  // A form that is missed so often is one in some dozens.
  saturation::Polynomial form;
  system.append_term(form, system.space.ring.variables - 1, 0, 1);
  std::optional<GroebnerBasis> basis = system.in_shape_position(options);
  Random random(1);
  Options quiet = options;
  quiet.progress = nullptr;
  for (int attempt = 0; !basis && attempt < most_forms; ++attempt) {
    context.report("trying a linear form to separate the points");
    if (attempt == 1) {
      system.ideal = {general::sat_f4(system.space, system.ideal, system.by, quiet)};
      system.by = {{product_of_variables(system.space, {})}};
    }
    basis = system.with_last(form = system.random_form(random)).in_shape_position(quiet);
  }
  if (!basis) {
    throw Error(Error::Kind::invalid_input,
                "the field is too small: no linear form that was tried separates the points; work over an "
                "extension, or use solve_f4");
  }
  return representation_in_field(context, system.space, *basis, std::move(form));
}

/// A form that separates the points modulo a random prime. The last variable if that prime gives no verdict.
std::vector<std::int64_t> probe_for_form(Context& context, const System& system, const Options& options) {
  const Ring ring(32, Weights(system.width(), 1));
  ExactPolynomials inputs = packed(context, ring, 0, system.ideal);
  std::ranges::move(packed(context, ring, 0, system.by), std::back_inserter(inputs));
  System image = system;
  const std::uint32_t prime = image.space.ring.characteristic = random_prime(context, inputs);
  for (Ideal* const list : {&image.ideal, &image.by}) {
    for (saturation::Polynomial& polynomial : list->generators) {
      for (const mpz_class& value : std::exchange(polynomial.integers, {}))
        polynomial.residues.push_back(static_cast<std::int64_t>(mpz_fdiv_ui(value.get_mpz_t(), prime)));
    }
  }
  Options quiet = for_a_part(options);
  quiet.progress = nullptr;
  quiet.proof = false;
  try {
    for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
      if (const auto basis = image.with_last(image.random_form(context.random())).in_shape_position(quiet))
        return small_separating_form(context, prime, *basis);
    }
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::not_zero_dimensional) throw;
  }
  std::vector<std::int64_t> last(system.width());
  last.back() = 1;
  return last;
}

/// Whether a proved basis leaves no more points than these. Only multiple points need the radical.
bool has_no_more_points(const System& system, std::size_t count, const Options& options) {
  const Ring ring(32, Weights(system.width(), 1));
  const auto is_small = [&](const GroebnerBasis& basis) {
    MonomialList leads = ring.list(basis.size());
    for (std::size_t i = 0; i < basis.size() * ring.variables(); ++i)
      ring.set(leads[i / ring.variables()], i % ring.variables(),
               basis[i / ring.variables()].exponents[i % ring.variables()]);
    const std::optional<MonomialList> monomials =
        staircase(ring, Divisors(ring, leads), no_degree, count + 1);
    return monomials && monomials->size() == count;
  };
  return is_small(general::sat_f4(system.space, system.ideal, system.by, options)) ||
         is_small(system.lexicographic(Operation::lexicographic_saturation, options, true));
}

RationalRepresentation over_rationals(Context& context, const System& system, const Options& options) {
  Options unproved = options;
  unproved.proof = false;
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
    context.report("seeking a separating form modulo a prime");
    const std::vector<std::int64_t> form = probe_for_form(context, system, options);
    saturation::Polynomial linear;
    for (std::size_t i = 0; i < form.size(); ++i) system.append_term(linear, i, 0, form[i]);
    unproved.seed = context.random().next();
    try {
      RationalRepresentation points(
          form, (is_last_variable(form) ? system : system.with_last(linear))
                    .lexicographic(Operation::representation, attempt == 0 ? unproved : for_a_part(unproved),
                                   true));
      if (!options.proof) return points;
      context.report("proof: putting the representation into the equations");
      if (points.solves(context, system.ideal, system.by) &&
          has_no_more_points(system, points.eliminant->length - 1, for_a_part(options)))
        return points;
    } catch (const NotInShapePosition&) {
      context.report("the form separates the points modulo that prime only");
    }
  }
  throw too_many_attempts();
}

void check(const Options& options, const Wanted& wanted, bool is_rational) {
  constexpr std::uint32_t most_bits = 1U << 20;
  const auto refuse = [](const char* message) { throw Error(Error::Kind::invalid_input, message); };
  if (options.threads == 0 || options.threads > most_threads)
    refuse("the number of threads is out of range; use 1 to 1024");
  if (options.method == Method::colon)
    refuse("the method \"colon\" is for colon_fglm and sat_fglm; use \"auto\"");
  if (wanted.bits == 0 || wanted.bits > most_bits)
    refuse("the number of bits is out of range; use 1 to 1048576");
  if (wanted.over != Over::field && !is_rational)
    refuse("a finite field has no real or complex points; ask for those over \"field\"");
}

std::vector<Point> sorted(std::vector<Point> points) {
  std::ranges::sort(points);
  return points;
}

std::vector<Point> rational_or_boxed(Context& context, const RationalRepresentation& points,
                                     const Wanted& wanted) {
  return sorted(wanted.over == Over::field ? points.rational_points(context)
                                           : boxes_of(context, points, wanted));
}

}  // namespace

Representation representation_of(const general::Space& space, const Ideal& ideal, const Ideal& by,
                                 const Options& options) {
  const System system(space, ideal, by);
  check(options, {}, system.is_rational());
  Context context(options);
  return system.is_rational() ? over_rationals(context, system, options).written()
                              : over_finite_field(context, system, options);
}

std::vector<Point> points_of(const general::Space& space, const Ideal& ideal, const Ideal& by,
                             const Wanted& wanted, const Options& options) {
  const System system(space, ideal, by);
  check(options, wanted, system.is_rational());
  Context context(options);
  if (system.is_rational())
    return rational_or_boxed(context, over_rationals(context, system, options), wanted);
  return sorted(points_in_field(context, system.space,
                                system.lexicographic(Operation::lexicographic_saturation, options, false)));
}

std::vector<Point> points_of(const Representation& representation, const Wanted& wanted,
                             const Options& options) {
  check(options, wanted, true);
  Context context(options);
  return rational_or_boxed(context, RationalRepresentation(representation), wanted);
}

}  // namespace saturation::core

namespace saturation {

Representation general::rur_f4(const Space& space, const Ideal& ideal, const Ideal& by,
                               const Options& options) {
  return core::with_memory_error([&] { return core::representation_of(space, ideal, by, options); });
}

std::vector<Point> general::solve_f4(const Space& space, const Ideal& ideal, const Ideal& by,
                                     const Wanted& wanted, const Options& options) {
  return core::with_memory_error([&] { return core::points_of(space, ideal, by, wanted, options); });
}

Representation rur_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  return general::rur_f4({.ring = ring}, ideal, by, options);
}

std::vector<Point> solve_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                            const Wanted& wanted, const Options& options) {
  return general::solve_f4({.ring = ring}, ideal, by, wanted, options);
}

}  // namespace saturation
