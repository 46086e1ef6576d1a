#include "steps/program.hpp"

#include <numeric>
#include "call/rounding.hpp"

namespace saturation::core {

PlainInteger to_plain(const mpz_class& value) {
  PlainInteger plain{value < 0,
                     std::vector<std::uint64_t>(divide_up(mpz_sizeinbase(value.get_mpz_t(), 2), 64))};
  mpz_export(plain.limbs.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, value.get_mpz_t());
  return plain;
}

std::int64_t PlainInteger::modulo(std::uint32_t prime) const {
  static_assert(sizeof(mp_limb_t) == sizeof(std::uint64_t));
  // This function of GMP's allocates nothing.
  const auto value = static_cast<std::int64_t>(
      limbs.size() == 1 && limbs[0] < prime
          ? limbs[0]
          : mpn_mod_1(reinterpret_cast<const mp_limb_t*>(limbs.data()), std::ssize(limbs), prime));
  return negative ? -value : value;
}

mpz_class PlainInteger::to_mpz() const {
  mpz_class value;
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(std::uint64_t), 0, 0, limbs.data());
  return negative ? mpz_class(-value) : value;
}

std::size_t Program::input_size() const {
  std::size_t size = 0;
  for (const std::vector<PlainInteger>& input : inputs) size += input.size();
  return size;
}

double cost_of(const Step& step) {
  const auto* const inner = std::get_if<task::Interpolation>(&step.task);
  return 2 * batch_cost(step.matrix) * (1 + step.matrix.targets / 32.0) +
         (inner ? inner->program->cost() * inner->points : 0);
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
    step->matrix.index_rows();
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

}  // namespace saturation::core
