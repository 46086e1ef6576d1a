#include "numeric/actions/sparse_fglm.hpp"

#include "numeric/actions/danilevsky.hpp"
#include "numeric/actions/hermite.hpp"
#include "numeric/actions/matrix_generator.hpp"
#include "numeric/actions/parametrisation.hpp"
#include "numeric/linear/dense_echelon.hpp"

namespace SATURATION_MODEL {
namespace {

/// One component of each vector.
std::vector<Element*> component(std::span<Element* const> rows, std::size_t part, std::size_t components) {
  std::vector<Element*> selected;
  for (std::size_t i = part; i < rows.size(); i += components) selected.push_back(rows[i]);
  return selected;
}

ReducedRows random_rows(Algebra& algebra, std::size_t height, std::size_t width) {
  ReducedRows rows = zero_rows(height, width);
  for (Element* const row : rows.dense)
    std::generate_n(row, width, [&] { return algebra.field.random(algebra.context.random()); });
  return rows;
}

/// Runs random linear forms on the powers of the truncated matrix until the recurrences have held for a
/// while. More forms shorten the sequence, and cost little beside many dense rows.
MatrixGenerator generate(Algebra& algebra, const Action& action) {
  const ActionLayout& layout = action.layout();
  const std::size_t most_forms = std::max<std::size_t>(64, 4UL * layout.start_vectors);
  const std::size_t forms =
      round_up(std::clamp<std::size_t>(action.dense_rows(0) / 10, RecurrentSequence::least_forms, most_forms),
               lane_step);
  const ReducedRows projection = random_rows(algebra, std::size_t{layout.kept} * layout.components, forms);
  ReducedRows current = zero_rows(action.start_rows().size(), layout.kept);
  ReducedRows next = zero_rows(current.size(), layout.kept);
  for (std::size_t i = 0; i < current.size(); ++i)
    std::copy_n(action.start_rows()[i], layout.kept, current.dense[i]);
  MatrixGenerator generator(algebra, layout.start_vectors, forms);
  for (std::size_t wanted = algebra.field.capped_prime() < 16 ? 3 : 1, predicted = 0;;) {
    ReducedRows term = zero_rows(layout.start_vectors, forms);
    for (std::size_t part = 0; part < layout.components; ++part) {
      algebra.add_product({term.dense.data(), component(current.dense, part, layout.components).data(),
                           projection.dense.data() + part * layout.kept, layout.start_vectors, layout.kept, 0,
                           forms});
    }
    predicted = generator.add_term(std::move(term)) ? predicted + 1 : 0;
    if (predicted == wanted) return generator;
    action.multiply_truncated(0, current.dense, next.dense);
    std::swap(current, next);
  }
}

/// Whether the recurrences annihilate the start vectors under the true action, by Horner's rule on random
/// combinations of them or, for a proof, on each. The vectors met on the way span all that the start vectors
/// generate, so this also shows that the truncation lost nothing.
bool annihilates(Algebra& algebra, const Action& action, Recurrences recurrences) {
  const ActionLayout& layout = action.layout();
  const std::size_t count = recurrences.size();
  const std::size_t length = longest(recurrences);
  ReducedRows aligned = zero_rows(count, (length + 1) * count);
  for (std::size_t i = 0; i < count; ++i) {
    std::copy_n(recurrences[i].coefficients.begin(), (recurrences[i].length + 1) * count,
                aligned.dense[i] + (length - recurrences[i].length) * count);
  }
  if (const std::size_t trials = algebra.context.proof() ? count : algebra.trials(); trials < count) {
    ReducedRows combined = zero_rows(trials, aligned.width);
    algebra.add_product({combined.dense.data(), random_rows(algebra, trials, count).dense.data(),
                         aligned.dense.data(), trials, count, 0, aligned.width});
    aligned = std::move(combined);
  }
  ReducedRows current = zero_rows(aligned.size() * layout.components, layout.size);
  ReducedRows next = zero_rows(current.size(), layout.size);
  for (std::size_t j = 0; j <= length; ++j) {
    action.multiply(0, current.dense, next.dense);
    std::swap(current, next);
    for (std::size_t part = 0; part < layout.components; ++part) {
      algebra.add_product({component(current.dense, part, layout.components).data(), aligned.dense.data(),
                           component(action.start_rows(), part, layout.components).data(), aligned.size(),
                           count, 0, layout.size});
    }
    for (Element*& row : aligned.dense) row += count;
  }
  return std::ranges::all_of(current.dense, [&](const Element* row) {
    return std::all_of(row, row + layout.size, [](Element value) { return value == 0; });
  });
}

/// The matrix that takes the last `longest` terms of a sequence of columns, oldest first, to the next;
/// nothing if the recurrences do not determine it.
std::optional<ReducedRows> transition(Algebra& algebra, Recurrences recurrences) {
  const std::size_t count = recurrences.size();
  const std::size_t length = longest(recurrences);
  DenseEchelon echelon(algebra, (length + 1) * count);
  const std::span<Element*> rows = echelon.incoming(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::copy_n(recurrences[i].coefficients.begin(), (recurrences[i].length + 1) * count, rows[i]);
  }
  echelon.absorb();
  const ReducedRows form = std::move(echelon).finish();
  if (form.size() < count || form.pivots.back() >= count) return std::nullopt;
  ReducedRows matrix = zero_rows(length * count, round_up(count, lane_step));
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    for (std::size_t i = 0; i < count; ++i)
      matrix.dense[k][i] = algebra.field.negate(form.dense[i][(length - k / count) * count + k % count]);
  }
  return matrix;
}

/// Turns the matrix that takes a window of terms to a later term into that for the term after it.
void look_further(Algebra& algebra, const ReducedRows& transition, std::size_t count, ReducedRows& leap) {
  std::vector<Element*>& rows = leap.dense;
  std::rotate(rows.begin(), rows.end() - static_cast<std::ptrdiff_t>(count), rows.end());
  const ReducedRows newest = zero_rows(count, leap.width);
  for (std::size_t i = 0; i < count; ++i) std::swap_ranges(rows[i], rows[i] + leap.width, newest.dense[i]);
  algebra.add_product(
      {rows.data(), transition.dense.data(), newest.dense.data(), rows.size(), count, 0, leap.width});
}

/// The first `wanted` sequences of one linear form, extended to `size` terms. A matrix that looks a whole
/// stretch ahead brings as many terms in one product.
std::vector<Univariate> extend(Algebra& algebra, const RecurrentSequence& sequence,
                               const ReducedRows& transition, std::size_t form, std::size_t wanted,
                               std::size_t size) {
  constexpr std::size_t longest_stretch = 24;  // Two bands of a product.
  const std::size_t count = sequence.recurrences.size();
  const std::size_t length = transition.size() / count;
  // Looking one term further costs as much as `count` terms, so that adds at most a quarter.
  const std::size_t stretch = std::clamp<std::size_t>(size / (4 * count), 1, longest_stretch);
  std::vector<Element> values((size + length + 2 * stretch) * count);
  for (std::size_t k = 0; k < length * count; ++k)
    values[k] = sequence.terms[k / count].dense[k % count][form];
  ReducedRows leap = zero_rows(transition.size(), transition.width);
  for (std::size_t k = 0; k < leap.size(); ++k) std::copy_n(transition.dense[k], leap.width, leap.dense[k]);
  // The terms that lie `distance` beyond so many windows from `first` on.
  const auto add_terms = [&](std::size_t first, std::size_t windows, std::size_t distance) {
    const ReducedRows terms = zero_rows(windows, leap.width);
    std::vector<const Element*> starts(windows);
    for (std::size_t i = 0; i < windows; ++i) starts[i] = &values[(first + i) * count];
    algebra.add_product(
        {terms.dense.data(), starts.data(), leap.dense.data(), windows, leap.size(), 0, leap.width});
    for (std::size_t i = 0; i < windows; ++i)
      std::copy_n(terms.dense[i], count, &values[(first + i + length + distance) * count]);
  };
  for (std::size_t distance = 0; distance + 1 < stretch; ++distance) {
    add_terms(0, 1, distance);
    look_further(algebra, transition, count, leap);
  }
  for (std::size_t first = 0; first + length + stretch - 1 < size; first += stretch)
    add_terms(first, stretch, stretch - 1);
  std::vector<Univariate> sequences(wanted, Univariate(size));
  for (std::size_t i = 0; i < wanted; ++i) {
    for (std::size_t k = 0; k < size; ++k) sequences[i][k] = values[k * count + i];
  }
  return sequences;
}

ReducedRows as_rows(const Field& field, const Parametrisation& parametrisation) {
  const std::size_t degree = parametrisation.eliminant.size() - 1;
  const std::size_t coordinates = degree == 0 ? 0 : parametrisation.coordinates.size();
  ReducedRows rows = zero_rows(coordinates + 1, coordinates + degree + 1);
  for (Index i = 0; i <= coordinates; ++i) {
    rows.pivots.push_back(i);
    const Univariate& values = i < coordinates ? parametrisation.coordinates[i] : parametrisation.eliminant;
    for (std::size_t k = 0; k < std::min(values.size(), degree); ++k) {
      rows.dense[i][rows.width - 1 - k] = i < coordinates ? field.negate(values[k]) : values[k];
    }
  }
  return rows;
}

}  // namespace

