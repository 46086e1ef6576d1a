#include "replay/program.hpp"

#include <numeric>

#include "fglm/general_fglm.hpp"
#include "fglm/radical.hpp"
#include "fglm/sparse_fglm.hpp"
#include "linalg/lanes.hpp"
#include "linalg/reduction.hpp"
#include "linalg/relations.hpp"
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
      const std::optional<MatrixGenerator> generator = checked_recurrences(algebra, action);
      return generator ? hermite_relations(algebra, *generator, parameters[0], parameters.subspan(1))
                       : std::nullopt;
    }
    return sparse_fglm(algebra, action, parameters[0], parameters[1]);
  } catch (const BeyondBound&) {
    return std::nullopt;
  }
}

/// The step's result, if it has the recorded pivots and size.
std::optional<ReducedRows> run(Algebra& algebra, const Step& step, const Operands& operands,
                               std::vector<Index>* spanning) {
  std::optional<ReducedRows> result;
  if (step.kind == Step::Kind::echelon) {
    result = echelon_form(algebra, step.matrix, operands, {step.rows, step.rows, true, spanning});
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

std::vector<Element> inputs_modulo(const Field& field, const Program& program) {
  std::vector<Element> values;
  for (const std::vector<PlainInteger>& input : program.inputs) {
    for (const PlainInteger& value : input) values.push_back(value.modulo(field));
  }
  return values;
}

/// The coefficient blocks of one replay, each kept until its last use.
class Blocks {
 public:
  Blocks(const Program& program, const Element* values)
      : program_(program), last_use_(program.inputs.size()) {
    for (const std::vector<PlainInteger>& input : program.inputs) {
      const auto block = std::make_shared<Coefficients>(blocks_.size(), 1, input.size());
      std::copy_n(values, input.size(), block->row(0));
      values += input.size();
      blocks_.push_back(block);
    }
    for (const Step& step : program.trace) {
      for (const Index id : step.operands) {
        if (id != no_index) last_use_[id] = &step;
      }
      last_use_.resize(last_use_.size() + step.clusters.size());
    }
    for (const Output& output : program.outputs) {
      if (output.count > 0) last_use_[output.block] = nullptr;
    }
  }

  [[nodiscard]] Operands operands(const Step& step) const {
    Operands operands;
    for (const Index id : step.operands) operands.push_back(id == no_index ? &empty_ : blocks_[id].get());
    return operands;
  }

  /// False if the result has entries that the step did not have when it was learnt.
  bool store(Context& context, const Step& step, const ReducedRows& result) {
    return std::ranges::all_of(step.clusters, [&](const Cluster& cluster) {
      return blocks_.emplace_back(read_cluster(context, result, cluster, blocks_.size())) != nullptr;
    });
  }

  void release(const Step& step) {
    for (const Index id : step.operands) {
      if (id != no_index && last_use_[id] == &step) blocks_[id].reset();
    }
  }

  [[nodiscard]] std::shared_ptr<const Buffer<Element>> outputs(const SharedArena& arena) const {
    const auto values = std::make_shared<Buffer<Element>>(program_.image_size(), arena);
    Element* next = values->data();
    for (const Output& output : program_.outputs) {
      if (output.count > 0)
        next = std::copy_n(blocks_[output.block]->row(output.row) + output.start, output.count, next);
    }
    return values;
  }

 private:
  const Program& program_;
  Coefficients empty_{no_index, 1, 0};
  std::vector<std::shared_ptr<const Coefficients>> blocks_;
  std::vector<const Step*> last_use_;
};

}  // namespace

PlainInteger to_plain(const mpz_class& value) {
  PlainInteger plain{value < 0,
                     std::vector<std::uint64_t>(divide_up(mpz_sizeinbase(value.get_mpz_t(), 2), 64))};
  mpz_export(plain.limbs.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, value.get_mpz_t());
  return plain;
}

Element PlainInteger::modulo(const Field& field) const {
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

double Program::cost() const {
  double sum = 0;
  for (const Step& step : trace) {
    sum += 2 * batch_cost(step.matrix) * (1 + step.matrix.targets / 32.0);
    if (step.program) sum += step.program->cost() * step.parameters.front();
  }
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

Image replay(Algebra& algebra, const Program& program) {
  return replay(algebra, program, inputs_modulo(algebra.field, program));
}

Image replay(Algebra& algebra, const Program& program, const std::vector<Element>& inputs) {
  Blocks blocks(program, inputs.data());
  for (const Step& step : program.trace) {
    const std::optional<ReducedRows> result = run(algebra, step, blocks.operands(step), nullptr);
    if (!result || !blocks.store(algebra.context, step, *result)) return {algebra.field.prime(), {}};
    blocks.release(step);
  }
  return {algebra.field.prime(), blocks.outputs(algebra.context.arena())};
}

Image refine(Algebra& algebra, Program& program) {
  return refine(algebra, program, inputs_modulo(algebra.field, program));
}

Image refine(Algebra& algebra, Program& program, const std::vector<Element>& inputs) {
  Blocks blocks(program, inputs.data());
  for (Step& step : program.trace) {
    const Operands operands = blocks.operands(step);
    std::vector<Index> targets;
    const std::optional<ReducedRows> result = run(algebra, step, operands, &targets);
    if (!result || !blocks.store(algebra.context, step, *result)) return {algebra.field.prime(), {}};
    if (step.kind == Step::Kind::remainders) {
      targets.resize(step.matrix.targets);
      std::iota(targets.begin(), targets.end(), 0);
    }
    if (!targets.empty() && !restrict(algebra, step, operands, targets)) return {algebra.field.prime(), {}};
    blocks.release(step);
  }
  Image image{algebra.field.prime(), blocks.outputs(algebra.context.arena())};
  program.prune();
  return image;
}

std::vector<Image> compute_images(Context& context, const Kernels& kernels, const Program& program,
                                  const std::vector<std::uint32_t>& primes) {
  std::vector<Image> images(primes.size());
  const std::uint64_t seed = context.random().next();
  context.parallel_for(primes.size(), [&](std::size_t i, unsigned) {
    Context own(context, seed + primes[i]);
    Algebra algebra(own, kernels, primes[i]);
    images[i] = replay(algebra, program);
  });
  return images;
}

}  // namespace saturation
