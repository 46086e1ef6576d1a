#include "commands.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

#include "kernel_race.hpp"
#include "saturation/error.hpp"

namespace saturation::plugin {
namespace {

Arguments listed(leftv arguments) {
  Arguments all;
  for (; arguments != nullptr; arguments = arguments->next) all.push_back(arguments);
  return all;
}

bool is_ideal_or_module(leftv value) {
  return value->Typ() == IDEAL_CMD || value->Typ() == MODUL_CMD;
}
bool is_divisor(leftv value) {
  return is_ideal_or_module(value) || value->Typ() == POLY_CMD;
}

/// The kernel has its own ways with modules over a quotient ring.
bool is_plain(leftv value) {
  return value->Typ() == IDEAL_CMD || (value->Typ() == MODUL_CMD && currRing->qideal == nullptr);
}

/// The winner's generators take the place of the first try's, whose type, rank and attributes stay.
void adopt(int token, leftv kernels, leftv others) {
  auto* const theirs = static_cast<ideal>(kernels->data);
  auto* const ours = static_cast<ideal>(others->data);
  if (kernels->rtyp == MODUL_CMD) ours->rank = std::max(theirs->rank, id_RankFreeModule(ours, currRing));
  if (!TEST_OPT_INTSTRATEGY && !rField_is_Ring(currRing)) id_Norm(ours, currRing);
  std::swap(kernels->data, others->data);
  if (token != STD_CMD) return;
  // A `std` that is stopped leaves these out.
  setFlag(kernels, FLAG_STD);
  if (kernels->attribute == nullptr) std::swap(kernels->attribute, others->attribute);
}

BOOLEAN answer_command(leftv result, int token, const Arguments& arguments, const char* command,
                       const char* procedure, const Arguments& operands) {
  const auto by_kernel = [&](leftv value) { return call_kernel(value, token, arguments); };
  if (operands.empty()) return by_kernel(result) ? TRUE : FALSE;
  Value others;
  const Winner winner = race({command, by_kernel, procedure, operands}, result, &others);
  if (winner == Winner::other) adopt(token, result, &others);
  if (winner == Winner::error || winner == Winner::neither) result->CleanUp();
  return winner == Winner::error || (winner == Winner::neither && by_kernel(result)) ? TRUE : FALSE;
}

}  // namespace

// A Hilbert series and its weights are hints.
BOOLEAN take_std(leftv result, leftv given) {
  const Arguments all = listed(given);
  const auto is_hint = [](leftv value) {
    return value->Typ() == INTVEC_CMD || std::strcmp(Tok2Cmdname(value->Typ()), "bigintvec") == 0;
  };
  if (all.empty() || !may_take_over() || !is_plain(all[0]))
    return answer_command(result, STD_CMD, all, "std", "", {});
  if (all.size() == 2 && all[0]->Typ() == IDEAL_CMD && hasFlag(all[0], FLAG_STD) &&
      (all[1]->Typ() == POLY_CMD || all[1]->Typ() == IDEAL_CMD))
    return answer_command(result, STD_CMD, all, "std", "sum", all);
  const bool is_taken = all.size() <= 3 && std::all_of(all.begin() + 1, all.end(), is_hint);
  return answer_command(result, STD_CMD, all, "std", "std_f4", is_taken ? Arguments{all[0]} : Arguments{});
}

BOOLEAN take_quotient(leftv result, leftv given) {
  const Arguments all = listed(given);
  const bool is_taken = all.size() == 2 && may_take_over() && is_plain(all[0]) && is_divisor(all[1]) &&
                        (all[1]->Typ() != MODUL_CMD || all[0]->Typ() == MODUL_CMD);
  return answer_command(result, QUOTIENT_CMD, all, "quotient", "quotient_f4", is_taken ? all : Arguments{});
}

BOOLEAN take_intersect(leftv result, leftv given) {
  const Arguments all = listed(given);
  const auto is_like_first = [&](leftv value) { return value->Typ() == all[0]->Typ(); };
  const bool is_taken =
      all.size() >= 2 && may_take_over() && is_plain(all[0]) && std::ranges::all_of(all, is_like_first);
  return answer_command(result, INTERSECT_CMD, all, "intersect", "intersect_f4",
                        is_taken ? all : Arguments{});
}

BOOLEAN take_eliminate(leftv result, leftv given) {
  const Arguments all = listed(given);
  const bool is_taken = all.size() == 2 && may_take_over() && is_plain(all[0]) &&
                        currRing->qideal == nullptr && rHasGlobalOrdering(currRing) &&
                        (all[1]->Typ() == POLY_CMD || all[1]->Typ() == INTVEC_CMD);
  return answer_command(result, ELIMINATION_CMD, all, "eliminate", "eliminate_f4",
                        is_taken ? all : Arguments{});
}

// From Singular 4.3.2p3 on, `sat` is one call of this command.
BOOLEAN take_system(leftv result, leftv given) {
  if (given == nullptr || given->Typ() != STRING_CMD ||
      std::strcmp(static_cast<const char*>(given->Data()), "sat") != 0)
    return iiExprArithM(result, given, SYSTEM_CMD);
  const Arguments all = listed(given);
  const bool is_taken = all.size() == 3 && may_take_over() && is_plain(all[1]) && all[2]->Typ() == IDEAL_CMD;
  return answer_command(result, SYSTEM_CMD, all, "sat", "sat_f4",
                        is_taken ? Arguments{all[1], all[2]} : Arguments{});
}

// If the kernel has a basis at once, the procedure goes on, with its own commands racing.
bool take_procedure(leftv result, leftv arguments, bool is_installed) {
  const Arguments all = listed(arguments);
  if (all.size() != 3 || all[0]->Typ() != STRING_CMD)
    throw Error(Error::Kind::invalid_input, "this function is internal");
  const std::string name = static_cast<const char*>(all[0]->Data());
  const bool saturates = name.starts_with("sat");
  const bool is_taken =
      is_installed && may_take_over() && is_plain(all[1]) &&
      (saturates ? all[2]->Typ() == IDEAL_CMD && printlevel <= 0
                 : all[2]->Typ() == LIST_CMD && static_cast<lists>(all[2]->Data())->nr < 0 &&
                       rHasGlobalOrdering(currRing));
  Value kernels;
  Value others;
  const auto by_kernel = [&](leftv value) {
    const unsigned options = std::exchange(si_opt_1, si_opt_1 & ~Sy_bit(OPT_PROT));
    const bool failed = call_kernel(value, STD_CMD, {all[1]});
    si_opt_1 = options;
    return failed;
  };
  const Arguments operands = saturates ? Arguments{all[1], all[2]} : Arguments{all[1]};
  const auto by_procedure = [&](leftv value) {
    Value procedure;
    procedure.rtyp = PROC_CMD;
    procedure.data = piCopy(currentVoice->pi);
    Arguments call = operands;
    call.insert(call.begin(), &procedure);
    return call_kernel(value, '(', call);
  };
  const Winner winner =
      is_taken
          ? race({name.c_str(), by_kernel, saturates ? "sat_f4_with_exp" : "std_f4", operands, by_procedure},
                 &kernels, &others)
          : Winner::neither;
  if (winner == Winner::error) return true;
  // FGLM has an error of its own for infinitely many solutions.
  const bool has_answer =
      winner == Winner::other &&
      (name != "stdfglm" || scDimInt(static_cast<ideal>(others.data), currRing->qideal) == 0);
  auto* const list = static_cast<lists>(omAllocBin(slists_bin));
  list->Init(has_answer ? 1 : 0);
  result->rtyp = LIST_CMD;
  result->data = list;
  if (!has_answer) return false;
  if (!saturates) adopt(STD_CMD, &kernels, &others);
  std::swap<sleftv>(list->m[0], saturates ? others : kernels);
  return false;
}

}  // namespace saturation::plugin