std::optional<ReducedRows> sparse_fglm(Algebra& algebra, const Action& action, Index coordinates,
                                       Index divisors) {
  const std::optional<RecurrentSequence> sequence = checked_recurrences(algebra, action);
  return sequence ? shape_basis(algebra, *sequence, coordinates, divisors) : std::nullopt;
}

std::optional<RecurrentSequence> checked_recurrences(Algebra& algebra, const Action& action) {
  const ActionLayout& layout = action.layout();
  const bool is_whole =
      layout.kept == layout.size && std::ranges::count(layout.images.front(), no_index) == 0;
  if (is_whole && layout.components == 1) {
    if (std::optional<RecurrentSequence> sequence = danilevsky(algebra, action)) {
      const std::size_t degree = total_length(sequence->recurrences);
      algebra.context.report("recurrences of ", layout.start_vectors,
                             " vectors by Danilevsky's method, degree ", degree);
      return degree > 0 ? std::move(sequence) : std::nullopt;
    }
  }

  // 1. The sequences r M^i v, and their recurrences by Berlekamp-Massey.
  RecurrentSequence sequence = generate(algebra, action).sequence();
  const std::size_t degree = total_length(sequence.recurrences);
  algebra.context.report("sequence of ", sequence.terms.size(), " blocks of ", layout.start_vectors,
                         " vectors, degree ", degree);

  // 2. The test for a bad vector r.
  if (!annihilates(algebra, action, sequence.recurrences) || degree == 0) return std::nullopt;
  algebra.context.report("recurrences checked against the true normal forms");
  return sequence;
}

