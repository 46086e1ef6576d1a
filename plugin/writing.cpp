#include "writing.hpp"

#include <unordered_map>

#include "call/pages.hpp"
#include "interrupts.hpp"
#include "request.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

void check_exponent(Exponent exponent, ring host) {
  if (exponent <= host->bitmask) return;
  throw Error(Error::Kind::limit, "exponent overflow: the answer has the exponent " +
                                      std::to_string(exponent) + ", but the ring allows " +
                                      std::to_string(host->bitmask) + "; add L(" +
                                      std::to_string(2UL * exponent) + ") to the ring's ordering");
}

/// Allocates terms. The page faults of a large answer can cost more than computing it, so for the allocator's
/// lifetime omalloc takes larger regions. These get huge pages, which all threads fault in.
class TermAllocator {
 public:
  TermAllocator(ring host, std::size_t bytes, unsigned threads)
      : bin_(host->PolyBin),
        bytes_left_(bytes),
        pool_(bytes > unchecked_bytes ? affordable_threads(threads) : 1) {
#ifdef HAVE_OMALLOC
    constexpr std::size_t largest_region = std::size_t{64} << 20;
    om_Opts.PagesPerRegion =
        std::max<std::size_t>(saved_pages_, std::min(bytes, largest_region) / SIZEOF_SYSTEM_PAGE);
  }
  TermAllocator(const TermAllocator&) = delete;
  TermAllocator& operator=(const TermAllocator&) = delete;
  ~TermAllocator() {
    om_Opts.PagesPerRegion = saved_pages_;
#endif
  }

  poly operator()() {
#ifdef HAVE_OMALLOC
    if (bin_->current_page->current == nullptr) return from_new_page();
#endif
    return static_cast<poly>(omAllocBin(bin_));
  }

 private:
#ifdef HAVE_OMALLOC
  [[gnu::noinline]] poly from_new_page() {
    bytes_left_ -= std::min<std::size_t>(bytes_left_, SIZEOF_OM_BIN_PAGE);
    const long regions = om_Info.CurrentRegionsAlloc;
    void* const term = omAllocBin(bin_);
    if (om_Info.CurrentRegionsAlloc > regions && om_Opts.PagesPerRegion > saved_pages_) {
      const std::size_t region = std::size_t{om_Opts.PagesPerRegion} * SIZEOF_SYSTEM_PAGE;
      populated_ = reinterpret_cast<char*>(omGetPageOfAddr(term));
      region_end_ = populated_ + region;
      prefer_huge_pages(populated_, region);
    }
    // The allocator touches the next page before it returns.
    const char* const next = static_cast<char*>(term) + 2 * SIZEOF_SYSTEM_PAGE;
    if (next >= populated_ && next < region_end_) populate_ahead();
    return static_cast<poly>(term);
  }
#endif

  /// Few pages at a time, so that they are still in the cache when the terms are written.
  void populate_ahead() {
    const std::size_t ahead = std::min((2 * pool_.size() - 1) * huge_page, bytes_left_);
    char* const end = std::min(region_end_, page_above(page_above(populated_) + ahead));
    const bool may_be_small = in_small_pages_ < most_in_small_pages;
    if (populate(&pool_, populated_, end, may_be_small ? region_end_ : populated_))
      in_small_pages_ += region_end_ - end;
    populated_ = bytes_left_ > ahead ? end : region_end_;
  }

  omBin bin_;
  std::size_t bytes_left_;
  ThreadPool pool_;
  char* populated_ = nullptr;  ///< In the newest region.
  char* region_end_ = nullptr;
  std::size_t in_small_pages_ = 0;
#ifdef HAVE_OMALLOC
  unsigned saved_pages_ = om_Opts.PagesPerRegion;
#endif
};

/// A bound on the memory that Singular needs for the answer's terms.
std::size_t count_bytes(const Answer& answer, ring host) {
  return answer.terms() * (host->ExpL_Size + (rField_is_Zp(host) ? 2 : 8)) * sizeof(long);
}

/// Writes each polynomial at the end of a list that is valid at all times, so that an exception leaks
/// nothing.
class Writer {
 public:
  Writer(const Answer& answer, ring host, std::size_t bytes, unsigned threads)
      : ring_(answer.ring), host_(host), words_(host->ExpL_Size), allocate_(host, bytes, threads) {}

