#include "writing.hpp"

#include <unordered_map>

#include "call/pages.hpp"
#include "interrupts.hpp"
#include "request.hpp"
#include "term_allocator.hpp"

namespace saturation::plugin {
namespace {

void check_exponent(Exponent exponent, ring host) {
  if (exponent <= host->bitmask) return;
  throw Error(Error::Kind::limit, "exponent overflow: the answer has the exponent " +
                                      std::to_string(exponent) + ", but the ring allows " +
                                      std::to_string(host->bitmask) + "; add L(" +
                                      std::to_string(2UL * exponent) + ") to the ring's ordering");
}

/// A bound on the memory that Singular needs for the answer's terms.
std::size_t count_bytes(const Answer& answer, ring host) {
  return answer.terms() * (host->ExpL_Size + (rField_is_Zp(host) ? 2 : 8)) * sizeof(long);
}

/// Writes each polynomial at the end of a list that is valid at all times, so that an exception leaks
/// nothing. Over a prime field, any of the context's threads may write rows.
class Writer {
 public:
  Writer(Context& context, const Answer& answer, ring host, std::size_t bytes)
      : ring_(answer.ring), host_(host), words_(host->ExpL_Size), allocator_(host, bytes, context.threads()) {
    convert_supports(context, answer.modular);
  }

  void write(const ExactPolynomial& polynomial, poly* end) {
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      check(polynomial.support[i]);
      const bool is_integer = polynomial.residues.empty();
      if (is_integer) require_memory(mpz_size(polynomial.integers[i].get_mpz_t()) * sizeof(mp_limb_t));
      number coefficient = is_integer ? number_of(polynomial.integers[i].get_mpz_t(), host_->cf)
                                      : n_Init(polynomial.residues[i], host_->cf);
      poly term = append(allocator_.supply(0), end);
      pSetCoeff0(term, coefficient);
      set_monomial(term, polynomial.support[i]);
    }
  }

  void write(const core::Polynomial& row, poly* end, unsigned worker) {
    // An element of a prime field is its least residue in place of a pointer.
    const long prime = rField_is_Zp(host_) ? rChar(host_) : 0;
    const auto coefficient = [&](long value) {
      return prime != 0 ? reinterpret_cast<number>(value + (value < 0 ? prime : 0))
                        : n_Init(value, host_->cf);
    };
    TermAllocator::Supply& supply = allocator_.supply(worker);
    check(row.lead());
    poly lead = append(supply, end);
    pSetCoeff0(lead, coefficient(1));
    set_monomial(lead, row.lead());
    const MonomialList& support = row.block->support;
    const auto known = converted_.find(row.block.get());
    const unsigned long* const words = known == converted_.end() ? nullptr : known->second.words.data();
    const std::size_t count = words_;
    const bool must_check = may_overflow();
    for (std::size_t j = row.start(), size = support.size(); j < size; ++j) {
      const long value = row.residue(j);
      if (value == 0) continue;
      if (must_check) check(support[j]);
      poly term = append(supply, end);
      pSetCoeff0(term, coefficient(value));
      if (words == nullptr) set_monomial(term, support[j]);
      for (std::size_t i = 0; words != nullptr && i < count; ++i) term->exp[i] = words[j * count + i];
    }
  }

 private:
  /// The host's words for a support, from the first place that some row has.
  struct Converted {
    Index start = no_index;
    LargeVector<unsigned long> words;
  };

  /// The rows of a block share their monomials, which are converted once.
  void convert_supports(Context& context, const Polynomials& rows) {
    for (const core::Polynomial& row : rows) {
      if (row.block->starts.size() == 1) continue;
      Index& start = converted_[row.block.get()].start;
      start = std::min(start, row.start());
    }
    std::vector<std::pair<const Block*, Converted*>> blocks;
    for (auto& [block, converted] : converted_) blocks.emplace_back(block, &converted);
    context.parallel_ranges(blocks.size(), 1, [&](std::size_t begin, std::size_t end) {
      std::vector<unsigned long> scratch(POLYSIZEW + words_);
      auto* const term = reinterpret_cast<poly>(scratch.data());
      for (const auto& [block, converted] : std::span(blocks).subspan(begin, end - begin)) {
        converted->words.resize(block->support.size() * words_);
        for (std::size_t j = converted->start; j < block->support.size(); ++j) {
          set_monomial(term, block->support[j]);
          std::copy_n(term->exp, words_, &converted->words[j * words_]);
        }
      }
    });
  }