// The lengths of true recurrences add up to at least the dimension of the module that the start vectors
// generate. A sequence of v with a minimal polynomial of that degree therefore shows that the powers of x on
// v fill it.
std::optional<ReducedRows> shape_basis(Algebra& algebra, const RecurrentSequence& sequence, Index coordinates,
                                       Index divisors) {
  // 3. The eliminant from one scalar sequence, and the other coordinates from Hankel systems.
  const std::size_t degree = total_length(sequence.recurrences);
  const std::optional<ReducedRows> matrix = transition(algebra, sequence.recurrences);
  for (std::size_t form = 0;
       matrix && form < (algebra.field.capped_prime() < 1000 ? RecurrentSequence::least_forms : 1); ++form) {
    const std::vector<Univariate> sequences =
        extend(algebra, sequence, *matrix, form, 1 + coordinates + divisors, 2 * degree);
    if (const auto parametrisation = parametrise(algebra, sequences, degree, coordinates)) {
      algebra.context.report("shape position, eliminant of degree ", parametrisation->eliminant.size() - 1);
      return as_rows(algebra.field, *parametrisation);
    }
  }
  return std::nullopt;
}

std::optional<ReducedRows> hermite_relations(Algebra& algebra, const RecurrentSequence& sequence,
                                             std::size_t dimension, std::span<const Index> order) {
  if (total_length(sequence.recurrences) != dimension) return std::nullopt;
  const std::size_t count = sequence.recurrences.size();
  UnivariateMatrix matrix;
  for (const auto& [coefficients, length] : sequence.recurrences) {
    std::vector<Univariate>& row = matrix.emplace_back(count);
    for (std::size_t column = 0; column < count; ++column) {
      const std::size_t vector = order.empty() ? column : order[column];
      for (std::size_t k = length + 1; k-- > 0;) row[column].push_back(coefficients[k * count + vector]);
      row[column] = trimmed(std::move(row[column]));
    }
  }
  algebra.context.report("relations between ", count, " vectors, degree ", dimension);
  const std::optional<UnivariateMatrix> form = hermite_form(algebra, matrix);
  if (!form) return std::nullopt;

  std::vector<Index> ends;
  for (std::size_t i = 0; i < count; ++i) ends.push_back((i == 0 ? 0 : ends.back()) + (*form)[i][i].size());
  ReducedRows rows = zero_rows(count, ends.back());
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i; j < count; ++j)
      std::ranges::copy((*form)[i][j], std::reverse_iterator(rows.dense[i] + ends[j]));
    rows.dense[i][rows.pivots.emplace_back(ends[i] - (*form)[i][i].size())] = 0;
  }
  return rows;
}

}  // namespace SATURATION_MODEL
