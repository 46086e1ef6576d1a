#include "rationals/exact_replay.hpp"

#include <cmath>
#include <limits>

#include "rationals/exact_rows.hpp"

namespace saturation::core {
namespace {

/// Rows of this width, side by side.
ExactRow joined(std::span<const ExactRow> parts, Index width) {
  ExactRow whole;
  for (Index part = 0; part < parts.size(); ++part) {
    for (const auto& [column, value] : parts[part]) whole.emplace(part * width + column, value);
  }
  return whole;
}

/// The multiplication matrices of a layout. A vector has its components side by side.
class ExactAction {
 public:
  ExactAction(Allowance& allowance, const ActionLayout& layout, const ExactRows& forms)
      : allowance_(allowance), layout_(layout) {
    for (const ExactRow& form : forms) {
      ExactRow& placed = forms_.emplace_back();
      for (const auto& [column, value] : form) placed.emplace(layout.positions[column], value);
    }
  }

  [[nodiscard]] Index width() const { return layout_.components * layout_.size; }

  [[nodiscard]] ExactRow start_vector(Index number) const {
    return joined(std::span(forms_).subspan(std::size_t{number} * layout_.components, layout_.components),
                  layout_.size);
  }

  /// The first start vector, and those that the moves reach, from the last to the first. Nothing if a product
  /// is beyond the bound.
  [[nodiscard]] std::optional<ExactRows> walk(std::span<const Move> moves) const {
    ExactRows vectors{start_vector(0)};
    for (const auto [parent, variable] : moves) {
      ExactRow product;
      for (const auto& [column, value] : vectors[parent]) {
        const Index image = layout_.images[variable][column % layout_.size];
        const Index offset = column - column % layout_.size;
        if (image == no_index) return std::nullopt;
        if (image < layout_.size) {
          add_product(allowance_, product, offset + image, value, 1);
          continue;
        }
        for (const auto& [place, entry] : forms_[image - layout_.size])
          add_product(allowance_, product, offset + place, value, entry);
      }
      vectors.push_back(std::move(product));
    }
    std::ranges::reverse(vectors);
    return vectors;
  }

 private:
  Allowance& allowance_;
  const ActionLayout& layout_;
  ExactRows forms_;
};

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
    ExactRows remainders;
    for (Index target = 0; target < step.matrix.targets; ++target)
      remainders.push_back(remainder(step, target));
    std::optional<ExactRows> rows = result(step, std::move(remainders));
    if (!rows || rows->size() != step.rows) return false;
    for (const Cluster& cluster : step.clusters) {
      ExactRows& block = blocks_.emplace_back();
      for (const Index i : cluster.rows) {
        ExactRow& row = block.emplace_back();
        for (auto& [column, value] : (*rows)[i]) {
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
      announce_gcd(allowance_, common, value.get_den());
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

  void add_tail(ExactRow& row, const Step& step, const Tail& tail, const mpq_class& factor) const {
    if (tail.start == tail.end) return;
    for (const auto& [j, value] : part(blocks_[step.operands[tail.operand]][tail.row], tail.start, tail.end))
      add_product(allowance_, row, tail.columns[j], factor, value);
  }

  [[nodiscard]] ExactRow remainder(const Step& step, Index target) const {
    const Matrix& matrix = step.matrix;
    ExactRow row;
    for (const MatrixRow& source : matrix.sources_of(target)) {
      if (source.lead != no_index) add_product(allowance_, row, source.lead, 1, 1);
      add_tail(row, step, matrix.tail_of(source), 1);
    }
    while (!row.empty() && row.begin()->first < matrix.pivots) {
      const auto entry = row.extract(row.begin());
      add_tail(row, step, matrix.reducer_of_pivot[entry.key()], -entry.mapped());
    }
    ExactRow free;
    for (auto& [column, value] : row) free.emplace(column - matrix.pivots, std::move(value));
    return free;
  }

  /// A basis from FGLM is the relations between the multiples of a vector. That in shape position is too,
  /// unless the step has removed the zeros of divisors; then the relations do not hold.
  [[nodiscard]] std::optional<ExactRows> result(const Step& step, ExactRows rows) const {
    using Result = std::optional<ExactRows>;
    const auto among = [&](Result vectors, Index width) -> Result {
      if (!vectors || vectors->size() != step.width) return std::nullopt;
      return relations(allowance_, std::move(*vectors), width, step.pivots);
    };
    const auto echelon = [&](const task::Echelon&) {
      return echelonize(allowance_, rows) == step.pivots ? Result(std::move(rows)) : std::nullopt;
    };
    const auto kernel = [&](const task::Relations& task) {
      ExactRows vectors;
      for (std::size_t i = 0; i + task.components <= rows.size(); i += task.components)
        vectors.push_back(joined(std::span(rows).subspan(i, task.components), step.matrix.free_columns()));
      return among(std::move(vectors), task.components * step.matrix.free_columns());
    };
    const auto fglm = [&](const task::Fglm& task) {
      const ExactAction action(allowance_, task.action, rows);
      return among(action.walk(task.moves), action.width());
    };
    const auto shape = [&](const task::SparseFglm& task) {
      const ExactAction action(allowance_, task.action, rows);
      std::vector<Move> powers;
      while (powers.size() + 1 + task.coordinates < step.width)
        powers.push_back({static_cast<Index>(powers.size()), 0});
      Result vectors = action.walk(powers);
      for (Index i = task.coordinates; vectors && i > 0; --i)
        vectors->insert(vectors->begin(), action.start_vector(i));
      return among(std::move(vectors), action.width());
    };
    return std::visit(Overloaded{echelon, kernel, fglm, shape,
                                 [&](const task::Remainders&) { return Result(std::move(rows)); },
                                 [](const auto&) { return Result(); }},
                      step.task);
  }

  Allowance& allowance_;
  std::vector<ExactRows> blocks_;
};

}  // namespace

double exact_operations(const Program& program) {
  double operations = 0;
  for (const Step& step : program.trace) {
    const bool has_relations =
        step.is<task::Relations>() || step.is<task::Fglm>() || step.is<task::SparseFglm>();
    if (!has_relations && !step.is<task::Echelon>() && !step.is<task::Remainders>())
      return std::numeric_limits<double>::infinity();
    operations +=
        step.matrix.entries * std::sqrt(step.matrix.targets) + (has_relations ? std::pow(step.width, 2) : 0);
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
