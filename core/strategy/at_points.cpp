#include "strategy/at_points.hpp"

#include "strategy/specialisation.hpp"

namespace saturation::core {
namespace {

/// Whether an unlucky point is so rare that it can be left to the caller's check, after which all starts
/// again.
bool has_many_points(const Engine& engine) {
  return engine.prime() > 1U << 24;
}

/// Learns a trace at one point, replays it at many, and interpolates.
class ByInterpolation {
 public:
  ByInterpolation(Engine& engine, const Plan& plan, const Polynomials& inputs, Races::Winners& winners)
      : engine_(engine),
        ring_(plan.target),
        inputs_(inputs),
        winners_(winners.within("points")),
        inner_(engine, plan, inputs,
               plan.question.operation == Operation::saturation_with_exponent ? Operation::saturation
                                                                              : plan.question.operation) {}

  Polynomials run() {
    for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
      if (!learn()) continue;
      // The fewest points that can show a constant with some to spare.
      constexpr std::size_t least_points = 4;
      const std::optional<Interpolation> found =
          interpolate(algebra_of(engine_), *program_, inner_.substitution(), inner_.terms(), least_points,
                      std::min<std::size_t>(task::Interpolation::most_points, engine_.prime() / 2));
      if (!found || !(has_many_points(engine_) || confirms(*found))) continue;
      engine_.context.report("interpolated through ", found->points, " points");
      return stored(*found);
    }
    throw unlucky_points();
  }

 private:
  struct Run {
    Residue point;
    Polynomials basis;
  };

  /// An error that is about the problem counts only once other points repeat it.
  Run run_at_random_point(Trace* trace) {
    const Context::Silence silence(engine_.context);
    constexpr unsigned most_refusals = 3;  // Four points of 13 bits are as sure as two primes.
    for (unsigned refusals = 0;; ++refusals) {
      try {
        const SamplePoint point = inner_.draw();
        Engine engine(engine_.context, engine_.kernels, engine_.prime(), trace);
        return {point.value, solve(engine, inner_.plan(), inner_.load(engine, point), winners_).basis};
      } catch (const Error& error) {
        if (!is_about_problem(error) || refusals == most_refusals) throw;
        if (trace != nullptr) trace->clear();
      }
    }
  }

  bool learn() {
    program_ = std::make_shared<Program>();
    learnt_ = run_at_random_point(&program_->trace).basis;
    for (const ExactPolynomial& input : inner_.plan().inputs) program_->inputs.emplace_back(input.size());
    for (const Polynomial& element : learnt_) program_->outputs.push_back(element.as_output());
    program_->prune();
    const Context::Silence silence(engine_.context);
    return refine(algebra_of(engine_), *program_, inner_.draw().inputs).values != nullptr;
  }

  /// The monomials of an element, one for each of its interpolated polynomials.
  static std::vector<const Word*> monomials_of(const Polynomial& element) {
    std::vector<const Word*> monomials{element.lead()};
    for (std::size_t j = element.start(); j < element.block->support.size(); ++j)
      monomials.push_back(element.block->support[j]);
    return monomials;
  }

  [[nodiscard]] bool agrees(const Interpolation& found, const Run& run) const {
    const Ring& ring = inner_.plan().target;
    const std::vector<Residue> values = found.values_at(algebra_of(engine_), run.point);
    auto next = values.begin();
    return std::ranges::equal(learnt_, run.basis, [&](const Polynomial& learnt, const Polynomial& element) {
      ExactPolynomial image{ring.list(), {}, {}};
      for (const Word* const monomial : monomials_of(learnt)) {
        const Residue value = *next++;
        if (value == 0) continue;
        image.support.push_back(monomial);
        image.residues.push_back(value);
      }
      if (image.size() == 0 || !ring.equal(image.support[0], learnt.lead())) return false;
      normalise(engine_.prime(), image);
      return image == exact_form(ring, element);
    });
  }

  /// A point that disagrees may be the unlucky one itself. One such is outvoted by one more that agrees.
  bool confirms(const Interpolation& found) {
    for (unsigned agreeing = 0, dissenting = 0; agreeing <= dissenting;) {
      ++(agrees(found, run_at_random_point(nullptr)) ? agreeing : dissenting);
      if (dissenting == 2) return false;
    }
    return true;
  }

  Polynomials stored(const Interpolation& found) {
    task::Interpolation layout{static_cast<Index>(found.points), inner_.substitution(), {}, program_};
    MonomialList columns = ring_.list();
    for (const Polynomial& element : learnt_) {
      for (const Word* const monomial : monomials_of(element)) {
        const Index length = layout.lengths.emplace_back(found.polynomials[layout.lengths.size()].size());
        for (Index exponent = 0; exponent < length; ++exponent) {
          Word* const column = columns.append();
          ring_.repack(inner_.plan().target, monomial, column);
          ring_.set(column, ring_.variables() - 1, exponent);
        }
      }
    }
    const Polynomials elements = engine_.store(
        layout, side_by_side(ring_, inputs_),
        ModelRows(algebra_of(engine_), found.as_rows(*program_, layout.lengths).value_or(ReducedRows{})),
        columns);
    Polynomials basis;
    for (const Polynomial& element : elements) basis.push_back(span_of(engine_, ring_, {element}).front());
    return basis;
  }

  Engine& engine_;
  const Ring& ring_;
  const Polynomials& inputs_;
  Races::Winners& winners_;
  Specialisation inner_;
  std::shared_ptr<Program> program_;
  Polynomials learnt_;  ///< The basis at the learning point.
};

std::uint64_t exponent_at_one_point(Engine& outer, const Plan& plan, const Polynomials& inputs,
                                    Races::Winners& winners) {
  if (plan.question.structure.parameters == 0) return solve(outer, plan, inputs, winners).exponent;
  const Specialisation inner(outer, plan, inputs, plan.question.operation);
  Engine engine(outer.context, outer.kernels, outer.prime());
  return exponent_at_one_point(engine, inner.plan(), inner.load(engine, inner.draw()),
                               winners.within("points"));
}

}  // namespace

Polynomials basis_by_interpolation(Engine& engine, const Plan& plan, const Polynomials& inputs,
                                   Races::Winners& winners) {
  return ByInterpolation(engine, plan, inputs, winners).run();
}

std::uint64_t exponent_at_points(Engine& engine, const Plan& plan, const Polynomials& inputs,
                                 Races::Winners& winners) {
  const Context::Silence silence(engine.context);
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
    const std::uint64_t exponent = exponent_at_one_point(engine, plan, inputs, winners);
    if (has_many_points(engine) || exponent_at_one_point(engine, plan, inputs, winners) == exponent)
      return exponent;
  }
  throw unlucky_points();
}

}  // namespace saturation::core
