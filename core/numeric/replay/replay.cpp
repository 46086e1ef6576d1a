#include "numeric/replay/replay.hpp"

#include <numeric>

#include "numeric/actions/general_fglm.hpp"
#include "numeric/actions/nilradical.hpp"
#include "numeric/actions/sparse_fglm.hpp"
#include "numeric/linear/clusters.hpp"
#include "numeric/linear/lanes.hpp"
#include "numeric/linear/reduction.hpp"
#include "numeric/linear/relations.hpp"
#include "numeric/replay/blocks.hpp"
#include "numeric/replay/interpolation.hpp"

namespace saturation::core {
namespace {

/// Runs the task of a step.
class Tasks {
 public:
  using Result = std::optional<ReducedRows>;

  Tasks(Algebra& algebra, const Step& step, const Operands& operands, std::vector<Index>* spanning)
      : algebra_(algebra), step_(step), operands_(operands), spanning_(spanning) {}

  Result operator()(task::Echelon /*task*/) const {
    return echelon_form(
        algebra_, step_.matrix, operands_,
        {.rank_bound = step_.rows, .rank_guess = step_.rows, .exact = true, .spanning_targets = spanning_});
  }
  Result operator()(task::Remainders /*task*/) const { return forms(); }
  Result operator()(const task::Relations& task) const {
    const Relations relations(algebra_, forms(), task.components);
    const std::vector<Index> dependent = relations.dependent();
    if (dependent.size() != task.dependent || !std::ranges::includes(dependent, step_.pivots))
      return std::nullopt;
    return relations.relations(step_.pivots);
  }
  Result operator()(const task::SparseFglm& task) const {
    return sparse_fglm(algebra_, action(task.action), task.coordinates, task.divisors);
  }
  Result operator()(const task::Fglm& task) const {
    return repeat_general_fglm(algebra_, action(task.action), task.moves);
  }
  Result operator()(const task::SquarefreePart& task) const {
    return squarefree_row(algebra_, forms(), task.exponents);
  }
  Result operator()(const task::TimesDerivative& task) const {
    return rows_times_derivative(algebra_, forms(), task.exponents);
  }

  Result operator()(const task::HermiteForm& task) const {
    const std::optional<RecurrentSequence> sequence = checked_recurrences(algebra_, action(task.action));
    return sequence ? hermite_relations(algebra_, *sequence, task.dimension, task.order) : std::nullopt;
  }
  Result operator()(const task::Interpolation& task) const {
    return repeat_interpolation(algebra_, task, forms());
  }
  Result operator()(const task::Nilradical& task) const {
    return nilradical(algebra_, action(task.action), task.columns);
  }

 private:
  [[nodiscard]] ReducedRows forms() const { return remainders(algebra_, step_.matrix, operands_); }
  [[nodiscard]] Action action(const ActionLayout& layout) const { return {algebra_, layout, forms()}; }

  Algebra& algebra_;
  const Step& step_;
  const Operands& operands_;
  std::vector<Index>* spanning_;
};

/// Keeps these targets of a step, and the reducers that they meet. False if those do not reach all
/// columns of the result: this prime is then unlucky, and the step is spoilt.
bool restrict(Algebra& algebra, Step& step, const Operands& operands, const std::vector<Index>& targets) {
  std::vector<bool> used(step.matrix.pivots, true);
  std::vector<Index> free_column;
  remainders(algebra, step.matrix.restricted(targets, used, free_column), operands, &used);
  step.matrix = step.matrix.restricted(targets, used, free_column);
  step.width = step.matrix.free_columns();
  bool is_reached = true;
  const auto renumber = [&](Index& column) { is_reached &= (column = free_column[column]) + 1 < step.width; };
  std::ranges::for_each(step.pivots, renumber);
  for (Cluster& cluster : step.clusters) std::ranges::for_each(cluster.columns, renumber);
  return is_reached;
}

Blocks<Element> input_blocks(const Program& program, const Element* values) {
  Blocks<Element> blocks(program);
  for (const std::vector<PlainInteger>& input : program.inputs) {
    const auto block = std::make_shared<Coefficients>(no_index, 1, input.size());
    std::copy_n(values, input.size(), block->row(0));
    values += input.size();
    blocks.add(block);
  }
  return blocks;
}

/// False if the result has entries that the step did not have when it was learnt.
bool store(Context& context, Blocks<Element>& blocks, const Step& step, const ReducedRows& result) {
  return std::ranges::all_of(step.clusters, [&](const Cluster& cluster) {
    const std::shared_ptr<const Coefficients> block = read_cluster(context, result, cluster, no_index);
    blocks.add(block);
    return block != nullptr;
  });
}

}  // namespace

std::vector<Element> inputs_modulo(const Field& field, const Program& program) {
  std::vector<Element> values;
  for (const std::vector<PlainInteger>& input : program.inputs) {
    for (const PlainInteger& value : input) values.push_back(field.reduce(value.modulo(field.prime())));
  }
  return values;
}

std::optional<ReducedRows> run_step(Algebra& algebra, const Step& step, const Operands& operands,
                                    std::vector<Index>* spanning) {
  std::optional<ReducedRows> result;
  try {
    result = std::visit(Tasks(algebra, step, operands, spanning), step.task);
  } catch (const BeyondBound&) {
    return std::nullopt;
  }
  if (result && (result->size() != step.rows || result->width != step.width || result->pivots != step.pivots))
    result.reset();
  return result;
}

Image replay(Algebra& algebra, const Program& program) {
  return replay(algebra, program, inputs_modulo(algebra.field, program));
}

Image replay(Algebra& algebra, const Program& program, const std::vector<Element>& inputs) {
  Blocks<Element> blocks = input_blocks(program, inputs.data());
  for (const Step& step : program.trace) {
    const std::optional<ReducedRows> result = run_step(algebra, step, blocks.operands(step), nullptr);
    if (!result || !store(algebra.context, blocks, step, *result)) return {algebra.field.prime(), {}};
    blocks.release(step);
  }
  return {algebra.field.prime(), blocks.outputs(algebra.context.arena(), std::identity())};
}

Image refine(Algebra& algebra, Program& program) {
  const std::vector<Element> inputs = inputs_modulo(algebra.field, program);
  return refine(algebra, program, {inputs.begin(), inputs.end()});
}

Image refine(Algebra& algebra, Program& program, const std::vector<Residue>& inputs) {
  Blocks<Element> blocks = input_blocks(program, std::vector<Element>(inputs.begin(), inputs.end()).data());
  for (Step& step : program.trace) {
    const Operands operands = blocks.operands(step);
    std::vector<Index> targets;
    const std::optional<ReducedRows> result = run_step(algebra, step, operands, &targets);
    if (!result || !store(algebra.context, blocks, step, *result)) return {algebra.field.prime(), {}};
    if (step.is<task::Remainders>()) {
      targets.resize(step.matrix.targets);
      std::iota(targets.begin(), targets.end(), 0);
    }
    if (!targets.empty() && !restrict(algebra, step, operands, targets)) return {algebra.field.prime(), {}};
    blocks.release(step);
  }
  Image image{algebra.field.prime(), blocks.outputs(algebra.context.arena(), std::identity())};
  program.prune();
  return image;
}

}  // namespace saturation::core
