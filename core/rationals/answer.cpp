#include "rationals/answer.hpp"

#include "rationals/verification.hpp"
#include "storage/records.hpp"

namespace saturation::core {
namespace {

/// What identifies a question in a checkpoint. Any method, seed or number of threads may resume it.
std::string problem_record(const Question& question) {
  const Ring& ring = question.ring;
  Writer writer(RecordKind::problem);
  constexpr std::uint32_t by_product = 10;
  const std::vector<Index>& groups = question.structure.groups;
  writer.word(groups.empty() ? static_cast<std::uint32_t>(question.operation) : by_product);
  writer.word(question.radical ? 1 : 0);
  writer.word(ring.variables());
  writer.word(ring.ordering().forms.size());
  for (const Ordering::Form& form : ring.ordering().forms) {
    writer.word(form.size());
    for (const auto [variable, value] : form) {
      writer.word(variable);
      writer.long_word(value);
    }
  }
  for (const ExactPolynomials* polynomials : {&question.ideal, &question.by}) {
    writer.word(polynomials->size());
    for (const ExactPolynomial& polynomial : *polynomials) {
      writer.word(polynomial.size());
      for (std::size_t i = 0; i < polynomial.size(); ++i) {
        for (std::size_t variable = 0; variable < ring.variables(); ++variable)
          writer.word(ring.exponent(polynomial.support[i], variable));
        write_integer(writer, to_plain(polynomial.integers[i]));
      }
    }
  }
  writer.word(ring.rank());
  writer.word(question.drops_redundant ? question.structure.parameters : 0);
  if (!groups.empty()) writer.words(groups);
  return std::move(writer).finish();
}

}  // namespace

ExactAnswer answer_over_rationals(Context& context, const Kernels& kernels, const Plan& plan,
                                  const Options& options) {
  std::optional<Checkpoint> checkpoint;
  if (!options.checkpoint.empty()) checkpoint.emplace(options.checkpoint, problem_record(plan.question));
  Races::Winners winners;
  RationalProblem problem = rational_problem(plan, winners);
  problem.executor = options.executor;
  problem.checkpoint = checkpoint ? &*checkpoint : nullptr;
  problem.progress = options.lifting_progress;
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
    ExactAnswer answer = solve_over_rationals(context, kernels, problem);
    if (!options.proof) return answer;
    const Context::InPhase phase(context, Phase::proofs);
    if (is_verified(context, kernels, plan, winners, answer)) {
      context.report("both inclusions verified over the rationals");
      return answer;
    }
  }
  throw too_many_attempts();
}

}  // namespace saturation::core
