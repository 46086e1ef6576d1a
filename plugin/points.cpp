#include "points.hpp"

#include "call/arena.hpp"
#include "interrupts.hpp"
#include "singular.hpp"
#include "writing.hpp"

namespace saturation::plugin {
namespace {

/// Makes the value a list, which owns its entries from then on, and returns those.
leftv make_list(leftv value, std::size_t count) {
  auto* const list = static_cast<lists>(omAllocBin(slists_bin));
  list->Init(static_cast<int>(count));
  value->rtyp = LIST_CMD;
  value->data = list;
  return list->m;
}

number fraction_of(const mpq_class& value, coeffs numbers) {
  number top = number_of(value.get_num_mpz_t(), numbers);
  if (value.get_den() == 1) return top;
  number bottom = number_of(value.get_den_mpz_t(), numbers);
  number result = n_Div(top, bottom, numbers);
  n_Normalize(result, numbers);
  n_Delete(&top, numbers);
  n_Delete(&bottom, numbers);
  return result;
}

/// The polynomial in the field's generator with these coefficients.
void write_number(std::span<const mpq_class> coefficients, leftv value) {
  coeffs numbers = currRing->cf;
  number sum = fraction_of(coefficients.back(), numbers);
  for (std::size_t i = coefficients.size() - 1; i-- > 0;) {
    number generator = n_Param(1, numbers);
    number term = fraction_of(coefficients[i], numbers);
    n_InpMult(sum, generator, numbers);
    n_InpAdd(sum, term, numbers);
    n_Delete(&generator, numbers);
    n_Delete(&term, numbers);
  }
  value->rtyp = NUMBER_CMD;
  value->data = sum;
}

}  // namespace

void write_representation(Representation representation, const general::Space& space, leftv result) {
  if (std::ranges::max(representation.eliminant.exponents) == 0) {
    make_list(result, 0);
    return;
  }
  const auto first =
      owned(write_in_space({representation.form, representation.eliminant, representation.denominator}, space,
                           false, currRing),
            currRing);
  ideal numerators = write_in_space(std::move(representation.numerators), space, false, currRing);
  sleftv* const entries = make_list(result, 4);
  for (int i = 0; i < 3; ++i) {
    entries[i].rtyp = POLY_CMD;
    entries[i].data = std::exchange(first->m[i], nullptr);
  }
  entries[3].rtyp = IDEAL_CMD;
  entries[3].data = numerators;
}

void write_points(const std::vector<Point>& points, Over over, leftv result) {
  constexpr std::size_t bytes_per_coordinate = 1024;  // A list of four numbers of some hundred bits.
  core::require_memory(points.empty() ? 0 : points.size() * points.front().size() * bytes_per_coordinate);
  leftv next = make_list(result, points.size());
  for (const Point& point : points) {
    InterruptGuard::check();
    leftv entry = make_list(next++, point.size());
    for (const Coordinate& coordinate : point) {
      if (over == Over::field) {
        write_number(coordinate, entry++);
        continue;
      }
      leftv end = make_list(entry++, coordinate.size());
      for (const mpq_class& value : coordinate) write_number({&value, 1}, end++);
    }
  }
}

}  // namespace saturation::plugin