  [[nodiscard]] bool may_overflow() const { return host_->bitmask >> (ring_.bits() - 1) == 0; }

  void check(const Word* monomial) const {
    if (!may_overflow()) return;
    ring_.for_each_exponent(monomial,
                            [&](std::size_t, Exponent exponent) { check_exponent(exponent, host_); });
  }

  /// A last term, whose coefficient the caller sets at once.
  static poly append(TermAllocator::Supply& supply, poly*& end) {
    poly term = *end = supply();
    *(end = &pNext(term)) = nullptr;
    return term;
  }

  void set_monomial(poly term, const Word* monomial) const {
    std::fill_n(term->exp, words_, 0);
    p_MemAdd_NegWeightAdjust(term, host_);
    ring_.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
      p_SetExp(term, static_cast<int>(variable) + 1, exponent, host_);
    });
    p_Setm(term, host_);
  }

  const Ring& ring_;
  ring host_;
  std::size_t words_;
  TermAllocator allocator_;
  std::unordered_map<const Block*, Converted> converted_;
};

/// Calls `write(i, place, worker)` for each element, on the threads of the pool.
template <class Write>
ideal write_elements(ThreadPool& pool, std::size_t count, bool is_sorted, ring host, const Write& write) {
  auto result = owned(idInit(std::max(static_cast<int>(count), 1), 1), host);
  pool.run(count, [&](std::size_t i, unsigned worker) {
    if (worker == 0) InterruptGuard::check();
    write(i, &result->m[i], worker);
  });
  for (std::size_t i = 0; !is_sorted && i < count; ++i) {
    InterruptGuard::check();
    result->m[i] = p_SortMerge(result->m[i], host);
  }
  return result.release();
}

/// Writes polynomials whose terms with one monomial in the variables are neighbours.
class SpaceWriter {
 public:
  SpaceWriter(const general::Space& space, ring host)
      : space_(space), host_(host), variables_(space.ring.variables), width_(space.term_width()) {}

  void write(const Polynomial& polynomial, poly* end) const {
    const std::size_t terms = polynomial.exponents.size() / width_;
    for (std::size_t i = 0; i < polynomial.exponents.size(); ++i) {
      if (i % width_ < variables_) check_exponent(polynomial.exponents[i], host_);
      if (i % width_ - variables_ < space_.parameters && has_parameter_ring(host_))
        check_exponent(polynomial.exponents[i], host_->cf->extRing);
    }
    for (std::size_t begin = 0, next = 0; begin < terms; begin = next, end = &pNext(*end)) {
      const std::uint32_t* const exponents = &polynomial.exponents[begin * width_];
      while (next < terms && has_same_monomial(exponents, &polynomial.exponents[next * width_])) ++next;
      *end = term(exponents, coefficient(polynomial, begin, next), host_,
                  space_.rank > 0 ? exponents[width_ - 1] : 0);
    }
  }

 private:
  [[nodiscard]] bool has_same_monomial(const std::uint32_t* left, const std::uint32_t* right) const {
    return std::equal(left, left + variables_, right) &&
           (space_.rank == 0 || left[width_ - 1] == right[width_ - 1]);
  }

  static poly term(const std::uint32_t* exponents, number value, ring target, std::uint32_t component) {
    poly result = p_Init(target);
    for (int variable = 1; variable <= rVar(target); ++variable)
      p_SetExp(result, variable, exponents[variable - 1], target);
    if (component != 0) p_SetComp(result, component, target);
    p_Setm(result, target);
    pSetCoeff0(result, value);
    return result;
  }

  static number scalar(const Polynomial& polynomial, std::size_t i, coeffs numbers) {
    if (polynomial.integers.empty()) return n_Init(polynomial.residues[i], numbers);
    return number_of(polynomial.integers[i].get_mpz_t(), numbers);
  }

