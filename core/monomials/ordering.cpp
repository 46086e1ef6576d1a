#include "monomials/ordering.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>

#include <flint/ulong_extras.h>
#include <unordered_set>

namespace saturation::core {
namespace {

/// The rank of the forms modulo a prime, which is at most their rank.
std::size_t rank_modulo(const Ordering& ordering, std::size_t variables, std::int64_t prime) {
  using Row = std::map<std::uint32_t, std::int64_t>;
  std::vector<Row> pivots(variables);
  std::size_t rank = 0;
  const auto add = [&](Row& row, std::uint32_t variable, std::int64_t value) {
    if ((row[variable] = (row[variable] + value % prime + prime) % prime) == 0) row.erase(variable);
  };
  for (auto form = ordering.forms.rbegin(); form != ordering.forms.rend(); ++form) {
    Row row;
    for (const auto [variable, value] : *form) add(row, variable, value);
    while (!row.empty() && !pivots[row.begin()->first].empty()) {
      const Row& pivot = pivots[row.begin()->first];
      const std::int64_t factor =
          -row.begin()->second * static_cast<std::int64_t>(n_invmod(pivot.begin()->second, prime)) % prime;
      for (const auto& [variable, value] : pivot) add(row, variable, factor * value);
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

Ordering in_blocks(Ordering first, std::size_t variables, Ordering second) {
  for (Ordering::Form& form : second.forms) {
    for (Ordering::Weight& weight : form) weight.variable += variables;
    first.forms.push_back(std::move(form));
  }
  return first;
}

std::optional<Weights> degree_weights(const Ordering& ordering, std::size_t variables) {
  Weights weights(variables);
  if (!ordering.forms.empty()) {
    for (const auto [variable, value] : ordering.forms.front()) weights[variable] = value;
  }
  if (std::ranges::any_of(weights, [](Degree weight) { return weight <= 0; })) return std::nullopt;
  return weights;
}

bool is_global(const Ordering& ordering, std::size_t variables) {
  std::unordered_set<std::uint32_t> seen;
  for (const Ordering::Form& form : ordering.forms) {
    for (const auto [variable, value] : form) {
      if (value != 0 && variable < variables && seen.insert(variable).second && value < 0) return false;
    }
  }
  return true;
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
                "the ordering does not compare some variable; give each a weight in some form");
  }
  const auto has_full_rank = [&](std::uint32_t prime) {
    return rank_modulo(ordering, variables, prime) == variables;
  };
  if (!is_triangular(ordering, variables) && !has_full_rank(2147483629) && !has_full_rank(1999999973)) {
    throw Error(Error::Kind::invalid_input,
                "the ordering leaves ties between monomials; add forms that break them");
  }
}

}  // namespace saturation::core

namespace saturation {

Ordering Ordering::lexicographic(std::size_t variables) {
  Ordering ordering;
  for (std::uint32_t variable = 0; variable < variables; ++variable)
    ordering.forms.push_back({{variable, 1}});
  return ordering;
}

Ordering Ordering::degree_reverse_lexicographic(std::size_t variables) {
  return weighted_reverse_lexicographic(core::Weights(variables, 1));
}

Ordering Ordering::weighted_reverse_lexicographic(const std::vector<std::int64_t>& weights) {
  return core::reverse_lexicographic_ending_in(weights, weights.size() - 1);
}

}  // namespace saturation
