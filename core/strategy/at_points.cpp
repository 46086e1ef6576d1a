#include "strategy/at_points.hpp"

#include "strategy/specialisation.hpp"

namespace saturation {
namespace {

/// Whether an unlucky point is so rare that it can be left to the caller's check, after which all starts
/// again.
bool has_many_points(const Engine& engine) {
  return engine.field.prime() > 1U << 24;
}

/// One target that has the coefficients of all inputs, one after another.
MacaulayMatrix side_by_side(const Ring& ring, const Rows& inputs) {
  MacaulayMatrix matrix{{}, {}, ring.list()};
  Matrix& shape = matrix.shape;
  shape.targets = 1;
  for (Index i = 0; i < inputs.size(); ++i) {
    const Index width = inputs[i].block->support.size();
    Index* const columns =
        shape.panels.emplace_back(Panel{i, 0, width, shape.allocate_columns(width)}).columns;
    for (Index j = 0; j < width; ++j) columns[j] = shape.columns++;
    shape.sources.push_back({i, 0, 0, no_index, 0});
    matrix.operands.push_back(inputs[i].block->coefficients.get());
  }
  shape.index_rows();
  return matrix;
}

/// Learns a trace at one point, replays it at many, and interpolates.
class ByInterpolation {
 public:
  ByInterpolation(Engine& engine, const Plan& plan, const Rows& inputs, Races::Winners& winners)
      : engine_(engine),
        ring_(plan.target),
        inputs_(inputs),
        winners_(winners.at_points()),
        inner_(engine, plan, inputs,
               plan.question.operation == Operation::saturation_with_exponent ? Operation::saturation
                                                                              : plan.question.operation) {}

  Rows run() {
    for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
      if (!learn()) continue;
      // The fewest points that can show a constant with some to spare.
      constexpr std::size_t least_points = 4;
      const std::optional<Interpolation> found =
          interpolate(engine_, *program_, inner_.substitution(), inner_.terms().data(), least_points,
                      std::min<std::size_t>(most_points, engine_.field.prime() / 2));
      if (!found || !(has_many_points(engine_) || confirms(*found))) continue;
      engine_.context.report("interpolated through ", found->points, " points");
      return stored(*found);
    }
    throw unlucky_points();
  }

 private:
  struct Run {
    Element point;
    Rows basis;
  };

  /// An error that is about the problem counts only once other points repeat it.
  Run run_at_random_point(Trace* trace) {
    const Context::Silence silence(engine_.context);
    constexpr unsigned most_refusals = 3;  // Four points of 13 bits are as sure as two primes.
    for (unsigned refusals = 0;; ++refusals) {
      try {
        const Specialisation::Point point = inner_.draw();
        Engine engine(engine_.context, engine_.kernels, engine_.field.prime(), trace);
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
    for (const Row& row : learnt_) program_->outputs.push_back(output_of(row));
    program_->prune();
    const Context::Silence silence(engine_.context);
    return refine(engine_, *program_, inner_.draw().coefficients).values != nullptr;
  }

  /// The monomials of an element, one for each of its interpolated polynomials.
  static std::vector<const Word*> monomials_of(const Row& row) {
    std::vector<const Word*> monomials{row.lead()};
    for (std::size_t j = row.start(); j < row.block->support.size(); ++j)
      monomials.push_back(row.block->support[j]);
    return monomials;
  }

  [[nodiscard]] bool agrees(const Interpolation& found, const Run& run) const {
    const Ring& ring = inner_.plan().target;
    auto polynomial = found.polynomials.begin();
    return std::ranges::equal(learnt_, run.basis, [&](const Row& learnt, const Row& row) {
      ExactPolynomial image{ring.list(), {}, {}};
      for (const Word* const monomial : monomials_of(learnt)) {
        engine_.context.charge(10 * static_cast<double>(polynomial->size()));
        const Element value = value_at(engine_.field, *polynomial++, run.point);
        if (value == 0) continue;
        image.support.push_back(monomial);
        image.residues.push_back(value);
      }
      if (image.size() == 0 || !ring.equal(image.support[0], learnt.lead())) return false;
      normalise(engine_.field.prime(), image);
      return image == from_row(ring, row);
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

  Rows stored(const Interpolation& found) {
    InterpolationLayout layout{static_cast<Index>(found.points), inner_.substitution(), {}};
    MonomialList columns = ring_.list();
    for (const Row& row : learnt_) {
      for (const Word* const monomial : monomials_of(row)) {
        const Index length = layout.lengths.emplace_back(found.polynomials[layout.lengths.size()].size());
        for (Index exponent = 0; exponent < length; ++exponent) {
          Word* const column = columns.append();
          ring_.repack(inner_.plan().target, monomial, column);
          ring_.set(column, ring_.variables() - 1, exponent);
        }
      }
    }
    const Rows rows = engine_.store(Step::Kind::interpolation, side_by_side(ring_, inputs_), layout.written(),
                                    found.as_rows(*program_, layout.lengths).value_or(ReducedRows{}), columns,
                                    {}, program_);
    const Reducers none(ring_, engine_.kernels, {});
    Rows basis;
    for (const Row& row : rows) basis.push_back(span_modulo(engine_, ring_, none, {row}).front());
    return basis;
  }

  Engine& engine_;
  const Ring& ring_;
  const Rows& inputs_;
  Races::Winners& winners_;
  Specialisation inner_;
  std::shared_ptr<Program> program_;
  Rows learnt_;  ///< The basis at the learning point.
};

std::uint64_t exponent_at_one_point(Engine& outer, const Plan& plan, const Rows& inputs,
                                    Races::Winners& winners) {
  if (plan.question.structure.parameters == 0) return solve(outer, plan, inputs, winners).exponent;
  const Specialisation inner(outer, plan, inputs, plan.question.operation);
  Engine engine(outer.context, outer.kernels, outer.field.prime());
  return exponent_at_one_point(engine, inner.plan(), inner.load(engine, inner.draw()), winners.at_points());
}

}  // namespace

Rows basis_by_interpolation(Engine& engine, const Plan& plan, const Rows& inputs, Races::Winners& winners) {
  return ByInterpolation(engine, plan, inputs, winners).run();
}

std::uint64_t exponent_at_points(Engine& engine, const Plan& plan, const Rows& inputs,
                                 Races::Winners& winners) {
  const Context::Silence silence(engine.context);
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
    const std::uint64_t exponent = exponent_at_one_point(engine, plan, inputs, winners);
    if (has_many_points(engine) || exponent_at_one_point(engine, plan, inputs, winners) == exponent)
      return exponent;
  }
  throw unlucky_points();
}

}  // namespace saturation
