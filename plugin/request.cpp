#include "request.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <thread>

#include "api/answer.hpp"
#include "call/limits.hpp"
#include "rings.hpp"
#include "singular.hpp"
#include "variables.hpp"

namespace saturation::plugin {
namespace {

struct Procedure {
  std::string_view name;
  Operation operation;
  Request::Result result = Request::Result::basis;
};

constexpr std::array<Procedure, 13> procedures{
    {{"std_f4", Operation::basis},
     {"sum", Operation::basis},
     {"sat_f4", Operation::saturation},
     {"sat_product_f4", Operation::saturation},
     {"sat_f4_with_exp", Operation::saturation_with_exponent},
     {"quotient_f4", Operation::quotient},
     {"colon_fglm", Operation::lexicographic_colon},
     {"sat_fglm", Operation::lexicographic_saturation},
     {"eliminate_f4", Operation::elimination},
     {"intersect_f4", Operation::intersection},
     {"rur_f4", Operation::representation, Request::Result::representation},
     {"solve_f4", Operation::representation, Request::Result::points},
     {"refined_points", Operation::representation, Request::Result::refined_points}}};
constexpr std::array<std::string_view, 4> over_names{"field", "real", "positive", "complex"};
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

std::string in_lower_case(leftv value) {
  std::string text(text_of(value));
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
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
  if (operation == Operation::saturation || operation == Operation::saturation_with_exponent ||
      operation == Operation::representation)
    valid.pop_back();
  if (operation == Operation::basis || operation == Operation::quotient ||
      operation == Operation::elimination || operation == Operation::intersection)
    valid = {"auto"};
  if (operation == Operation::lexicographic_colon) valid = {"auto", "colon"};
  if (std::ranges::count(valid, in_lower_case(value)) == 0) {
    refuse("unknown method \"" + std::string(text_of(value)) + "\"; the methods of this procedure are " +
           quoted(valid));
  }
  return static_cast<Method>(std::ranges::find(method_names, in_lower_case(value)) - method_names.begin());
}

/// A string may give a fraction of a second.
std::chrono::duration<double> seconds_option(leftv value) {
  constexpr double most = 2e9;
  double seconds = value->Typ() == INT_CMD ? static_cast<double>(reinterpret_cast<long>(value->Data())) : 0;
  std::istringstream text{std::string(text_of(value))};
  text.imbue(std::locale::classic());
  if (value->Typ() == STRING_CMD && !(text >> seconds && text.eof())) seconds = 0;
  if (!(seconds > 0 && seconds <= most))
    refuse(
        "the option \"seconds\" has a wrong value; give an int from 1 to 2000000000, or a string such as "
        "\"0.5\"");
  return std::chrono::duration<double>(seconds);
}

Over over_option(leftv value) {
  const auto* const found = std::ranges::find(over_names, in_lower_case(value));
  if (found == over_names.end())
    refuse("the option \"over\" has a wrong value; give one of " + quoted(over_names));
  return static_cast<Over>(found - over_names.begin());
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
  return threads <= 1 ? 1 : std::min<std::uint64_t>(threads, Limits().processors());
}

void read_options(lists list, Request& request) {
  constexpr long most_bits = 1 << 20;
  std::vector<std::string_view> valid{"method", "threads", "seed", "proof", "checkpoint", "seconds"};
  if (request.result == Request::Result::basis && is_lexicographic(request.operation))
    valid.emplace_back("radical");
  if (request.result >= Request::Result::points) valid.insert(valid.end(), {"over", "bits"});
  Options& options = request.options;
  for (int i = 0; i <= list->nr; i += 2) {
    const std::string name = in_lower_case(&list->m[i]);
    if (std::ranges::count(valid, name) == 0) {
      refuse((list->m[i].Typ() == STRING_CMD
                  ? "unknown option \"" + std::string(name) + '"'
                  : std::string("a value of type ") + Tok2Cmdname(list->m[i].Typ()) +
                        " stands where the name of an option is expected") +
             "; options are name, value pairs such as \"threads\", 2, with the names " + quoted(valid));
    }
    if (i == list->nr)
      refuse("the option \"" + std::string(name) + "\" has no value; give one after its name");
    sleftv* const value = &list->m[i + 1];
    if (name == "method") options.method = method_option(request.operation, value);
    if (name == "threads") options.threads = integer_option(name, value, 1, most_threads);
    if (name == "seed") options.seed = integer_option(name, value, INT32_MIN, INT32_MAX);
    if (name == "over") request.wanted.over = over_option(value);
    if (name == "bits") request.wanted.bits = integer_option(name, value, 1, most_bits);
    if (name == "seconds")
      options.deadline = std::chrono::steady_clock::now() +
                         std::chrono::duration_cast<std::chrono::nanoseconds>(seconds_option(value));
    if (name == "proof") options.proof = integer_option(name, value, 0, 1) != 0;
    if (name == "radical") options.radical = integer_option(name, value, 0, 1) != 0;
    if (name == "checkpoint" && (options.checkpoint = text_of(value)).empty()) {
      refuse("the option \"checkpoint\" has a wrong value; give the name of a folder as a string");
    }
  }
}

/// Decides as Singular's `sat`, `quotient` and `intersect` do what is read as a module.
void check_types(Request& request) {
  const Operation operation = request.operation;
  const auto is_scalar = [](leftv value) {
    return is_one_of(value, {IDEAL_CMD, POLY_CMD, NUMBER_CMD, INT_CMD, BIGINT_CMD});
  };
  const auto is_module = [](leftv value) { return is_one_of(value, {MODUL_CMD, VECTOR_CMD, MATRIX_CMD}); };
  const auto refuse_type = [](const char* place, leftv value, const char* remedy) {
    refuse(std::string("the ") + place + " argument is of type " + Tok2Cmdname(value->Typ()) + "; give " +
           remedy);
  };
  request.is_in_module = !is_lexicographic(operation) && is_module(request.ideal);
  if (!request.is_in_module && !is_scalar(request.ideal))
    refuse_type("first", request.ideal, is_lexicographic(operation) ? "an ideal" : "an ideal or a module");
  if (operation == Operation::elimination) {
    if (!is_one_of(request.by, {POLY_CMD, INTVEC_CMD, IDEAL_CMD}))
      refuse_type("second", request.by, "a product of variables, or an intvec of their numbers");
    request.eliminated = read_variables(request.by);
    return;
  }
  if (request.is_by_product && request.by->Typ() == LIST_CMD) {
    const auto* const factors = static_cast<lists>(request.by->Data());
    for (int i = 0; i <= factors->nr; ++i) {
      if (!is_scalar(&factors->m[i]) && factors->m[i].Typ() != MATRIX_CMD)
        refuse(std::string("a factor is of type ") + Tok2Cmdname(factors->m[i].Typ()) +
               "; give polynomials and ideals");
    }
    return;
  }
  if (!is_scalar(request.by) && !is_module(request.by))
    refuse_type("second", request.by, "an ideal or a polynomial");
  if (operation == Operation::quotient || operation == Operation::intersection) {
    request.is_by_module =
        is_module(request.by) || (operation == Operation::intersection && request.is_in_module);
    request.is_in_module = request.is_in_module || request.is_by_module;
  } else if (is_one_of(request.by, {MODUL_CMD, VECTOR_CMD})) {
    refuse_type("second", request.by, "an ideal or a polynomial");
  }
}

/// The rank of an argument that is read as a module.
std::size_t rank_of(leftv value) {
  if (value->Typ() == VECTOR_CMD) return std::max(p_MaxComp(static_cast<poly>(value->Data()), currRing), 1L);
  if (value->Typ() == MATRIX_CMD) return std::max(MATROWS(static_cast<matrix>(value->Data())), 1);
  if (value->Typ() != MODUL_CMD) return 1;
  auto* const vectors = static_cast<::ideal>(value->Data());
  return std::max({vectors->rank, id_RankFreeModule(vectors, currRing), 1L});
}

}  // namespace

std::optional<std::chrono::duration<double>> time_limit_in(leftv options) {
  auto* const list = static_cast<lists>(options->Data());
  for (int i = 0; i < list->nr; i += 2) {
    if (in_lower_case(&list->m[i]) == "seconds") return seconds_option(&list->m[i + 1]);
  }
  return std::nullopt;
}

Request::Request(leftv arguments, Host host) {
  const bool is_call =
      arguments != nullptr && arguments->listLength() >= 4 && arguments->next->next->next->Typ() == LIST_CMD;
  if (is_call) name = text_of(arguments);
  const auto* const procedure = std::ranges::find(procedures, name, &Procedure::name);
  if (!is_call || procedure == procedures.end())
    refuse("this function is internal; call the procedures of saturation.lib");
  if (currRing == nullptr) refuse("no ring is active; define one first");
  operation = procedure->operation;
  result = procedure->result;
  is_sum = name == "sum";
  is_by_product = name == "sat_product_f4";
  wanted.over = rField_is_Q(currRing) ? Over::real : Over::field;
  ideal = arguments->next;
  by = ideal->next;
  // Sage gives the attribute as one more argument, since its own way compares ideals.
  sleftv* const more = by->next->next;
  is_groebner_basis = hasFlag(ideal, FLAG_STD) || (more != nullptr && more->Data() != nullptr);
  check_types(*this);
  options.threads = default_threads(host);
  read_options(static_cast<lists>(by->next->Data()), *this);

  std::variant<general::Space, std::string> described =
      describe(currRing, is_in_module ? std::max(rank_of(ideal), is_by_module ? rank_of(by) : 1) : 0);
  if (general::Space* const known = std::get_if<general::Space>(&described)) {
    space = std::move(*known);
    // A Sage that has no ring of Singular for a prime carries the residues in one over the rationals.
    if (more != nullptr && more->next != nullptr && !text_of(more->next).empty())
      space.ring.large_prime = mpz_class(std::string(text_of(more->next)));
    return;
  }
  obstacle = std::get<std::string>(described);
  if (result != Result::basis)
    refuse("no points are found here, because " + obstacle +
           "; use the rationals or a finite field, and a global ordering");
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
