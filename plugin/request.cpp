#include "request.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <thread>

#include "rings.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

constexpr std::array<std::string_view, 6> procedure_names{"std_f4",      "sat_f4",     "sat_f4_with_exp",
                                                          "quotient_f4", "colon_fglm", "sat_fglm"};
constexpr std::array<std::string_view, 5> method_names{"auto", "f4sat", "elimination", "bayer", "colon"};

[[noreturn]] void refuse(const std::string& message) {
  throw Error(Error::Kind::invalid_input, message);
}

std::string quoted(std::span<const std::string_view> names) {
  std::string text;
  for (const std::string_view name : names) text += (text.empty() ? "\"" : ", \"") + std::string(name) + '"';
  return text;
}

bool is_one_of(leftv value, std::initializer_list<int> types) {
  return std::ranges::count(types, value->Typ()) != 0;
}

std::string_view text_of(leftv value) {
  return value->Typ() == STRING_CMD ? static_cast<const char*>(value->Data()) : "";
}

long integer_option(std::string_view name, leftv value, long least, long most) {
  const long number = value->Typ() == INT_CMD ? reinterpret_cast<long>(value->Data()) : least - 1;
  if (number < least || number > most) {
    refuse("the option \"" + std::string(name) + "\" has a wrong value; give an int from " +
           std::to_string(least) + " to " + std::to_string(most));
  }
  return number;
}

Method method_option(Operation operation, leftv value) {
  std::vector<std::string_view> valid(method_names.begin(), method_names.end());
  if (operation == Operation::saturation || operation == Operation::saturation_with_exponent)
    valid.pop_back();
  if (operation == Operation::basis || operation == Operation::quotient) valid = {"auto"};
  if (operation == Operation::lexicographic_colon) valid = {"auto", "colon"};
  if (std::ranges::count(valid, text_of(value)) == 0) {
    refuse("unknown method \"" + std::string(text_of(value)) + "\"; the methods of this procedure are " +
           quoted(valid));
  }
  return static_cast<Method>(std::ranges::find(method_names, text_of(value)) - method_names.begin());
}

/// Singular ignores the affinity mask, and a child of parallel.lib has one cpu but keeps its threads. Inside
/// Sage these settings are not the user's, and Singular 4.4 leaves them at 1.
unsigned default_threads(Host host) {
  constexpr long most = 64;
  long threads = std::min<long>(std::thread::hardware_concurrency(), most);
  if (host == Host::singular) {
    threads = std::min({reinterpret_cast<long>(feOptValue(FE_OPT_CPUS)),
                        reinterpret_cast<long>(feOptValue(FE_OPT_THREADS)), threads});
  }
#ifdef CPU_COUNT
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    threads = std::min<long>(threads, CPU_COUNT(&allowed));
#endif
  return std::max(threads, 1L);
}

void read_options(lists list, Request& request) {
  constexpr long most_threads = 1024;
  constexpr std::array<std::string_view, 6> names{"method", "threads",    "seed",
                                                  "proof",  "checkpoint", "radical"};
  const auto valid = std::span(names).first(names.size() - (is_lexicographic(request.operation) ? 0 : 1));
  Options& options = request.options;
  for (int i = 0; i <= list->nr; i += 2) {
    const std::string_view name = text_of(&list->m[i]);
    if (std::ranges::count(valid, name) == 0) {
      refuse((list->m[i].Typ() == STRING_CMD ? "unknown option \"" + std::string(name) + '"'
                                             : std::string("the name of an option is no string")) +
             "; options are name, value pairs with the names " + quoted(valid));
    }
    if (i == list->nr)
      refuse("the option \"" + std::string(name) + "\" has no value; give one after its name");
    sleftv* const value = &list->m[i + 1];
    if (name == "method") options.method = method_option(request.operation, value);
    if (name == "threads") options.threads = integer_option(name, value, 1, most_threads);
    if (name == "seed") options.seed = integer_option(name, value, INT32_MIN, INT32_MAX);
    if (name == "proof") options.proof = integer_option(name, value, 0, 1) != 0;
    if (name == "radical") options.radical = integer_option(name, value, 0, 1) != 0;
    if (name == "checkpoint" && (options.checkpoint = text_of(value)).empty()) {
      refuse("the option \"checkpoint\" has a wrong value; give the name of a folder as a string");
    }
  }
}

/// Whether modules are involved.
bool check_types(const Request& request) {
  const bool is_module =
      !is_lexicographic(request.operation) && is_one_of(request.ideal, {MODUL_CMD, VECTOR_CMD, MATRIX_CMD});
  if (!is_module && !is_one_of(request.ideal, {IDEAL_CMD, POLY_CMD})) {
    refuse(std::string("the first argument is of type ") + Tok2Cmdname(request.ideal->Typ()) +
           (is_lexicographic(request.operation) ? "; give an ideal" : "; give an ideal or a module"));
  }
  if (request.operation == Operation::quotient && is_one_of(request.by, {MODUL_CMD, VECTOR_CMD})) return true;
  if (!is_one_of(request.by, {IDEAL_CMD, POLY_CMD, NUMBER_CMD, INT_CMD, BIGINT_CMD, MATRIX_CMD})) {
    refuse(std::string("the second argument is of type ") + Tok2Cmdname(request.by->Typ()) +
           "; give an ideal or a polynomial");
  }
  return is_module;
}

}  // namespace

Request::Request(leftv arguments, Host host) {
  if (arguments == nullptr || arguments->listLength() < 4 || arguments->next->next->next->Typ() != LIST_CMD ||
      std::ranges::count(procedure_names, text_of(arguments)) == 0) {
    refuse("this function is internal; call the procedures of saturation.lib");
  }
  if (currRing == nullptr) refuse("no ring is active; define one first");
  name = text_of(arguments);
  operation = static_cast<Operation>(1 + std::ranges::find(procedure_names, name) - procedure_names.begin());
  ideal = arguments->next;
  by = ideal->next;
  // Sage gives the attribute as one more argument, since its own way compares ideals.
  sleftv* const more = by->next->next;
  is_groebner_basis = hasFlag(ideal, FLAG_STD) || (more != nullptr && more->Data() != nullptr);
  const bool has_modules = check_types(*this);
  options.threads = default_threads(host);
  read_options(static_cast<lists>(by->next->Data()), *this);

  std::variant<PolynomialRing, std::string> described = describe(currRing);
  if (has_modules) described = "an argument is a module";
  if (PolynomialRing* const known = std::get_if<PolynomialRing>(&described)) {
    ring = std::move(*known);
    return;
  }
  obstacle = std::get<std::string>(described);
  if (options.method != Method::automatic) {
    refuse("the method \"" + std::string(method_names.at(static_cast<std::size_t>(options.method))) +
           "\" does not apply, because " + obstacle +
           "; leave it out, and Singular's own routines will answer");
  }
  if (options.radical || !options.checkpoint.empty()) {
    refuse("the options \"radical\" and \"checkpoint\" do not apply, because " + obstacle +
           "; leave them out");
  }
  if (!is_lexicographic(operation)) return;
  const auto need = [](bool holds, const std::string& what) {
    if (!holds) refuse("FGLM needs " + what + "; use sat_f4 or quotient_f4");
  };
  need(!rIsPluralRing(currRing) && !rIsLPRing(currRing), "a commutative ring");
  need(rHasGlobalOrdering(currRing), "a global ordering");
  need(is_over_field(currRing), "coefficients in a field");
}

}  // namespace saturation::plugin
