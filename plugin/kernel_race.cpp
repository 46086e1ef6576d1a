#include "kernel_race.hpp"

#include <csignal>
#include <optional>
#include <utility>
#include "compute.hpp"
#include "interrupts.hpp"
#include "kernel_process.hpp"
#include "kernel_timer.hpp"
#include "singular.hpp"

namespace saturation::plugin {

namespace {

using Seconds = std::chrono::duration<double>;

/// The engine takes up to a millisecond for a tiny call over the rationals, and the timer ticks no finer than
/// this.
constexpr Seconds first_try{0.003};
/// A fork costs about a millisecond, so the engine has some before it. The copy is then looked at as often.
constexpr Seconds engines_lead{0.006};

/// How long the kernel's first try lasts. A library repeats calls of one kind, and where the engine needs a
/// while for them the kernel may well need less. So it gets as long as the last race took, or a part of that
/// while it keeps failing.
class Patience {
 public:
  [[nodiscard]] Seconds time() const { return std::max(first_try, trust_ * last_race_); }

  void note_kernel_answer(Seconds taken) {
    if (taken > first_try) trust_ = 1;
  }
  void note_race(Seconds taken, bool has_kernel_won) {
    constexpr double least_trust = 1.0 / 8;  // A hopeless kernel then costs little.
    constexpr Seconds longest{0.1};          // Beside more, the start of a race is negligible.
    constexpr double decay = 0.7;            // A few hard calls among easy ones must not end the trust.
    trust_ = has_kernel_won ? 1 : std::max(least_trust, decay * trust_);
    last_race_ = std::min(taken, longest);
  }

 private:
  double trust_ = 1;
  Seconds last_race_{};
};
/// Only commands that have been taken over use it.
Patience patience;

/// Arguments that refer to others as to named variables, so that a command may use them up.
struct Aliases {
  explicit Aliases(const Arguments& arguments) : handles(arguments.size()) {
    leftv last = nullptr;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      idrec& handle = handles[i];
      attr* const attributes = arguments[i]->Attribute();
      handle.id = arguments[i]->Name();
      handle.typ = arguments[i]->Typ();
      handle.data.ustring = static_cast<char*>(arguments[i]->Data());
      handle.attribute = attributes == nullptr ? nullptr : *attributes;
      handle.flag = arguments[i]->e == nullptr ? arguments[i]->flag : arguments[i]->LData()->flag;
      last = last == nullptr ? & first : last->next = static_cast<leftv>(omAlloc0Bin(sleftv_bin));
      last->rtyp = IDHDL;
      last->data = &handle;
      last->name = handle.id;
      last->flag = handle.flag;
      last->attribute = handle.attribute;
    }
  }

  std::vector<idrec> handles;
  Value first;
};

Winner try_kernel(const Contest& contest, leftv result) {
  const auto start = std::chrono::steady_clock::now();
  KernelTimer timer(patience.time(), KernelTimer::Effect::stops_bases);
  si_opt_2 |= without_guesses;  // The timer restores the options.
  const bool failed = contest.by_kernel(result);
  const bool has_expired = timer.stop();
  if (!has_expired) patience.note_kernel_answer(std::chrono::steady_clock::now() - start);
  return failed || errorreported != 0 ? Winner::error : (has_expired ? Winner::neither : Winner::kernel);
}

/// False if the engine does not take the ring.
bool run_engine(const Contest& contest, leftv result, const std::function<bool()>& rival) {
  Value name;
  name.rtyp = STRING_CMD;
  name.data = omStrDup(contest.procedure);
  Value one;
  one.rtyp = INT_CMD;
  one.data = reinterpret_cast<void*>(1);
  Value options;
  options.rtyp = LIST_CMD;
  options.data = omAllocBin(slists_bin);
  static_cast<lists>(options.data)->Init(0);
  for (std::size_t i = contest.arguments.size() > 1 ? 1 : 0; i < contest.arguments.size(); ++i) {
    Value before;
    std::swap<sleftv>(before, *result);
    Aliases arguments(
        {&name, i > 1 ? &before : contest.arguments.front(), i > 0 ? contest.arguments[i] : &one, &options});
    Request request(&arguments.first, Host::singular);
    if (!request.obstacle.empty()) return false;
    if (TEST_OPT_PROT) Print("\n// %s: taken over by %s\n", contest.command, contest.procedure);
    request.rival = rival;
    compute(request, nullptr, result);
  }
  return true;
}

}  // namespace

bool call_kernel(leftv result, int token, const Arguments& arguments) {
  Aliases aliases(arguments);
  sleftv* const first = &aliases.first;
  if (token != QUOTIENT_CMD && token != ELIMINATION_CMD)
    return iiExprArithM(result, arguments.empty() ? nullptr : first, token) != FALSE;
  const auto detach = [](leftv from, Value& rest) {
    rest.sleftv::operator=(*from->next);
    omFreeBin(from->next, sleftv_bin);
    from->next = nullptr;
  };
  if (arguments.size() < 2 || arguments.size() > (token == QUOTIENT_CMD ? 2U : 3U)) {
    Werror("%s: wrong number of arguments", Tok2Cmdname(token));
    return true;
  }
  Value second;
  detach(first, second);
  if (arguments.size() == 2) return iiExprArith2(result, first, token, &second, TRUE) != FALSE;
  Value third;
  detach(&second, third);
  return iiExprArith3(result, token, first, &second, &third) != FALSE;
}

bool may_take_over() {
  if (currRing == nullptr || siq > 0 || siCntrlc != FALSE || KernelTimer::is_running() ||
      rIsPluralRing(currRing) || rIsLPRing(currRing))
    return false;
  const n_coeffType kind = getCoeffType(currRing->cf);
  const bool is_exact =
      kind == n_Zp || kind == n_Q || kind == n_GF || kind == n_Zn || has_parameter_ring(currRing);
  const bool has_bounds = TEST_OPT_DEGBOUND || TEST_OPT_MULTBOUND || TEST_OPT_STAIRCASEBOUND ||
                          TEST_OPT_FINDET || currRing->ppNoether != nullptr;
  // Our local bases are not reduced.
  return is_exact && !has_bounds &&
         (rHasGlobalOrdering(currRing) || !(TEST_OPT_REDSB || TEST_OPT_INFREDTAIL));
}

Winner race(const Contest& contest, leftv kernels, leftv others) {
  using State = KernelProcess::State;
  Winner winner = try_kernel(contest, kernels);
  if (winner != Winner::neither) return winner;
  const auto start = std::chrono::steady_clock::now();
  std::optional<KernelProcess> copy;
  const auto copy_has_ended = [&] {
    if (!copy) copy.emplace(contest.by_copy);
    return copy->state() == State::answered || copy->state() == State::ended_mutely;
  };
  try {
    const InterruptGuard guard(true);
    const KernelTimer timer(engines_lead, KernelTimer::Effect::nudges_engine);
    if (run_engine(contest, others, copy_has_ended)) winner = Winner::other;
  } catch (const std::exception&) {
    // What the engine refuses or cannot hold is the kernel's.
    others->CleanUp();
    if (copy && copy->state() == State::answered) {
      if (TEST_OPT_PROT) Print("// %s: the kernel was faster\n", contest.command);
      copy->fetch(others);
      winner = Winner::other;
    }
  }
  patience.note_race(std::chrono::steady_clock::now() - start, copy && copy->state() == State::answered);
  copy.reset();
  const int signal = InterruptGuard::signal();
  if (signal == 0) return winner;
  if (signal != SIGINT) raise(signal);
  Werror("%s: interrupted", contest.command);
  return Winner::error;
}

}  // namespace saturation::plugin
