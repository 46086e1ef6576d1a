#include "rationals/exact_replay.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <ranges>

namespace saturation::core {
namespace {

/// Entries that are not zero, by column.
using ExactRow = std::map<Index, mpq_class>;

/// Announces a greatest common divisor, or a part of its work. A product costs about a twelfth.
void spend_on(Allowance& allowance, const mpz_class& left, const mpz_class& right, double part = 1) {
  const auto [shorter, longer] = std::minmax({mpz_size(left.get_mpz_t()), mpz_size(right.get_mpz_t())});
  const double depth = std::log2(static_cast<double>(shorter) + 1);
  allowance.spend(30 + part * static_cast<double>(longer) * 18 * depth * depth);
  require_memory(8 * sizeof(mp_limb_t) * longer);
}

class ExactReplay {
 public:
  ExactReplay(const Program& program, Allowance& allowance) : allowance_(allowance) {
    for (const std::vector<PlainInteger>& input : program.inputs) {
      ExactRow& row = blocks_.emplace_back(1).front();
      for (Index j = 0; j < input.size(); ++j) row.emplace(j, input[j].to_mpz());
    }
  }

  /// False unless the result has the recorded shape.
  bool run(const Step& step) {
    std::vector<ExactRow> rows;
    for (Index target = 0; target < step.matrix.targets; ++target) rows.push_back(remainder(step, target));
    if (step.is<task::Echelon>() && echelonize(rows) != step.pivots) return false;
    if (rows.size() != step.rows) return false;
    for (const Cluster& cluster : step.clusters) {
      std::vector<ExactRow>& block = blocks_.emplace_back();
      for (const Index i : cluster.rows) {
        ExactRow& row = block.emplace_back();
        for (auto& [column, value] : rows[i]) {
          const auto place = std::ranges::lower_bound(cluster.columns, column);
          if (place == cluster.columns.end() || *place != column) return false;
          row.emplace(place - cluster.columns.begin(), std::move(value));
        }
      }
    }
    return true;
  }

  /// The least common denominator leaves no common factor.
  [[nodiscard]] Lifter::Lifted primitive(const Output& output) const {
    Lifter::Lifted lifted(output.count + std::size_t{1});
    mpz_class& common = lifted.front() = 1;
    if (output.count == 0) return lifted;
    const auto terms = part(blocks_[output.block][output.row], output.start, output.start + output.count);
    for (const auto& [column, value] : terms) {
      spend_on(allowance_, common, value.get_den());
      common = lcm(common, value.get_den());
    }
    for (const auto& [column, value] : terms)
      lifted[1 + column - output.start] = common / value.get_den() * value.get_num();
    return lifted;
  }

 private:
  struct Terms {
    ExactRow::const_iterator first;
    ExactRow::const_iterator last;
    [[nodiscard]] ExactRow::const_iterator begin() const { return first; }
    [[nodiscard]] ExactRow::const_iterator end() const { return last; }
  };

  static Terms part(const ExactRow& row, Index begin, Index end) {
    return {row.lower_bound(begin), row.lower_bound(end)};
  }

  [[nodiscard]] mpq_class product(const mpq_class& left, const mpq_class& right) const {
    spend_on(allowance_, left.get_num(), right.get_den());
    spend_on(allowance_, left.get_den(), right.get_num());
    spend_on(allowance_, left.get_num(), right.get_num(), 1.0 / 12);
    return left * right;
  }

  void add(ExactRow& row, Index column, const mpq_class& term) const {
    mpq_class& sum = row[column];
    spend_on(allowance_, sum.get_den(), term.get_den(), 2);
    if ((sum += term) == 0) row.erase(column);
  }

  void add_tail(ExactRow& row, const Step& step, const MatrixRow& source, const mpq_class& factor) const {
    const Panel& panel = step.matrix.panels[source.panel];
    if (source.start == panel.end) return;
    for (const auto& [j, value] :
         part(blocks_[step.operands[panel.operand]][source.row], source.start, panel.end))
      add(row, panel.columns[j], product(factor, value));
  }

  [[nodiscard]] ExactRow remainder(const Step& step, Index target) const {
    const Matrix& matrix = step.matrix;
    ExactRow row;
    for (const MatrixRow& source : matrix.sources_of(target)) {
      if (source.lead != no_index) add(row, source.lead, 1);
      add_tail(row, step, source, 1);
    }
    while (!row.empty() && row.begin()->first < matrix.pivots) {
      const auto entry = row.extract(row.begin());
      add_tail(row, step, matrix.reducers[matrix.reducer_of_pivot[entry.key()]], -entry.mapped());
    }
    ExactRow free;
    for (auto& [column, value] : row) free.emplace(column - matrix.pivots, std::move(value));
    return free;
  }

  /// Clears the row at the pivots of monic rows, of which only the tails are stored.
  void eliminate(ExactRow& row, const std::map<Index, ExactRow>& tails) const {
    for (auto entry = row.begin(); entry != row.end();) {
      const auto tail = tails.find(entry->first);
      if (tail == tails.end()) {
        ++entry;
        continue;
      }
      const mpq_class factor = -row.extract(entry).mapped();
      for (const auto& [column, value] : tail->second) add(row, column, product(factor, value));
      entry = row.upper_bound(tail->first);
    }
  }

  /// Replaces the rows by the tails of their reduced echelon form, and returns its pivots.
  std::vector<Index> echelonize(std::vector<ExactRow>& rows) const {
    std::map<Index, ExactRow> tails;
    for (ExactRow& row : std::exchange(rows, {})) {
      eliminate(row, tails);
      if (row.empty()) continue;
      const auto pivot = row.extract(row.begin());
      const mpq_class inverse = 1 / pivot.mapped();
      for (auto& entry : row) entry.second = product(entry.second, inverse);
      tails.emplace(pivot.key(), std::move(row));
    }
    for (auto tail = tails.rbegin(); tail != tails.rend(); ++tail) eliminate(tail->second, tails);
    std::vector<Index> pivots;
    for (auto& [pivot, tail] : tails) {
      pivots.push_back(pivot);
      rows.push_back(std::move(tail));
    }
    return pivots;
  }

  Allowance& allowance_;
  std::vector<std::vector<ExactRow>> blocks_;
};

}  // namespace

double exact_operations(const Program& program) {
  double operations = 0;
  for (const Step& step : program.trace) {
    if (!step.is<task::Echelon>() && !step.is<task::Remainders>())
      return std::numeric_limits<double>::infinity();
    operations += step.matrix.entries * std::sqrt(step.matrix.targets);
  }
  return operations;
}

std::optional<std::vector<Lifter::Lifted>> replay_exactly(const Program& program, Allowance& allowance) {
  ExactReplay replay(program, allowance);
  if (!std::ranges::all_of(program.trace, [&](const Step& step) { return replay.run(step); }))
    return std::nullopt;
  std::vector<Lifter::Lifted> outputs;
  for (const Output& output : program.outputs) outputs.push_back(replay.primitive(output));
  return outputs;
}

}  // namespace saturation::core
