#include "solutions/isolation.hpp"

#include <algorithm>
#include <map>
#include <string>
#include "solutions/bernstein.hpp"

namespace saturation::core {

namespace {

/// The term that exceeds the sum of all others on the circle of radius 2^octave, if the sizes of the
/// coefficients show one.
std::optional<std::size_t> dominant_term(const std::vector<mpz_class>& coefficients, std::int64_t octave) {
  constexpr std::int64_t resolution = 32;
  std::vector<std::int64_t> sizes;
  sizes.reserve(coefficients.size());
  for (const mpz_class& value : coefficients)
    sizes.push_back(value == 0 ? INT64_MIN / 2
                               : static_cast<std::int64_t>(mpz_sizeinbase(value.get_mpz_t(), 2)) +
                                     octave * std::ssize(sizes));
  const auto largest = std::ranges::max_element(sizes);
  std::int64_t sum = 0;
  for (const std::int64_t size : sizes)
    sum += std::int64_t{1} << std::max<std::int64_t>(resolution - (*largest - size), 0);
  if (sum >= (std::int64_t{3} << (resolution - 1))) return std::nullopt;
  return largest - sizes.begin();
}

/// No root lies between two circles on which one term dominates.
std::vector<std::int64_t> octaves_with_roots(Context& context, const std::vector<mpz_class>& coefficients) {
  std::int64_t octave = 0;
  while (dominant_term(coefficients, octave) != 0) octave = 2 * octave - 1;
  std::vector<std::int64_t> octaves;
  for (std::optional<std::size_t> term = 0; term != coefficients.size() - 1;) {
    context.check_interrupt();
    std::int64_t step = 1;
    while (term && dominant_term(coefficients, octave + 2 * step) == term) step *= 2;
    const std::optional<std::size_t> before = std::exchange(term, dominant_term(coefficients, octave + step));
    if (!term || term != before) octaves.push_back(octave);
    octave += step;
  }
  return octaves;
}

/// A part of an octave, as the binary digits of its lower end. It may only lead to some of its own parts,
/// whose signs were not certain with fewer bits.
struct Part {
  std::int64_t octave;
  std::string digits;
  std::vector<std::string> goals;
  Bernstein coefficients;
};

enum class Verdict : std::uint8_t { no_root, one_root, halved, needs_bits };

struct Outcome {
  Verdict verdict = Verdict::no_root;
  int first_sign = 0;
  std::vector<Part> halves;
};

Outcome examine(const Context& context, Part& part) {
  part.coefficients.settle(context);
  const bool is_on_the_way = part.goals.front().size() > part.digits.size();
  if (!is_on_the_way) {
    const Bernstein::Signs signs = part.coefficients.signs();
    if (signs.are_certain && signs.changes <= 1)
      return {signs.changes == 0 ? Verdict::no_root : Verdict::one_root, signs.first, {}};
    if (!signs.are_certain && !signs.may_become_certain) return {Verdict::needs_bits, 0, {}};
  }
  Outcome outcome{Verdict::halved, 0, {}};
  auto [left, right] = part.coefficients.halves(context);
  for (const char digit : {'0', '1'}) {
    std::vector<std::string> goals = part.goals;
    if (is_on_the_way)
      std::erase_if(goals, [&](const std::string& goal) { return goal[part.digits.size()] != digit; });
    if (!goals.empty())
      outcome.halves.push_back(
          {part.octave, part.digits + digit, std::move(goals), std::move(digit == '0' ? left : right)});
  }
  return outcome;
}

}  // namespace

std::vector<Isolated> positive_roots(Context& context, const std::vector<mpz_class>& coefficients) {
  constexpr std::size_t parts_per_thread = 4;  // More at once would take more memory and hardly less time.
  constexpr double seconds_between_reports = 2;
  std::vector<Isolated> roots;
  std::map<std::int64_t, std::vector<std::string>> open;
  for (const std::int64_t octave : octaves_with_roots(context, coefficients)) open[octave] = {"1"};
  double reported = context.seconds();
  // Across an octave, the leading term alone grows by as many bits as the degree.
  for (std::size_t bits = coefficients.size() + 128; !open.empty(); bits *= 2) {
    std::vector<Part> stack;
    for (auto waiting = std::exchange(open, {}); !waiting.empty() || !stack.empty();) {
      const std::size_t count = parts_per_thread * context.threads();
      while (!waiting.empty() && stack.size() < count) {
        context.check_interrupt();
        auto next = waiting.extract(waiting.begin());
        stack.push_back(
            {next.key(), "1", std::move(next.mapped()), Bernstein(coefficients, next.key(), bits)});
      }
      const std::size_t first = stack.size() - std::min(count, stack.size());
      std::vector<Outcome> outcomes(stack.size() - first);
      context.poll(Cost::limb, outcomes.size() * coefficients.size() * coefficients.size() * bits / 512);
      context.parallel_ranges(outcomes.size(), coefficients.size() < 64 ? outcomes.size() : 1,
                              [&](std::size_t begin, std::size_t end) {
                                for (std::size_t i = begin; i < end; ++i)
                                  outcomes[i] = examine(context, stack[first + i]);
                              });
      for (std::size_t i = outcomes.size(); i-- > 0; stack.pop_back()) {
        const Part& part = stack.back();
        if (outcomes[i].verdict == Verdict::needs_bits) open[part.octave].push_back(part.digits);
        if (outcomes[i].verdict == Verdict::one_root)
          roots.push_back(
              {mpz_class(part.digits, 2), part.octave + 1 - std::ssize(part.digits), outcomes[i].first_sign});
      }
      for (Outcome& outcome : outcomes) std::ranges::move(outcome.halves, std::back_inserter(stack));
      if (context.seconds() < reported + seconds_between_reports) continue;
      reported = context.seconds();
      context.report("isolation with ", bits, " bits: ", roots.size(), " roots, ",
                     stack.size() + waiting.size(), " intervals open");
    }
  }
  // The order of their arrival depends on the threads, and each refinement learns from the one before.
  std::ranges::sort(roots, {}, [](const Isolated& root) { return std::tie(root.exponent, root.numerator); });
  return roots;
}

}  // namespace saturation::core
