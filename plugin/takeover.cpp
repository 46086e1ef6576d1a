#include "takeover.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <utility>
#include "kernel_race.hpp"
#include "kernel_timer.hpp"
#include "saturation/error.hpp"
#include "singular.hpp"

// Singular exports these, but no header that it installs declares them.
[[gnu::weak]] int iiArithRemoveCmd(const char* name);
[[gnu::weak]] int iiArithAddCmd(const char* name, short alias, short token, short kind, short position);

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

/// A library that is loaded again has its own procedures back, until one of those calls a command.
void patch_caller();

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

/// A Hilbert series and its weights are hints.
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

/// From Singular 4.3.2p3 on, `sat` is one call of this command.
BOOLEAN take_system(leftv result, leftv given) {
  if (given == nullptr || given->Typ() != STRING_CMD ||
      std::strcmp(static_cast<const char*>(given->Data()), "sat") != 0)
    return iiExprArithM(result, given, SYSTEM_CMD);
  const Arguments all = listed(given);
  const bool is_taken = all.size() == 3 && may_take_over() && is_plain(all[1]) && all[2]->Typ() == IDEAL_CMD;
  return answer_command(result, SYSTEM_CMD, all, "sat", "sat_f4",
                        is_taken ? Arguments{all[1], all[2]} : Arguments{});
}

template <BOOLEAN (*Take)(leftv, leftv)>
BOOLEAN guarded(leftv result, leftv arguments) {
  try {
    // A subscript that is out of range is an error here, before anything is read through it.
    for (leftv argument = arguments; argument != nullptr; argument = argument->next) argument->Data();
    if (errorreported != 0) return TRUE;
    patch_caller();
    return Take(result, arguments);
  } catch (const std::exception& error) {
    WerrorS(error.what());
    return TRUE;
  }
}

struct Command {
  const char* name;
  const char* kept_as;  ///< The name that the kernel's command has meanwhile.
  int token;
  BOOLEAN (*function)(leftv, leftv);
};

constexpr std::array<Command, 5> all_commands{
    {{"std", "kernel_std", STD_CMD, guarded<take_std>},
     {"quotient", "kernel_quotient", QUOTIENT_CMD, guarded<take_quotient>},
     {"intersect", "kernel_intersect", INTERSECT_CMD, guarded<take_intersect>},
     {"eliminate", "kernel_eliminate", ELIMINATION_CMD, guarded<take_eliminate>},
     {"system", "kernel_system", SYSTEM_CMD, guarded<take_system>}}};
constexpr bool has_kernel_sat = SINGULAR_VERSION >= 43203;
constexpr std::span<const Command> commands(all_commands.data(), has_kernel_sat ? 5 : 4);

struct Procedure {
  const char* package;
  const char* name;
};

constexpr std::array<Procedure, 4> procedures{
    {{"Standard", "groebner"}, {"Standard", "stdfglm"}, {"Elim", "sat_with_exp"}, {"Elim", "sat"}}};
constexpr const char* marker = "list @taken = ";

bool is_installed() {
  int token = 0;
  return IsCmd(commands.front().kept_as, token) != 0;
}

bool is_libraries_own(const procinfo* info, const Procedure& procedure) {
  const std::string library = std::string(procedure.package) + ".lib";
  return info->language == LANG_SINGULAR && info->libname != nullptr &&
         std::strcmp(info->procname, procedure.name) == 0 &&
         std::string_view(info->libname).ends_with(library.substr(1)) &&
         !(has_kernel_sat && std::strcmp(procedure.name, "sat") == 0);
}

/// A procedure has one copy in its package, and one at the top level.
template <class Visit>
void for_each_procedure(const Visit& visit) {
  for (const Procedure& procedure : procedures) {
    idrec* const own = basePack->idroot->get(procedure.package, 0);
    for (package home : {basePack, own != nullptr && IDTYP(own) == PACKAGE_CMD ? IDPACKAGE(own) : basePack}) {
      idrec* const handle = home->idroot == nullptr ? nullptr : home->idroot->get(procedure.name, 0);
      if (handle != nullptr && IDTYP(handle) == PROC_CMD && is_libraries_own(IDPROC(handle), procedure))
        visit(IDPROC(handle));
    }
  }
}

