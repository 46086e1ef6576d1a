#include "ideals/saturate/side_by_side.hpp"

#include <list>
#include "engine/generators.hpp"
#include "groebner/f4.hpp"
#include "ideals/proofs/proofs.hpp"
#include "ideals/saturate/named_factor.hpp"

namespace saturation::core {

namespace {

/// F4 in an ordering whose last variable is a factor. Once it is complete, its ideal is saturated by that.
class Run {
 public:
  /// Without a factor, it is in the ring's own ordering.
  Run(Engine& engine, const Ring& ring, const Polynomials& factor, std::vector<Index> invertible)
      : factor(factor), engine_(engine), ring_(ring), own_(ring) {
    if (const std::vector<Index> variables = variables_among(ring, factor); !variables.empty()) {
      own_ = ring.ending_in(variables.front(), ring.weights());
    } else if (!factor.empty()) {
      own_ = named_.emplace(ring, factor.front()).extended;
      invertible.push_back(ring.variables());
    }
    f4_ = std::make_unique<F4>(
        engine, own_,
        F4::Settings{.invertible = std::move(invertible), .components = {}, .uses_sugar = false});
    if (named_) f4_->add_generators(named_->relations);
  }

  const Polynomials factor;

  [[nodiscard]] F4& f4() const { return *f4_; }
  void add(const Polynomials& generators) { f4_->add_generators(transfer(ring_, own_, generators)); }

  /// Returns what the step adds to the ideal, in the ring of the answer.
  Polynomials step() {
    Polynomials quotients = quotients_of_step(*f4_, own_);
    if (!named_ || quotients.empty()) return quotients;
    return transfer(
        own_, ring_,
        span_modulo(engine_, named_->substituted, Basis(named_->substituted, named_->relations), quotients));
  }

 private:
  Engine& engine_;
  const Ring& ring_;
  Ring own_;
  std::optional<NamedFactor> named_;
  std::unique_ptr<F4> f4_;
};

class SideBySide {
 public:
  SideBySide(Engine& engine, const Ring& ring, const Polynomials& generators, const Polynomials& factors,
             const std::vector<Index>& invertible)
      : engine_(engine), ring_(ring), answer_(engine, ring, {}, invertible) {
    for (const Polynomial& factor : factors)
      open_.emplace_back(engine, ring, Polynomials{factor}, invertible);
    hand_out(generators, nullptr);
  }

  // An ideal that contains the saturation by some factors, and is saturated by one more, contains that by
  // them all. So no factor needs a second turn.
  Polynomials saturation() {
    // The answer's own run goes first, since it alone removes what homogenising has added at infinity.
    complete(answer_);
    // After a turn that has brought nothing, the other factors are likely to pass a proof. That is cheaper
    // than a basis.
    for (bool is_quiet = has_settled(); !open_.empty(); open_.pop_front()) {
      if (is_quiet && prove_saturated(engine_, ring_, answer(), open_.front().factor).proof) continue;
      is_quiet = !complete(open_.front()) || has_settled() || is_quiet;
    }
    return answer().elements();
  }

 private:
  /// Whether no factor has added to the ideal in the last half of the work.
  [[nodiscard]] bool has_settled() const { return 2 * last_gain_ <= start_ + engine_.context.work(); }

  void hand_out(const Polynomials& generators, const Run* from) {
    if (from != &answer_) answer_.add(generators);
    for (Run& run : open_) {
      if (&run != from) run.add(generators);
    }
  }

  /// Whether a step has added to the ideal.
  bool advance(Run& run) {
    const Polynomials quotients = run.step();
    hand_out(quotients, &run);
    if (!quotients.empty() && &run != &answer_) last_gain_ = engine_.context.work();
    return !quotients.empty();
  }

  const Basis& answer() {
    while (!answer_.f4().is_complete()) advance(answer_);
    return answer_.f4().basis();
  }

  /// Whether this run adds to the ideal from now on. The others follow in lower degrees. Together they get as
  /// much work as it does at most, since it may yet make their bases far smaller.
  bool complete(Run& first) {
    constexpr double once_settled = 0.33;  // Late gains are rare, and a proof may then spare their work.
    const auto next_degree = [](const Run& run) { return run.f4().next_degree(); };
    bool has_added = false;
    while (!first.f4().is_complete()) {
      Run& lowest = *std::ranges::min_element(open_, {}, next_degree);
      const bool follows = next_degree(lowest) < next_degree(first) && credit_ > 0;
      const double start = engine_.context.work();
      has_added = (advance(follows ? lowest : first) && !follows) || has_added;
      credit_ += (follows ? -1 : (has_settled() ? once_settled : 1)) * (engine_.context.work() - start);
    }
    return has_added;
  }

  Engine& engine_;
  const Ring& ring_;
  Run answer_;
  std::list<Run> open_;
  double start_ = engine_.context.work();
  double last_gain_ = 0;
  double credit_ = 0;
};

}  // namespace

Polynomials saturate_side_by_side(Engine& engine, const Ring& ring, const Polynomials& generators,
                                  const Polynomials& factors, const std::vector<Index>& invertible) {
  return SideBySide(engine, ring, generators, factors, invertible).saturation();
}

}  // namespace saturation::core
