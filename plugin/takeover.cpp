#include "takeover.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <utility>
#include "commands.hpp"
#include "kernel_timer.hpp"
#include "saturation/error.hpp"
#include "singular.hpp"

// Singular exports these, but no header that it installs declares them.
[[gnu::weak]] int iiArithRemoveCmd(const char* name);
[[gnu::weak]] int iiArithAddCmd(const char* name, short alias, short token, short kind, short position);

namespace saturation::plugin {

namespace {

/// A library that is loaded again has its own procedures back, until one of those calls a command.
void patch_caller();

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

bool answer_procedure(leftv result, leftv arguments) {
  return take_procedure(result, arguments, is_installed());
}

}  // namespace saturation::plugin
