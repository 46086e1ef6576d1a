#include "rationals/multimodular.hpp"

#include <cmath>

#include "exact/parameters.hpp"
#include "numeric/lifting/lifter.hpp"
#include "numeric/replay/images.hpp"
#include "rationals/exact_replay.hpp"
#include "rationals/image_source.hpp"

namespace saturation::core {
namespace {

constexpr unsigned confirmations = 2;

/// What a try at lifting costs for each prime: a product tree, and a few rational reconstructions.
double try_cost(std::size_t primes) {
  return 40 * std::pow(std::log2(static_cast<double>(primes)), 2);
}

/// Growing by a part g wastes g / 2 of the replays, and the tries cost 1 / g times the last one.
std::size_t primes_until_next_try(std::size_t primes, double replay_cost) {
  const double growth = std::clamp(std::sqrt(2 * try_cost(primes) / (replay_cost + 1)), 1.0 / 32, 0.5);
  return static_cast<std::size_t>(growth * static_cast<double>(primes));
}

class MultiModular {
 public:
  MultiModular(Context& context, const Kernels& kernels, const RationalProblem& problem)
      : context_(context), kernels_(kernels), problem_(problem) {}

  ExactAnswer run() {
    const Context::InPhase phase(context_, Phase::lifting);
    if (problem_.checkpoint != nullptr) {
      if (std::optional<Lesson> lesson = problem_.checkpoint->load_lesson(problem_.ring)) {
        lesson_ = std::move(*lesson);
        if (std::optional<ExactAnswer> answer = lift({})) return std::move(*answer);
      }
    }
    for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
      const Image first = learn();
      if (std::optional<ExactAnswer> answer = lift_small(first)) return std::move(*answer);
      const Image second = learn_rows(first.prime);
      if (second.values) {
        if (problem_.checkpoint != nullptr) problem_.checkpoint->store_lesson(problem_.ring, lesson_);
        if (std::optional<ExactAnswer> answer = lift({first, second})) return std::move(*answer);
      }
      context_.report("a learning prime was unlucky; learning again");
    }
    throw too_many_attempts();
  }

 private:
  struct Run {
    std::uint32_t prime;
    ModularAnswer answer;
  };

  /// A run modulo a random prime. An error that is about the problem counts only once other primes repeat it.
  Run run_modulo_random_prime(Trace* trace) {
    const Context::InPhase phase(context_, Phase::bases);
    for (unsigned refusals = 0;; ++refusals) {
      const std::uint32_t prime = random_prime(context_, problem_.inputs);
      try {
        Engine engine(context_, kernels_, prime, trace);
        return {prime, problem_.solve(engine, load(engine, problem_.inputs))};
      } catch (const Error& error) {
        if (!is_about_problem(error) || refusals == confirmations) throw;
        if (trace != nullptr) trace->clear();
      }
    }
  }

  Image learn() {
    const double start = context_.seconds();
    lesson_ = {};
    const auto [prime, answer] = run_modulo_random_prime(&lesson_.program.trace);
    for (const ExactPolynomial& input : problem_.inputs) {
      std::ranges::transform(input.integers, std::back_inserter(lesson_.program.inputs.emplace_back()),
                             to_plain);
    }
    std::vector<Residue> values;
    for (const Polynomial& element : answer.basis) {
      const Block& block = *element.block;
      lesson_.program.outputs.push_back(element.as_output());
      MonomialList& support = lesson_.supports.emplace_back(problem_.ring.list());
      support.push_back(element.lead());
      for (std::size_t j = element.start(); j < block.support.size(); ++j) {
        support.push_back(block.support[j]);
        values.push_back(element.residue(j));
      }
    }
    lesson_.exponent = answer.exponent;
    lesson_.program.prune();
    context_.report("learnt ", lesson_.program.trace.size(), " useful steps modulo ", prime, " in ",
                    context_.seconds() - start, " s");
    return Image::of(prime, values.size(), context_.arena(), [&](std::size_t i) { return values[i]; });
  }

  Image learn_rows(std::uint32_t first_prime) {
    const double start = context_.seconds();
    std::uint32_t prime = first_prime;
    while (prime == first_prime) prime = random_prime(context_, problem_.inputs);
    Algebra algebra(context_, kernels_, prime);
    Image image;
    {
      const Context::Silence silence(context_);
      image = refine(algebra, lesson_.program);
    }
    context_.report("learnt the useful rows modulo ", prime, " in ", context_.seconds() - start, " s");
    return image;
  }

  /// Many answers have coefficients so small that the learning prime alone gives them.
  std::optional<ExactAnswer> lift_small(const Image& image) {
    Lifter lifter(context_, kernels_, lesson_.program.outputs);
    if (image.values) lifter.add(image);
    if (!lifter.advance()) return std::nullopt;
    ExactAnswer answer = assemble(primitive(lifter));
    if (confirm(answer) != Confirmation::right) return std::nullopt;
    show_progress(lifter);
    return answer;
  }

