// The functions that saturation.lib and sage_saturation call. No exception leaves them.
#include <chrono>
#include <cstring>

#include "api/answer.hpp"
#include "compute.hpp"
#include "interrupts.hpp"
#include "kernel_timer.hpp"
#include "passing_on.hpp"
#include "singular.hpp"
#include "takeover.hpp"

#ifndef SATURATION_BUILT_FOR
#define SATURATION_BUILT_FOR SINGULAR_VERSION
#endif

namespace saturation::plugin {
namespace {

/// Runs the job, and gives what it throws to `fail(kind, message)`.
template <class Job, class Fail>
BOOLEAN guarded(const Job& job, const Fail& fail) {
  try {
    job();
    return FALSE;
  } catch (const Error& error) {
    return fail(error.kind(), error.what());
  } catch (const std::bad_alloc&) {
    return fail(Error::Kind::out_of_memory, out_of_memory_message);
  } catch (const std::exception& error) {
    return fail(Error::Kind::limit, error.what());
  }
}

template <class Job>
BOOLEAN with_singular_errors(leftv arguments, const Job& job) {
  return guarded(job, [&](Error::Kind, const char* message) {
    const bool is_named = arguments != nullptr && arguments->Typ() == STRING_CMD;
    WerrorS(((is_named ? static_cast<const char*>(arguments->Data()) : "saturation") + std::string(": ") +
             message)
                .c_str());
    return TRUE;
  });
}

void return_string(leftv result, const std::string& text) {
  result->rtyp = STRING_CMD;
  result->data = omStrDup(text.c_str());
}

/// Returns the answer, or as a string the reason why Singular's own routines must give it.
void respond(leftv result, leftv arguments, const Callbacks* callbacks) {
  Request request(arguments, callbacks == nullptr ? Host::singular : Host::sage);
  if (!request.obstacle.empty()) return return_string(result, request.obstacle);
  compute(request, callbacks, result);
}

BOOLEAN answer_singular(leftv result, leftv arguments) {
  const BOOLEAN failed = with_singular_errors(arguments, [&] {
    const InterruptGuard guard(true);
    respond(result, arguments, nullptr);
  });
  // After Ctrl-C, the error has done all that Singular's own handler could offer.
  if (const int signal = InterruptGuard::signal(); signal != 0 && (signal != SIGINT || failed == FALSE))
    raise(signal);
  return failed;
}

/// The first argument is the address of the callbacks, in decimal. A failure comes back as the string
/// "!kind signal message", since Sage prints a traceback for every error of Singular.
BOOLEAN answer_sage(leftv result, leftv arguments) {
  const auto fail = [&](Error::Kind kind, const char* message) {
    result->CleanUp();
    return_string(result, '!' + std::to_string(static_cast<int>(kind)) + ' ' +
                              std::to_string(InterruptGuard::signal()) + ' ' + message);
    return FALSE;
  };
  return guarded(
      [&] {
        if (arguments == nullptr || arguments->Typ() != STRING_CMD)
          throw Error(Error::Kind::invalid_input, "this function is internal");
        const auto* const callbacks =
            reinterpret_cast<const Callbacks*>(std::stoull(static_cast<const char*>(arguments->Data())));
        {
          const InterruptGuard guard(false, callbacks->is_fatal);
          respond(result, arguments->next, callbacks);
        }
        InterruptGuard::check();
      },
      fail);
}

BOOLEAN pass_on(leftv result, leftv arguments) {
  bool failed = true;
  with_singular_errors(nullptr, [&] {
    if (currRing == nullptr || arguments == nullptr || arguments->Typ() != LIST_CMD ||
        arguments->next == nullptr || arguments->next->Typ() != PROC_CMD)
      throw Error(Error::Kind::invalid_input, "this function is internal");
    std::optional<KernelTimer> timer;
    if (const auto seconds = time_limit_in(arguments))
      timer.emplace(*seconds, KernelTimer::Effect::stops_interpreter);
    failed = call_with_default_options(result, arguments->next);
    if (!timer || !timer->stop()) return;
    failed = true;
    result->CleanUp();
    throw time_limit();
  });
  return failed ? TRUE : FALSE;
}

BOOLEAN take_over(leftv result, leftv arguments) {
  result->rtyp = NONE;
  return with_singular_errors(arguments,
                              arguments != nullptr && arguments->next != nullptr ? install : uninstall);
}

BOOLEAN answer_for_library(leftv result, leftv arguments) {
  bool failed = true;
  with_singular_errors(arguments, [&] { failed = answer_procedure(result, arguments); });
  return failed ? TRUE : FALSE;
}

/// A clock in microseconds that, unlike rtimer, depends on no option of the session.
BOOLEAN microseconds(leftv result, leftv /*arguments*/) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  result->rtyp = BIGINT_CMD;
  result->data = n_Init(std::chrono::duration_cast<std::chrono::microseconds>(now).count(), coeffs_BIGINT);
  return FALSE;
}

/// The "seconds" of some options less so many microseconds, as a value for that option.
BOOLEAN time_left(leftv result, leftv arguments) {
  return with_singular_errors(nullptr, [&] {
    const std::array<short, 3> types{2, LIST_CMD, BIGINT_CMD};
    if (iiCheckTypes(arguments, types.data(), 0) == FALSE)
      throw Error(Error::Kind::invalid_input, "this function is internal");
    auto* spent = static_cast<number>(arguments->next->Data());
    const auto left = std::chrono::duration_cast<std::chrono::microseconds>(
                          time_limit_in(arguments).value_or(std::chrono::seconds(0)))
                          .count() -
                      n_Int(spent, coeffs_BIGINT);
    return_string(result, std::to_string(std::max<std::int64_t>(left, 1)) + "e-6");
  });
}

/// What system("version") says, or 0 if this Singular even numbers its types differently.
long running_version() {
  if (std::strcmp(Tok2Cmdname(STRING_CMD), "string") != 0 || std::strcmp(Tok2Cmdname(INT_CMD), "int") != 0)
    return 0;
  sleftv question;
  sleftv reply;
  question.Init();
  reply.Init();
  return_string(&question, "version");
  jjSYSTEM(&reply, &question);
  question.CleanUp();
  return reinterpret_cast<long>(reply.data);
}

/// Singular's structures change between releases, and it loads a module for another with a warning at most.
bool is_built_for_this_singular() {
  const long running = running_version();
  if (running == SATURATION_BUILT_FOR) return true;
  WerrorS(("saturation_kernel.so was built for Singular " + std::to_string(SATURATION_BUILT_FOR) +
           ", but this is " + (running == 0 ? "another release" : std::to_string(running)) +
           "; build and install it again")
              .c_str());
  return false;
}

}  // namespace
}  // namespace saturation::plugin

extern "C" __attribute__((visibility("default"))) int mod_init(SModulFunctions* functions) {
  using namespace saturation::plugin;
  with_singular_errors(nullptr, [&] {
    if (!is_built_for_this_singular()) return;
    const char* const library = "saturation_kernel.so";
    functions->iiAddCproc(library, "saturation_answer", FALSE, answer_singular);
    functions->iiAddCproc(library, "saturation_answer_sage", FALSE, answer_sage);
    functions->iiAddCproc(library, "saturation_pass_on", FALSE, pass_on);
    functions->iiAddCproc(library, "saturation_take_over", FALSE, take_over);
    functions->iiAddCproc(library, "saturation_answer_procedure", FALSE, answer_for_library);
    functions->iiAddCproc(library, "saturation_time_left", FALSE, time_left);
    functions->iiAddCproc(library, "saturation_microseconds", FALSE, microseconds);
  });
  return MAX_TOK;
}
