#include "replay/program.hpp"

#include <numeric>

#include "fglm/general_fglm.hpp"
#include "fglm/radical.hpp"
#include "fglm/sparse_fglm.hpp"
#include "linalg/lanes.hpp"
#include "linalg/reduction.hpp"
#include "linalg/relations.hpp"
#include "replay/blocks.hpp"
#include "replay/interpolation.hpp"

namespace saturation {
namespace {

std::optional<ReducedRows> run_relations(Algebra& algebra, const Step& step, const ReducedRows& forms) {
  const Relations relations(algebra, forms, step.parameters[0]);
  const std::vector<Index> dependent = relations.dependent();
  if (dependent.size() != step.parameters[1] || !std::ranges::includes(dependent, step.pivots))
    return std::nullopt;
  return relations.relations(step.pivots);
}

std::optional<ReducedRows> run_change_of_order(Algebra& algebra, const Step& step, const ReducedRows& forms) {
  std::span<const Index> parameters = step.parameters;
  const std::optional<ActionLayout> layout = ActionLayout::read(parameters, forms.size(), forms.width);
  if (!layout) return std::nullopt;
  const Action action(algebra, *layout, forms);
  try {
    if (step.kind == Step::Kind::walk) return repeat_general_fglm(algebra, action, parameters);
    if (step.kind == Step::Kind::hermite) {
      const std::optional<RecurrentSequence> sequence = checked_recurrences(algebra, action);
      return sequence ? hermite_relations(algebra, *sequence, parameters[0], parameters.subspan(1))
                      : std::nullopt;
    }
    return sparse_fglm(algebra, action, parameters[0], parameters[1]);
  } catch (const BeyondBound&) {
    return std::nullopt;
  }
}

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

PlainInteger to_plain(const mpz_class& value) {
  PlainInteger plain{value < 0,
                     std::vector<std::uint64_t>(divide_up(mpz_sizeinbase(value.get_mpz_t(), 2), 64))};
  mpz_export(plain.limbs.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, value.get_mpz_t());
  return plain;
}

Element PlainInteger::modulo(const Field& field) const {
  if (limbs.size() == 1 && limbs[0] < static_cast<std::uint64_t>(field.largest()))
    return static_cast<Element>(negative ? -limbs[0] : limbs[0]);
  Accumulator value = 0;
  for (auto limb = limbs.rbegin(); limb != limbs.rend(); ++limb) {
    value = field.fold(value * field.fold_factor() + static_cast<Accumulator>(*limb >> 32));
    value = field.reduce(Accumulator{field.reduce(value)} * field.fold_factor() +
                         static_cast<Accumulator>(*limb & 0xffffffff));
  }
  return field.reduce(negative ? -value : value);
}

Output output_of(const Row& row) {
  return {row.block->coefficients->id, row.index, row.start(),
          static_cast<Index>(row.block->support.size() - row.start())};
}

std::size_t Program::input_size() const {
  std::size_t size = 0;
  for (const std::vector<PlainInteger>& input : inputs) size += input.size();
  return size;
}

double cost_of(const Step& step) {
  return 2 * batch_cost(step.matrix) * (1 + step.matrix.targets / 32.0) +
         (step.program ? step.program->cost() * step.parameters.front() : 0);
}

double Program::cost() const {
  double sum = 0;
  for (const Step& step : trace) sum += cost_of(step);
  return sum;
}

std::size_t Program::image_size() const {
  std::size_t size = 0;
  for (const Output& output : outputs) size += output.count;
  return size;
}

void Program::prune() {
  std::vector<bool> live(trace.empty() ? inputs.size()
                                       : trace.back().first_output + trace.back().clusters.size());
  for (const Output& output : outputs) {
    if (output.count > 0) live[output.block] = true;
  }
  for (auto step = trace.rbegin(); step != trace.rend(); ++step) {
    const auto first = live.begin() + step->first_output;
    if (std::count(first, first + static_cast<std::ptrdiff_t>(step->clusters.size()), true) == 0)
      step->clusters.clear();
    if (step->clusters.empty()) continue;
    std::vector<Index> operands;
    for (Panel& panel : step->matrix.panels) {
      operands.push_back(step->operands[panel.operand]);
      panel.operand = operands.size() - 1;
      if (operands.back() != no_index) live[operands.back()] = true;
    }
    step->operands = std::move(operands);
  }
  std::erase_if(trace, [](const Step& step) { return step.clusters.empty(); });

  std::vector<Index> renumbered(live.size());
  Index next = inputs.size();
  std::iota(renumbered.begin(), renumbered.begin() + next, 0);
  for (Step& step : trace) {
    for (Index& id : step.operands) id = id == no_index ? no_index : renumbered[id];
    std::iota(&renumbered[step.first_output], &renumbered[step.first_output] + step.clusters.size(), next);
    step.first_output = std::exchange(next, next + step.clusters.size());
  }
  for (Output& output : outputs) output.block = output.count > 0 ? renumbered[output.block] : no_index;
}

std::vector<Element> inputs_modulo(const Field& field, const Program& program) {
  std::vector<Element> values;
  for (const std::vector<PlainInteger>& input : program.inputs) {
    for (const PlainInteger& value : input) values.push_back(value.modulo(field));
  }
  return values;
}

std::optional<ReducedRows> run_step(Algebra& algebra, const Step& step, const Operands& operands,
                                    std::vector<Index>* spanning) {
  std::optional<ReducedRows> result;
  if (step.kind == Step::Kind::echelon) {
    result = echelon_form(
        algebra, step.matrix, operands,
        {.rank_bound = step.rows, .rank_guess = step.rows, .exact = true, .spanning_targets = spanning});
  } else {
    result = remainders(algebra, step.matrix, operands);
  }
  if (step.kind == Step::Kind::relations) result = run_relations(algebra, step, *result);
  if (step.kind == Step::Kind::shape || step.kind == Step::Kind::walk || step.kind == Step::Kind::hermite)
    result = run_change_of_order(algebra, step, *result);
  if (step.kind == Step::Kind::squarefree) result = squarefree_row(algebra, *result, step.parameters);
  if (step.kind == Step::Kind::interpolation) result = repeat_interpolation(algebra, step, *result);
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
  return refine(algebra, program, inputs_modulo(algebra.field, program));
}

Image refine(Algebra& algebra, Program& program, const std::vector<Element>& inputs) {
  Blocks<Element> blocks = input_blocks(program, inputs.data());
  for (Step& step : program.trace) {
    const Operands operands = blocks.operands(step);
    std::vector<Index> targets;
    const std::optional<ReducedRows> result = run_step(algebra, step, operands, &targets);
    if (!result || !store(algebra.context, blocks, step, *result)) return {algebra.field.prime(), {}};
    if (step.kind == Step::Kind::remainders) {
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

}  // namespace saturation
