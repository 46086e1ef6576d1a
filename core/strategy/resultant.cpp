#include "strategy/resultant.hpp"

#include "exact/subresultants.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {
namespace {

/// The one variable that is to be eliminated from two polynomials, if both have it.
std::optional<std::size_t> resultant_variable(const Question& question) {
  const Ring& ring = question.ring;
  if (question.operation != Operation::elimination || question.ideal.size() != 2 || ring.is_module() ||
      question.structure.algebraic_degree > 0 || question.characteristic.is_large())
    return std::nullopt;
  const std::vector<Word> first = ring.lcm(question.ideal.front().support);
  const std::vector<Word> second = ring.lcm(question.ideal.back().support);
  std::vector<std::size_t> present;
  ring.for_each_exponent(ring.lcm(leads_of(ring, question.by)).data(), [&](std::size_t variable, Exponent) {
    if (ring.exponent(first.data(), variable) + ring.exponent(second.data(), variable) > 0)
      present.push_back(variable);
  });
  if (present.size() != 1 || ring.exponent(first.data(), present.front()) == 0 ||
      ring.exponent(second.data(), present.front()) == 0)
    return std::nullopt;
  return present.front();
}

/// As a referee outside all races, it hears of all work on the calling thread.
class Beside : Referee {
 public:
  struct Answered {
    ExactPolynomials basis;
  };

  Beside(Meter& meter, Sideline<ExactPolynomials>& sideline)
      : meter_(meter), outer_(meter.appoint(this)), sideline_(sideline) {}
  Beside(const Beside&) = delete;
  Beside& operator=(const Beside&) = delete;
  ~Beside() override { meter_.appoint(outer_); }

  void account(double work) override {
    if (std::optional<ExactPolynomials> basis = sideline_.after(work)) throw Answered{std::move(*basis)};
    if (outer_ != nullptr) outer_->account(work);
  }

 private:
  Meter& meter_;
  Referee* outer_;
  Sideline<ExactPolynomials>& sideline_;
};

}  // namespace

std::optional<ExactPolynomials> resultant_beside(Context& context, const Question& question,
                                                 const std::function<void()>& job) {
  const std::optional<std::size_t> variable = resultant_variable(question);
  if (!variable) {
    job();
    return std::nullopt;
  }
  const Ring wide = question.ring.with_bits(32);
  const ExactPolynomials pair = repacked(question.ring, wide, question.ideal);
  Sideline<ExactPolynomials> sideline(
      context, policy::resultant * policy::head_start, policy::resultant, [&](Allowance& allowance) {
        return eliminate_by_resultant(wide, question.characteristic.word, pair, *variable, allowance,
                                      policy::longest_uninterrupted);
      });
  try {
    Beside beside(context.meter(), sideline);
    beside.account(0);
    job();
    return std::nullopt;
  } catch (Beside::Answered& answered) {
    context.report("elimination by a resultant");
    return std::move(answered.basis);
  }
}

}  // namespace saturation::core