  void write(const ExactPolynomial& polynomial, poly* end) {
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      check(polynomial.support[i]);
      const bool is_integer = polynomial.residues.empty();
      if (is_integer) require_memory(mpz_size(polynomial.integers[i].get_mpz_t()) * sizeof(mp_limb_t));
      end = append(end, is_integer ? number_of(polynomial.integers[i].get_mpz_t(), host_->cf)
                                   : n_Init(polynomial.residues[i], host_->cf));
      set_monomial(polynomial.support[i]);
    }
  }

  /// The rows of a block share their monomials, which are converted once.
  void write(const core::Polynomial& row, poly* end) {
    check(row.lead());
    end = append(end, n_Init(1, host_->cf));
    Converted own;
    const unsigned long* words =
        converted(row, row.block->starts.size() > 1 ? blocks_[row.block.get()] : own);
    residues_.resize(row.places());
    for (std::size_t j = 0, start = row.start(); j < residues_.size(); ++j)
      residues_[j] = row.residue(start + j);
    for (std::size_t j = 0; may_overflow() && j < residues_.size(); ++j) {
      if (residues_[j] != 0) check(row.block->support[row.start() + j]);
    }
    // An element of a prime field is its least residue in place of a pointer.
    const long prime = rField_is_Zp(host_) ? rChar(host_) : 0;
    const std::size_t count = words_;
    for (const long value : residues_) {
      const unsigned long* const monomial = std::exchange(words, words + count);
      if (value == 0) continue;
      number coefficient =
          prime != 0 ? reinterpret_cast<number>(value + (value < 0 ? prime : 0)) : n_Init(value, host_->cf);
      poly term = *end = allocate_();
      pSetCoeff0(term, coefficient);
      for (std::size_t i = 0; i < count; ++i) term->exp[i] = monomial[i];
      *(end = &pNext(term)) = nullptr;
    }
  }

 private:
  /// The host's words for the last monomials of a support.
  struct Converted {
    std::vector<unsigned long> words;
    std::size_t count = 0;
  };

  /// The words from the row's start on. The last term serves as scratch, and then gets the row's lead.
  const unsigned long* converted(const core::Polynomial& row, Converted& known) {
    const MonomialList& support = row.block->support;
    known.words.resize(support.size() * words_);
    for (; known.count < row.places(); ++known.count) {
      const std::size_t place = support.size() - 1 - known.count;
      set_monomial(support[place]);
      std::copy_n(last_->exp, words_, &known.words[place * words_]);
    }
    set_monomial(row.lead());
    return known.words.data() + row.start() * words_;
  }

  [[nodiscard]] bool may_overflow() const { return host_->bitmask >> (ring_.bits() - 1) == 0; }

  void check(const Word* monomial) const {
    if (!may_overflow()) return;
    ring_.for_each_exponent(monomial,
                            [&](std::size_t, Exponent exponent) { check_exponent(exponent, host_); });
  }

  poly* append(poly* end, number coefficient) {
    last_ = *end = allocate_();
    pSetCoeff0(last_, coefficient);
    pNext(last_) = nullptr;
    return &pNext(last_);
  }

  void set_monomial(const Word* monomial) {
    std::fill_n(last_->exp, words_, 0);
    p_MemAdd_NegWeightAdjust(last_, host_);
    ring_.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
      p_SetExp(last_, static_cast<int>(variable) + 1, exponent, host_);
    });
    p_Setm(last_, host_);
  }

  const Ring& ring_;
  ring host_;
  std::size_t words_;
  TermAllocator allocate_;
  std::unordered_map<const Block*, Converted> blocks_;
  std::vector<long> residues_;  ///< Of one row.
  poly last_ = nullptr;
};

/// Calls `write(i, place)` for each element.
template <class Write>
ideal write_elements(std::size_t count, bool is_sorted, ring host, const Write& write) {
  auto result = owned(idInit(std::max(static_cast<int>(count), 1), 1), host);
  for (std::size_t i = 0; i < count; ++i) {
    InterruptGuard::check();
    poly& written = result->m[i];
    write(i, &written);
    if (!is_sorted) written = p_SortMerge(written, host);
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

ideal write_ideal(Answer& answer, bool is_sorted, ring host, unsigned threads) {
  const std::size_t bytes = count_bytes(answer, host);
  require_memory(bytes + bytes / 4);
  Writer writer(answer, host, bytes, answer.modular.empty() ? 1 : threads);
  return write_elements(answer.modular.size() + answer.polynomials.size(), is_sorted, host,
                        [&](std::size_t i, poly* place) {
                          if (answer.modular.empty())
                            return writer.write(ExactPolynomial(std::move(answer.polynomials[i])), place);
                          writer.write(answer.modular[i], place);
                        });
}

ideal write_in_space(GroebnerBasis basis, const general::Space& space, bool is_sorted, ring host) {
  // A term may have a term of the parameters, a fraction and an integer of its own.
  const std::size_t term_bytes = (host->ExpL_Size + 24) * sizeof(long);
  constexpr std::size_t omalloc_region = std::size_t{4} << 20;
  std::size_t terms = 0;
  for (const Polynomial& element : basis) terms += element.residues.size() + element.integers.size();
  require_memory(terms * (host->ExpL_Size + 2) * sizeof(long));
  const SpaceWriter writer(space, host);
  return write_elements(basis.size(), is_sorted, host, [&](std::size_t i, poly* place) {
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
