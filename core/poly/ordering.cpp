#include "poly/ordering.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>

#include "arith/field.hpp"

namespace saturation {
namespace {

/// The rank of the forms modulo a prime, which is at most their rank.
std::size_t rank_modulo(const Ordering& ordering, std::size_t variables, const Field& field) {
  using Row = std::map<std::uint32_t, Element>;
  std::vector<Row> pivots(variables);
  std::size_t rank = 0;
  const auto add = [&](Row& row, std::uint32_t variable, Element value) {
    if ((row[variable] = field.add(row[variable], value)) == 0) row.erase(variable);
  };
  for (auto form = ordering.forms.rbegin(); form != ordering.forms.rend(); ++form) {
    Row row;
    for (const auto [variable, value] : *form) add(row, variable, field.reduce(value));
    while (!row.empty() && !pivots[row.begin()->first].empty()) {
      const Row& pivot = pivots[row.begin()->first];
      const Element factor = field.multiply(-row.begin()->second, field.inverse(pivot.begin()->second));
      for (const auto& [variable, value] : pivot) add(row, variable, field.multiply(factor, value));
    }
    if (row.empty()) continue;
    pivots[row.begin()->first] = row;
    ++rank;
  }
  return rank;
}

/// Usual orderings need no elimination: read backwards, each form brings in one more variable.
bool is_triangular(const Ordering& ordering, std::size_t variables) {
  std::vector<bool> known(variables);
  std::size_t count = 0;
  for (auto form = ordering.forms.rbegin(); form != ordering.forms.rend(); ++form) {
    const auto is_new = [&](const Ordering::Weight& weight) {
      return weight.value != 0 && !known[weight.variable];
    };
    if (std::ranges::count_if(*form, is_new) != 1) continue;
    known[std::ranges::find_if(*form, is_new)->variable] = true;
    ++count;
  }
  return count == variables;
}

}  // namespace

Ordering Ordering::lexicographic(std::size_t variables) {
  Ordering ordering;
  for (std::uint32_t variable = 0; variable < variables; ++variable)
    ordering.forms.push_back({{variable, 1}});
  return ordering;
}

Ordering Ordering::degree_reverse_lexicographic(std::size_t variables) {
  return weighted_reverse_lexicographic(Weights(variables, 1));
}

Ordering Ordering::weighted_reverse_lexicographic(const std::vector<std::int64_t>& weights) {
  return reverse_lexicographic_ending_in(weights, weights.size() - 1);
}

Ordering reverse_lexicographic_ending_in(const Weights& weights, std::size_t last) {
  Ordering ordering{{form_of(weights)}};
  if (weights.empty()) return ordering;
  ordering.forms.push_back({{static_cast<std::uint32_t>(last), -1}});
  for (std::uint32_t variable = weights.size(); variable-- > 0;) {
    if (variable != last) ordering.forms.push_back({{variable, -1}});
  }
  ordering.forms.pop_back();  // The degree and the other exponents determine the last one.
  return ordering;
}

Ordering::Form form_of(const Weights& weights) {
  Ordering::Form form;
  for (std::uint32_t variable = 0; variable < weights.size(); ++variable) {
    if (weights[variable] != 0) form.push_back({variable, weights[variable]});
  }
  return form;
}

Ordering refined(Ordering::Form form, const Ordering& ordering) {
  Ordering result{{std::move(form)}};
  result.forms.insert(result.forms.end(), ordering.forms.begin(), ordering.forms.end());
  return result;
}

std::optional<Weights> degree_weights(const Ordering& ordering, std::size_t variables) {
  Weights weights(variables);
  if (!ordering.forms.empty()) {
    for (const auto [variable, value] : ordering.forms.front()) weights[variable] = value;
  }
  if (std::ranges::any_of(weights, [](Degree weight) { return weight <= 0; })) return std::nullopt;
  return weights;
}

void validate(const Ordering& ordering, std::size_t variables) {
  constexpr Degree largest_sum = Degree{1} << 31;
  Weights first_weight(variables);
  std::vector<const Ordering::Form*> last_seen(variables);
  for (const Ordering::Form& form : ordering.forms) {
    Degree sum = 0;
    for (const auto [variable, value] : form) {
      if (variable >= variables || std::exchange(last_seen[variable], &form) == &form) {
        throw Error(
            Error::Kind::invalid_input,
            "a form of the ordering names a variable twice or one that the ring lacks; correct the form");
      }
      if (value < -largest_sum || value > largest_sum || (sum += std::abs(value)) > largest_sum) {
        throw Error(Error::Kind::limit,
                    "the weights of the ordering add up to more than 2^31; use smaller ones");
      }
      if (first_weight[variable] == 0) first_weight[variable] = value;
    }
  }
  if (std::ranges::any_of(first_weight, [](Degree weight) { return weight <= 0; })) {
    throw Error(Error::Kind::invalid_input,
                "the ordering is not global; make the first nonzero weight of every variable positive");
  }
  const auto has_full_rank = [&](std::uint32_t prime) {
    return rank_modulo(ordering, variables, Field(prime)) == variables;
  };
  if (!is_triangular(ordering, variables) && !has_full_rank(2147483629) && !has_full_rank(1999999973)) {
    throw Error(Error::Kind::invalid_input,
                "the ordering leaves ties between monomials; add forms that break them");
  }
}

}  // namespace saturation