/// The text starts with the declarations of the parameters. Our call joins that line, so help, example and
/// line numbers stay.
void patch_procedures() {
  for_each_procedure([](procinfo* info) {
    if (info->data.s.body == nullptr) iiGetLibProcBuffer(info);
    if (info->data.s.body == nullptr || std::strstr(info->data.s.body, marker) != nullptr) return;
    std::string text = info->data.s.body;
    std::string call =
        marker + std::string("Saturation_kernel::saturation_answer_procedure(\"") + info->procname + '"';
    std::size_t end = 0;
    for (int parameter = 0; parameter < 2; ++parameter) {
      end = text.find(';', end + 1);
      const std::size_t last = text.find_last_not_of(' ', end - 1);
      const std::size_t first = text.rfind(' ', last) + 1;
      call += ", " + text.substr(first, last + 1 - first);
    }
    text.insert(end + 1,
                call + "); if (size(@taken)) { def @answer = @taken[1]; return(@answer); } kill @taken; ");
    omFree(info->data.s.body);
    info->data.s.body = omStrDup(text.c_str());
  });
}

void patch_caller() {
  const procinfo* const info = currentVoice == nullptr ? nullptr : currentVoice->pi;
  if (info == nullptr || info->procname == nullptr) return;
  const auto is_caller = [&](const Procedure& procedure) {
    return std::strcmp(info->procname, procedure.name) == 0 && is_libraries_own(info, procedure);
  };
  if (std::ranges::any_of(procedures, is_caller) && info->data.s.body != nullptr &&
      std::strstr(info->data.s.body, marker) == nullptr)
    patch_procedures();
}

void rename(const char* from, const char* to) {
  int token = 0;
  const int kind = IsCmd(from, token);
  lastreserved = nullptr;
  iiArithRemoveCmd(from);
  iiArithAddCmd(to, 0, static_cast<short>(token), static_cast<short>(kind), -1);
}

}  // namespace

void install() {
  const auto refuse = [](const std::string& reason) {
    throw Error(Error::Kind::invalid_input, "nothing is changed, because " + reason);
  };
  if (&iiArithRemoveCmd == nullptr || &iiArithAddCmd == nullptr)
    refuse("this Singular does not let a module rename its commands; call the procedures by name");
  if (is_installed()) return patch_procedures();
  for (const Command& command : commands) {
    if (int token = 0; IsCmd(command.name, token) == 0 || token != command.token)
      refuse(std::string(command.name) + " is not the kernel's command; undo what has replaced it");
    if (ggetid(command.kept_as) != nullptr)
      refuse(std::string("the name ") + command.kept_as + " is in use; kill that object first");
  }
  package before = std::exchange(currPack, basePack);
  for (const Command& command : commands) {
    rename(command.name, command.kept_as);
    iiAddCproc("saturation_kernel.so", command.name, FALSE, command.function);
  }
  currPack = before;
  KernelTimer::handle_signal();
  patch_procedures();
}

void uninstall() {
  if (!is_installed()) return;
  for (const Command& command : commands) {
    if (idrec* const handle = basePack->idroot->get(command.name, 0))
      killhdl2(handle, &basePack->idroot, nullptr);
    rename(command.kept_as, command.name);
  }
  KernelTimer::release_signal();
  // A text is read from its library again when it is needed.
  for_each_procedure([](procinfo* info) {
    omfree(info->data.s.body);
    info->data.s.body = nullptr;
  });
}

// If the kernel has a basis at once, the procedure goes on, with its own commands racing.
bool answer_procedure(leftv result, leftv arguments) {
  const Arguments all = listed(arguments);
  if (all.size() != 3 || all[0]->Typ() != STRING_CMD)
    throw Error(Error::Kind::invalid_input, "this function is internal");
  const std::string name = static_cast<const char*>(all[0]->Data());
  const bool saturates = name.starts_with("sat");
  const bool is_taken =
      is_installed() && may_take_over() && is_plain(all[1]) &&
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