  /// Nothing if the trace turns out to be wrong.
  std::optional<ExactAnswer> lift(const std::vector<Image>& learnt) {
    for (std::size_t least_primes = ImageSource::first_try, attempt = 0; attempt < most_attempts; ++attempt) {
      Lifter lifter(context_, kernels_, lesson_.program.outputs);
      std::optional<std::vector<Lifter::Lifted>> lifted = feed(lifter, learnt, least_primes);
      if (!lifted) return std::nullopt;
      ExactAnswer answer = assemble(std::move(*lifted));
      const Confirmation confirmation = confirm(answer);
      if (confirmation == Confirmation::right) return answer;
      if (confirmation == Confirmation::wrong_trace) return std::nullopt;
      context_.report("the lifting stopped too early; starting it again");
      least_primes = 2 * lifter.primes();
    }
    return std::nullopt;
  }

  /// An exact replay wins where a prime costs little but its fixed overhead. Its share is the ratio of what
  /// one more prime costs to what so many more bits cost it.
  Sideline<std::vector<Lifter::Lifted>> exact_replay() {
    constexpr double per_operation =
        100;  // A limb's part of a greatest common divisor, where one operand is short.
    constexpr double largest_share = 8;
    const Program& program = lesson_.program;
    const double share =
        std::min(largest_share, program.cost() / (per_operation * (exact_operations(program) + 1)));
    // With a smaller share it would hardly ever win.
    if (share < 1.0 / 16) return {context_, 0, 0, nullptr};
    return {context_, 1e6 * share, share,
            [&](Allowance& allowance) { return replay_exactly(program, allowance); }};
  }

  /// Adds images until everything is lifted, and returns the primitive polynomials. Nothing if too many
  /// primes in a row do not follow the trace.
  std::optional<std::vector<Lifter::Lifted>> feed(Lifter& lifter, const std::vector<Image>& learnt,
                                                  std::size_t least_primes) {
    ImageSource source(context_, kernels_, lesson_.program, problem_.executor, problem_.checkpoint);
    std::set<std::uint32_t> used;
    std::size_t misses = 0;
    const auto use = [&](const std::vector<Image>& images) {
      for (const Image& image : images) {
        misses = image.values ? 0 : misses + 1;
        if (image.values && used.insert(image.prime).second) lifter.add(image);
      }
    };
    source.adopt(learnt);
    use(learnt);
    source.resume(use);
    const std::size_t resumed = lifter.primes();
    if (resumed > learnt.size()) context_.report("resumed with ", resumed, " primes from the checkpoint");
    const double began = context_.seconds();
    double waiting = 0;
    // Looking for wrong images costs about as much as one try at lifting, so it is done more rarely.
    constexpr std::size_t first_audit = 16;
    constexpr std::size_t least_primes_for_exact = 128;  // Shorter coefficients are cheap to lift.
    const double replay_cost = lesson_.program.cost();
    Sideline<std::vector<Lifter::Lifted>> exact = exact_replay();
    std::size_t counted = 0;
    for (std::size_t next_try = least_primes, next_audit = first_audit;;) {
      if (lifter.primes() >= next_try) {
        context_.poll(Cost::estimate, static_cast<double>(lifter.primes()) * try_cost(lifter.primes()));
        const bool complete = lifter.advance();
        show_progress(lifter);
        if (complete) break;
        if (lifter.primes() >= next_audit) {
          for (const mp_limb_t prime : lifter.drop_wrong_images()) {
            context_.report("the image modulo ", prime,
                            " is wrong and is dropped; a worker or the memory may be faulty");
            source.discard(prime);
          }
          next_audit = lifter.primes() + 1 + lifter.primes() / 2;
        }
        next_try = lifter.primes() + 1 + primes_until_next_try(lifter.primes(), replay_cost);
      }
      if (lifter.primes() >= least_primes_for_exact) {
        const auto fresh = static_cast<double>(used.size() - std::exchange(counted, used.size()));
        if (auto lifted = exact.after(fresh * (replay_cost + try_cost(lifter.primes())))) {
          context_.report("replayed exactly, after ", lifter.primes(), " primes");
          if (problem_.progress) problem_.progress(lifter.primes(), 1);
          return lifted;
        }
      }
      // A trace that a random prime follows is missed by finitely many primes only.
      if (misses >= 8 && !replay_modulo(random_prime(context_, problem_.inputs)).values) return std::nullopt;
      if (misses >= 8) misses = 0;
      const double start = context_.seconds();
      use(source.next_batch());
      waiting += context_.seconds() - start;
    }
    context_.report("replayed ", used.size() - resumed, " primes in ", waiting, " s, lifted in ",
                    context_.seconds() - began - waiting, " s");
    return primitive(lifter);
  }

