#include "numeric/replay/interpolation.hpp"

#include <numeric>
#include <set>

#include "numeric/replay/images.hpp"

namespace saturation::core {
namespace {

std::vector<Element> substituted(const Field& field, const Substitution& substitution,
                                 std::span<const Residue> terms, Element point, std::size_t count) {
  std::vector<Element> values(count);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    Element& value = values[substitution.places[i]];
    value = field.reduce(value + terms[i] * field.power(point, substitution.exponents[i]));
  }
  return values;
}

/// Interpolation through fixed points, as one matrix product for many functions.
class Lagrange {
 public:
  Lagrange(Algebra& algebra, const std::vector<Element>& points) : algebra_(algebra), points_(points) {
    const Field& field = algebra.field;
    const std::size_t size = points.size();
    algebra.context.charge(Cost::field_operation, 3 * size * size);
    for (const Element point : points) modulus_ = product(algebra, {field.negate(point), 1}, modulus_);
    basis_ = zero_rows(size, size, algebra.context.arena());
    for (std::size_t k = 0; k < size; ++k) {
      algebra.context.check_interrupt();
      Element* const row = basis_.dense[k];
      Element carry = 0;
      for (std::size_t i = size; i-- > 0;)
        row[i] = carry = field.reduce(Accumulator{carry} * points[k] + modulus_[i + 1]);
      scales_.push_back(field.inverse(value_at(field, {row, size}, points[k])));
    }
  }

  /// The polynomials that take the values of each row, times those of the factor.
  [[nodiscard]] std::vector<Univariate> through(const ReducedRows& values, const Univariate& factor) const {
    const Field& field = algebra_.field;
    const std::size_t size = points_.size();
    algebra_.context.charge(Cost::field_operation, size * (values.size() + factor.size()));
    const ReducedRows left = zero_rows(values.size(), size, values.arena);
    for (std::size_t k = 0; k < size; ++k) {
      const Element scale = field.multiply(scales_[k], value_at(field, factor, points_[k]));
      for (std::size_t i = 0; i < left.size(); ++i)
        left.dense[i][k] = field.multiply(values.dense[i][k], scale);
    }
    const ReducedRows sums = zero_rows(values.size(), size, values.arena);
    algebra_.add_product(
        {sums.dense.data(), left.dense.data(), basis_.dense.data(), left.size(), size, 0, size});
    std::vector<Univariate> polynomials;
    for (const Element* const row : sums.dense) polynomials.push_back(trimmed({row, row + size}));
    return polynomials;
  }

  /// The monic denominator of a fraction that agrees with the polynomial on the points and leaves `spare` of
  /// them unused. It shows as a quotient of high degree in Euclid's algorithm.
  [[nodiscard]] std::optional<Univariate> denominator(Univariate polynomial, std::size_t spare) const {
    EuclideanRow dividend{modulus_, {}};
    EuclideanRow divisor{std::move(polynomial), {1}};
    while (dividend.front().size() <= divisor.front().size() + spare) {
      if (divisor.front().empty()) return std::nullopt;
      euclid(algebra_, dividend, divisor, divisor.front().size() - 1);
    }
    return monic(algebra_, divisor.back());
  }

 private:
  Algebra& algebra_;
  const std::vector<Element>& points_;
  Univariate modulus_{1};
  ReducedRows basis_;            ///< The modulus over each of its linear factors.
  std::vector<Element> scales_;  ///< The inverses of their values at their own points.
};

class Interpolator {
 public:
  Interpolator(Algebra& algebra, const Program& program, const Substitution& substitution,
               std::span<const Residue> terms)
      : algebra_(algebra), program_(program), substitution_(substitution), terms_(terms) {}

  std::optional<Interpolation> run(std::size_t least, std::size_t most) && {
    for (std::size_t wanted = least; wanted <= most && sample(wanted); wanted += 2 + wanted / 5) {
      const Lagrange lagrange(algebra_, points_);
      while (done_ < program_.outputs.size() && reconstruct_next(lagrange))
        first_ += program_.outputs[done_++].count;
      if (done_ == program_.outputs.size()) return Interpolation{std::move(polynomials_), wanted};
    }
    return std::nullopt;
  }

 private:
  /// Each spare point lets a wrong fraction pass with a chance of one in the prime, for each step of Euclid's
  /// algorithm.
  [[nodiscard]] std::size_t spare() const { return algebra_.field.prime() < 1U << 24 ? 3 : 2; }

