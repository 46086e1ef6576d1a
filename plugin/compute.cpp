#include "compute.hpp"

#include <cstdio>

#include "reading.hpp"
#include "writing.hpp"

#include "interrupts.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

Ideal read_argument(leftv argument) {
  Ideal result;
  if (argument->Typ() == IDEAL_CMD) {
    read_ideal(static_cast<ideal>(argument->Data()), currRing, result);

    return result;
  }
  struct Value : sleftv {
    Value() : sleftv() { Init(); }
    ~Value() { CleanUp(); }
  };
  Value copy;
  Value converted;
  copy.rtyp = argument->Typ();
  copy.data = argument->CopyD();
  if (iiConvert(copy.rtyp, IDEAL_CMD, iiTestConvert(copy.rtyp, IDEAL_CMD), &copy, &converted) != FALSE) {
    throw Error(Error::Kind::invalid_input,
                "an argument cannot be read as an ideal; convert it with ideal()");
  }
  read_ideal(static_cast<ideal>(converted.Data()), currRing, result);
  return result;
}

void print_line(const std::string& line) {
  PrintS(("// " + line + '\n').c_str());
  std::fflush(stdout);
}

Answer run(Request& request, const Callbacks* callbacks) {
  Ideal first = read_argument(request.ideal);
  first.is_groebner_basis = request.is_groebner_basis;
  if (currRing->qideal != nullptr) read_ideal(currRing->qideal, currRing, first);
  const Ideal second = read_argument(request.by);

  Options& options = request.options;
  options.cancel = &InterruptGuard::flag();
  if (TEST_OPT_PROT) options.progress = print_line;
  std::optional<Connection> connection;
  if (callbacks != nullptr) connection.emplace(*callbacks, options);
  return answer(request.operation, request.ring, first, second, options);
}

}  // namespace

void compute(Request& request, const Callbacks* callbacks, leftv result) {
  ring host = currRing;
  Answer answer = run(request, callbacks);
  if (currRing != host) rChangeCurrRing(host);  // A callback may have worked in another ring.
  if (answer.exponent > INT32_MAX)
    throw Error(Error::Kind::limit, "the exponent does not fit an int; use sat_f4");
  const bool has_ring_ordering = !is_lexicographic(request.operation) ||
                                 request.ring.ordering == Ordering::lexicographic(request.ring.variables);
  ideal basis = write_ideal(answer, has_ring_ordering, host, request.options.threads, InterruptGuard::flag());
  if (request.operation == Operation::saturation_with_exponent) {
    auto* const pair = static_cast<lists>(omAllocBin(slists_bin));
    pair->Init(2);
    pair->m[1].rtyp = INT_CMD;
    pair->m[1].data = reinterpret_cast<void*>(answer.exponent);
    result->rtyp = LIST_CMD;
    result->data = pair;
    result = &pair->m[0];
  }
  result->rtyp = IDEAL_CMD;
  result->data = basis;
  if (has_ring_ordering) setFlag(result, FLAG_STD);
}

}  // namespace saturation::plugin