  Image replay_modulo(std::uint32_t prime) {
    return compute_images(context_, kernels_, lesson_.program, {prime}).front();
  }

  void show_progress(const Lifter& lifter) const {
    context_.report(lifter.primes(), " primes, ", static_cast<int>(100 * lifter.share()),
                    "% of the basis lifted");
    if (problem_.progress) problem_.progress(lifter.primes(), lifter.share());
  }

  std::vector<Lifter::Lifted> primitive(Lifter& lifter) const {
    for (Lifter::Lifted& lifted : lifter.result()) {
      context_.check_interrupt();
      make_primitive(lifted);
    }
    return std::move(lifter.result());
  }

  [[nodiscard]] ExactAnswer assemble(std::vector<Lifter::Lifted> all) const {
    ExactAnswer answer{{}, lesson_.exponent};
    for (std::size_t i = 0; i < lesson_.supports.size(); ++i) {
      context_.check_interrupt();
      ExactPolynomial& polynomial = answer.basis.emplace_back(ExactPolynomial{problem_.ring.list(), {}, {}});
      Lifter::Lifted lifted = std::move(all[i]);
      for (std::size_t j = 0; j < lifted.size(); ++j) {
        if (lifted[j] == 0) continue;
        polynomial.support.push_back(lesson_.supports[i][j]);
        polynomial.integers.push_back(std::move(lifted[j]));
      }
    }
    return answer;
  }

  /// Over rational functions, two strategies can give different bases that become equal over the field.
  bool agrees(const ExactPolynomials& basis, const Run& run) {
    const Ring& ring = problem_.ring;
    if (reduces_to(context_, run.prime, ring, basis, run.answer.basis)) return true;
    if (problem_.parameters == 0) return false;
    const std::optional<ExactPolynomials> image = monic_images(run.prime, basis);
    ExactPolynomials found;
    for (const Polynomial& element : run.answer.basis) found.push_back(exact_form(ring, element));
    const auto over_field = [&](const ExactPolynomials& polynomials) {
      return reduce_over_parameters(context_, ring, run.prime, problem_.parameters, polynomials);
    };
    return image && over_field(*image) == over_field(found);
  }

  enum class Confirmation { right, wrong_lift, wrong_trace };

  /// A prime that does not follow the trace may be the unlucky one itself. One such is outvoted by one more
  /// that agrees.
  Confirmation confirm(const ExactAnswer& answer) {
    for (unsigned agreeing = 0, dissenting = 0; agreeing < confirmations + dissenting;) {
      std::optional<Run> run;
      {
        const Context::Silence silence(context_);
        run = run_modulo_random_prime(nullptr);
      }
      const bool has_exponent = run->answer.exponent == answer.exponent;
      if (has_exponent && agrees(answer.basis, *run)) {
        context_.report("confirmed modulo ", run->prime, " without the trace");
        ++agreeing;
        continue;
      }
      if (has_exponent && follows_trace(*run)) return Confirmation::wrong_lift;
      context_.report("the run modulo ", run->prime, " does not follow the trace");
      if (++dissenting == 2) return Confirmation::wrong_trace;
    }
    return Confirmation::right;
  }

  bool follows_trace(const Run& run) {
    const Image image = replay_modulo(run.prime);
    if (!image.values) return false;
    ExactPolynomials basis;
    std::size_t next = 0;
    for (const MonomialList& support : lesson_.supports) {
      std::vector<mpz_class>& integers = basis.emplace_back(ExactPolynomial{support, {}, {1}}).integers;
      while (integers.size() < support.size()) integers.emplace_back(image.residue(next++));
    }
    return agrees(basis, run);
  }

  Context& context_;
  const Kernels& kernels_;
  const RationalProblem& problem_;
  Lesson lesson_;
};

}  // namespace

std::uint32_t random_prime(Context& context, const ExactPolynomials& polynomials) {
  constexpr std::uint32_t least = 1U << 29;
  for (;;) {
    const std::uint32_t candidate = (least + context.random().below(least)) | 1;
    const auto is_multiple = [&](const mpz_class& value) {
      return mpz_divisible_ui_p(value.get_mpz_t(), candidate) != 0;
    };
    const auto has_multiple = [&](const ExactPolynomial& polynomial) {
      return std::ranges::any_of(polynomial.integers, is_multiple);
    };
    if (is_field_size(candidate) && std::ranges::none_of(polynomials, has_multiple)) return candidate;
  }
}

ExactAnswer solve_over_rationals(Context& context, const Kernels& kernels, const RationalProblem& problem) {
  return MultiModular(context, kernels, problem).run();
}

}  // namespace saturation::core