  bool sample(std::size_t wanted) {
    // A point misses the trace with a chance of about the number of pivots over the prime.
    constexpr std::size_t misses_per_point = 4;
    constexpr std::size_t first_misses = 16;
    // The meter hears of a batch only after it, so a batch stays within a turn of a race.
    constexpr double batch_work = 2e6;
    Context& context = algebra_.context;
    const std::size_t together = runs_together(program_);
    while (points_.size() < wanted) {
      if (draws_ > first_misses + (1 + misses_per_point) * points_.size()) return false;
      std::vector<Element> batch;
      const std::size_t size = std::min(
          wanted - points_.size(),
          context.threads() * round_up(static_cast<std::size_t>(1 + batch_work / replay_cost_), together));
      for (std::size_t i = 0; i < size; ++i, ++draws_) {
        if (const Element point = algebra_.field.random(context.random()); drawn_.insert(point).second)
          batch.push_back(point);
      }
      if (batch.empty()) continue;
      double work = 0;
      std::vector<Image> images = compute_images(
          context, algebra_.kernels, program_, std::vector(batch.size(), algebra_.field.prime()),
          [&](std::size_t i, const Field& field) {
            return substituted(field, substitution_, terms_, batch[i], program_.input_size());
          },
          work);
      context.charge(Cost::estimate, work);
      replay_cost_ = work / static_cast<double>(batch.size());
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!images[i].values) continue;
        points_.push_back(batch[i]);
        images_.push_back(std::move(images[i]));
      }
    }
    return true;
  }

  /// A random combination of the coefficients has their common denominator, unless a numerator then turns out
  /// to need all points.
  bool reconstruct_next(const Lagrange& lagrange) {
    const std::size_t count = program_.outputs[done_].count;
    const std::size_t size = points_.size();
    const ReducedRows values = zero_rows(count, size, algebra_.context.arena());
    for (std::size_t k = 0; k < size; ++k) {
      for (std::size_t j = 0; j < count; ++j) values.dense[j][k] = (*images_[k].values)[first_ + j];
    }
    std::vector<Element> factors(count);
    for (Element& factor : factors) factor = algebra_.field.random(algebra_.context.random());
    const Element* const left = factors.data();
    const ReducedRows combination = zero_rows(1, size);
    algebra_.add_product({combination.dense.data(), &left, values.dense.data(), 1, count, 0, size});
    const std::optional<Univariate> denominator =
        lagrange.denominator(lagrange.through(combination, {1}).front(), spare());
    if (!denominator) return false;
    std::vector<Univariate> numerators = lagrange.through(values, *denominator);
    if (std::ranges::any_of(numerators,
                            [&](const Univariate& numerator) { return numerator.size() + spare() > size; }))
      return false;
    polynomials_.push_back(*denominator);
    std::ranges::move(numerators, std::back_inserter(polynomials_));
    return true;
  }

  Algebra& algebra_;
  const Program& program_;
  const Substitution& substitution_;
  std::span<const Residue> terms_;
  std::set<Element> drawn_;
  std::size_t draws_ = 0;
  double replay_cost_ = std::numeric_limits<double>::infinity();
  std::vector<Element> points_;
  std::vector<Image> images_;  ///< For each point.
  std::vector<Univariate> polynomials_;
  std::size_t done_ = 0;   ///< The outputs that are interpolated.
  std::size_t first_ = 0;  ///< The place of the next one in an image.
};

}  // namespace

SamplePoint random_point(Algebra& algebra, const Substitution& substitution, std::span<const Residue> terms,
                         std::size_t count) {
  algebra.context.charge(Cost::field_operation, 3 * terms.size());
  const Element value = algebra.field.random(algebra.context.random());
  const std::vector<Element> inputs = substituted(algebra.field, substitution, terms, value, count);
  return {value, {inputs.begin(), inputs.end()}};
}

std::vector<Residue> Interpolation::values_at(Algebra& algebra, Residue point) const {
  std::vector<Residue> values;
  for (const Univariate& polynomial : polynomials) {
    algebra.context.charge(Cost::field_operation, 2 * polynomial.size());
    values.push_back(value_at(algebra.field, polynomial, algebra.field.reduce(point)));
  }
  return values;
}

std::optional<ReducedRows> Interpolation::as_rows(const Program& program,
                                                  std::span<const Index> lengths) const {
  ReducedRows rows;
  std::size_t next = 0;
  for (const Output& output : program.outputs) {
    SparseRow& row = rows.sparse.emplace_back();
    for (const std::size_t end = next + output.count + 1; next < end; rows.width += lengths[next++]) {
      if (polynomials[next].size() > lengths[next]) return std::nullopt;
      for (Index i = 0; i < polynomials[next].size(); ++i) {
        if (polynomials[next][i] != 0) row.push_back({rows.width + i, polynomials[next][i]});
      }
    }
  }
  return rows;
}

std::optional<Interpolation> interpolate(Algebra& algebra, const Program& program,
                                         const Substitution& substitution, std::span<const Residue> terms,
                                         std::size_t least, std::size_t most) {
  return Interpolator(algebra, program, substitution, terms).run(least, most);
}

std::optional<ReducedRows> repeat_interpolation(Algebra& algebra, const task::Interpolation& task,
                                                const ReducedRows& terms) {
  std::vector<Residue> residues(terms.width);
  terms.for_each_entry(0, [&](Index column, Element value) { residues[column] = value; });
  // An unlucky combination of the coefficients costs one more round of points.
  const std::size_t most = 2 * std::size_t{task.points} + 8;
  const std::optional<Interpolation> found =
      interpolate(algebra, *task.program, task.substitution, residues, task.points, most);
  return found ? found->as_rows(*task.program, task.lengths) : std::nullopt;
}

}  // namespace saturation::core
