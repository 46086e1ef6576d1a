#include "rationals/exact_rows.hpp"

#include <cmath>

namespace saturation::core {
namespace {

/// Monic rows by pivot, of which only the tails are stored.
using Tails = std::map<Index, ExactRow>;

std::size_t limbs(const mpz_class& value) {
  return mpz_size(value.get_mpz_t());
}

/// So many products of numbers with these limbs.
void announce_product(Allowance& allowance, std::size_t left, std::size_t right, double count = 1) {
  const auto [shorter, longer] = std::minmax(left, right);
  const double depth = std::log2(static_cast<double>(shorter) + 1);
  allowance.spend(30 + count * static_cast<double>(longer) * 1.5 * depth * depth);
  require_memory(8 * sizeof(mp_limb_t) * longer);
}

mpq_class product(Allowance& allowance, const mpq_class& left, const mpq_class& right) {
  announce_gcd(allowance, left.get_num(), right.get_den());
  announce_gcd(allowance, left.get_den(), right.get_num());
  announce_product(allowance, limbs(left.get_num()) + limbs(left.get_den()),
                   limbs(right.get_num()) + limbs(right.get_den()));
  return left * right;
}

/// Clears the row at the pivots.
void eliminate(Allowance& allowance, ExactRow& row, const Tails& tails) {
  for (auto entry = row.begin(); entry != row.end();) {
    const auto tail = tails.find(entry->first);
    if (tail == tails.end()) {
      ++entry;
      continue;
    }
    const mpq_class factor = -row.extract(entry).mapped();
    for (const auto& [column, value] : tail->second) add_product(allowance, row, column, factor, value);
    entry = row.upper_bound(tail->first);
  }
}

/// The row is not zero, and its first column is no pivot yet.
void insert_monic(Allowance& allowance, ExactRow row, Tails& tails) {
  const auto pivot = row.extract(row.begin());
  const mpq_class inverse = 1 / pivot.mapped();
  for (auto& entry : row) entry.second = product(allowance, entry.second, inverse);
  tails.emplace(pivot.key(), std::move(row));
}

}  // namespace

// Where the numbers are polynomials in a few tall ones, Euclid's algorithm mostly ends within some steps.
void announce_gcd(Allowance& allowance, const mpz_class& left, const mpz_class& right) {
  constexpr double products_per_gcd = 12;
  constexpr std::size_t long_limbs = 64;  // Shorter numbers are not worth the look.
  constexpr int steps = 32;               // They take a part of the time of a whole one.
  const auto announce_whole = [&](const mpz_class& one, const mpz_class& other) {
    const std::size_t shorter = std::min(limbs(one), limbs(other));
    announce_product(allowance, limbs(one), limbs(other));
    announce_product(allowance, shorter, shorter, products_per_gcd);
  };
  if (std::min(limbs(left), limbs(right)) < long_limbs) return announce_whole(left, right);
  mpz_class first = left;
  mpz_class second = right;
  for (int step = 0; step < steps && limbs(second) >= long_limbs; ++step) {
    // The division is done here as well as by the caller.
    announce_product(allowance, std::max(limbs(first), limbs(second)) - limbs(second) + 1, limbs(second), 2);
    first %= second;
    std::swap(first, second);
  }
  announce_whole(first, second);
}

void add_product(Allowance& allowance, ExactRow& row, Index column, const mpq_class& left,
                 const mpq_class& right) {
  const mpq_class term = product(allowance, left, right);
  mpq_class& sum = row[column];
  announce_gcd(allowance, sum.get_den(), term.get_den());
  announce_gcd(allowance, term.get_num(), sum.get_den());  // It stands for that of the new numerator.
  if ((sum += term) == 0) row.erase(column);
}

std::vector<Index> echelonize(Allowance& allowance, ExactRows& rows) {
  Tails tails;
  for (ExactRow& row : std::exchange(rows, {})) {
    eliminate(allowance, row, tails);
    if (!row.empty()) insert_monic(allowance, std::move(row), tails);
  }
  for (auto tail = tails.rbegin(); tail != tails.rend(); ++tail) eliminate(allowance, tail->second, tails);
  std::vector<Index> pivots;
  for (auto& [pivot, tail] : tails) {
    pivots.push_back(pivot);
    rows.push_back(std::move(tail));
  }
  return pivots;
}

// Further columns record how each row is made of the vectors.
std::optional<ExactRows> relations(Allowance& allowance, ExactRows vectors, Index width,
                                   const std::vector<Index>& dependent) {
  Tails tails;
  ExactRows found;
  for (Index i = vectors.size(); found.size() < dependent.size();) {
    ExactRow& row = vectors[--i];
    row.emplace(width + i, 1);
    eliminate(allowance, row, tails);
    const bool is_wanted = i == dependent[dependent.size() - 1 - found.size()];
    if (row.begin()->first < width) {
      if (is_wanted) return std::nullopt;
      insert_monic(allowance, std::move(row), tails);
    } else if (is_wanted) {
      row.erase(row.begin());
      ExactRow& tail = found.emplace_back();
      for (auto& [column, value] : row) tail.emplace(column - width, std::move(value));
    }
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace saturation::core