  [[nodiscard]] number coefficient(const Polynomial& polynomial, std::size_t begin, std::size_t end) const {
    coeffs numbers = host_->cf;
    const auto parameters = [&](std::size_t i) { return &polynomial.exponents[i * width_ + variables_]; };
    if (space_.parameters == 0) return scalar(polynomial, begin, numbers);
    if (rField_is_GF(host_)) {
      // The elements of a table are logarithms, and own no memory.
      number sum = n_Init(0, numbers);
      for (std::size_t i = begin; i < end; ++i)
        sum = n_Add(
            sum,
            n_Mult(scalar(polynomial, i, numbers), reinterpret_cast<number>(long{*parameters(i)}), numbers),
            numbers);
      return sum;
    }
    ring inner = numbers->extRing;
    poly sum = nullptr;
    for (std::size_t i = end; i-- > begin;) {
      poly part = term(parameters(i), scalar(polynomial, i, inner->cf), inner, 0);
      pNext(part) = std::exchange(sum, part);
    }
    sum = p_SortMerge(sum, inner);
    return getCoeffType(numbers) == n_algExt ? reinterpret_cast<number>(sum) : ntInit(sum, numbers);
  }

  const general::Space& space_;
  ring host_;
  std::size_t variables_;
  std::size_t width_;
};

}  // namespace

ideal write_ideal(Answer& answer, bool is_sorted, ring host, unsigned threads,
                  void (*print)(const std::string&)) {
  const std::size_t bytes = count_bytes(answer, host);
  require_memory(bytes + bytes / 4);
  // Other coefficients than residues need Singular's allocator.
  const bool is_shared = !answer.modular.empty() && rField_is_Zp(host) && bytes > 2 * huge_page;
  Options options;
  options.threads = is_shared ? threads : 1;
  options.seed = 0;  // Nothing is drawn.
  options.progress = print;
  Context context(options);
  Writer writer(context, answer, host, bytes);
  ideal result =
      write_elements(context.pool(), answer.modular.size() + answer.polynomials.size(), is_sorted, host,
                     [&](std::size_t i, poly* place, unsigned worker) {
                       if (answer.modular.empty())
                         return writer.write(ExactPolynomial(std::move(answer.polynomials[i])), place);
                       writer.write(answer.modular[i], place, worker);
                     });
  if (is_shared) {
    // Unmapping these pages would take one thread a tenth of the time in which they were written.
    answer.modular.clear();
    answer.arena->trim(&context.pool());
  }
  context.report_rehearsal();
  return result;
}

ideal write_in_space(GroebnerBasis basis, const general::Space& space, bool is_sorted, ring host) {
  // A term may have a term of the parameters, a fraction and an integer of its own.
  const std::size_t term_bytes = (host->ExpL_Size + 24) * sizeof(long);
  constexpr std::size_t omalloc_region = std::size_t{4} << 20;
  std::size_t terms = 0;
  for (const Polynomial& element : basis) terms += element.residues.size() + element.integers.size();
  require_memory(terms * (host->ExpL_Size + 2) * sizeof(long));
  const SpaceWriter writer(space, host);
  ThreadPool alone(1);
  return write_elements(alone, basis.size(), is_sorted, host, [&](std::size_t i, poly* place, unsigned) {
    const Polynomial element = std::move(basis[i]);
    std::size_t bytes = term_bytes * (element.residues.size() + element.integers.size());
    for (const mpz_class& value : element.integers) bytes += mpz_size(value.get_mpz_t()) * sizeof(mp_limb_t);
    require_memory(bytes + omalloc_region);
    writer.write(element, place);
  });
}

leftv pair_with_exponent(leftv result, long exponent) {
  auto* const pair = static_cast<lists>(omAllocBin(slists_bin));
  pair->Init(2);
  pair->m[1].rtyp = INT_CMD;
  pair->m[1].data = reinterpret_cast<void*>(exponent);
  result->rtyp = LIST_CMD;
  result->data = pair;
  return &pair->m[0];
}

}  // namespace saturation::plugin
