#include "writing.hpp"

#include <unordered_map>

#include "singular.hpp"

namespace saturation::plugin {
namespace {

/// Allocates terms. The page faults of a large answer can cost more than computing it, so for the allocator's
/// lifetime omalloc takes larger regions. These get huge pages, which all threads fault in.
class TermAllocator {
 public:
  TermAllocator(ring host, std::size_t bytes, unsigned threads)
      : bin_(host->PolyBin), bytes_left_(bytes), pool_(threads) {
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
    bytes_left_ -= std::min(bytes_left_, bin_->sizeW * sizeof(long));
    const long regions = om_Info.CurrentRegionsAlloc;
    void* const term = omAllocBin(bin_);
    if (om_Info.CurrentRegionsAlloc > regions && om_Opts.PagesPerRegion > saved_pages_) {
      const std::size_t region = std::size_t{om_Opts.PagesPerRegion} * SIZEOF_SYSTEM_PAGE;
      prefer_huge_pages(omGetPageOfAddr(term), region);
      populate(pool_, omGetPageOfAddr(term), std::min(region, bytes_left_));
    }
    return static_cast<poly>(term);
#else
    return static_cast<poly>(omAllocBin(bin_));
#endif
  }

 private:
  omBin bin_;
  std::size_t bytes_left_;
  ThreadPool pool_;
#ifdef HAVE_OMALLOC
  unsigned saved_pages_ = om_Opts.PagesPerRegion;
#endif
};

/// A bound on the memory that Singular needs for the answer's terms.
std::size_t count_bytes(const Answer& answer, ring host) {
  std::size_t terms = 0;
  for (const Row& row : answer.rows) terms += row.block->support.size() - row.start() + 1;
  for (const ExactPolynomial& polynomial : answer.polynomials) terms += polynomial.size();
  return terms * (host->ExpL_Size + (rField_is_Zp(host) ? 2 : 8)) * sizeof(long);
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
      end = append(end, is_integer
                            ? n_InitMPZ(const_cast<mpz_ptr>(polynomial.integers[i].get_mpz_t()), host_->cf)
                            : n_Init(polynomial.residues[i], host_->cf));
      set_monomial(polynomial.support[i]);
    }
  }

  /// The rows of a block share their monomials, which are converted once.
  void write(const Row& row, poly* end) {
    check(row.lead());
    end = append(end, n_Init(1, host_->cf));
    set_monomial(row.lead());
    const MonomialList& support = row.block->support;
    Converted own;
    Converted& converted = row.block->starts.size() > 1 ? blocks_[row.block.get()] : own;
    converted.words.resize(support.size() * words_);
    converted.is_ready.resize(support.size());
    const Element* const values = row.block->coefficients->row(row.index);
    // An element of a prime field is its least residue in place of a pointer.
    const long prime = rField_is_Zp(host_) ? rChar(host_) : 0;
    for (std::size_t j = row.start(); j < support.size(); ++j) {
      if (values[j] == 0) continue;
      if (converted.is_ready[j] == 0) check(support[j]);
      end = append(end, prime != 0 ? reinterpret_cast<number>(values[j] + (values[j] < 0 ? prime : 0))
                                   : n_Init(values[j], host_->cf));
      unsigned long* const words = &converted.words[j * words_];
      if (std::exchange(converted.is_ready[j], 1) != 0) {
        for (std::size_t i = 0; i < words_; ++i) last_->exp[i] = words[i];
      } else {
        set_monomial(support[j]);
        std::copy_n(last_->exp, words_, words);
      }
    }
  }

 private:
  struct Converted {
    std::vector<unsigned long> words;
    std::vector<char> is_ready;
  };

  void check(const Word* monomial) const {
    if (host_->bitmask >> (ring_.bits() - 1) != 0) return;
    ring_.for_each_exponent(monomial, [&](std::size_t, Exponent exponent) {
      if (exponent <= host_->bitmask) return;
      throw Error(Error::Kind::limit, "exponent overflow: the answer has the exponent " +
                                          std::to_string(exponent) + ", but the ring allows " +
                                          std::to_string(host_->bitmask) + "; add L(" +
                                          std::to_string(2UL * exponent) + ") to the ring's ordering");
    });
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
  poly last_ = nullptr;
};

bool has_lead_in_quotient_ideal(poly polynomial, ring host) {
  return host->qideal != nullptr && std::ranges::any_of(generators(host->qideal), [&](poly generator) {
           return generator != nullptr && p_LmDivisibleByNoComp(generator, polynomial, host);
         });
}

}  // namespace

ideal write_ideal(Answer& answer, bool has_ring_ordering, ring host, unsigned threads,
                  const std::atomic<bool>& cancel) {
  const std::size_t bytes = count_bytes(answer, host);
  require_memory(bytes + bytes / 4);
  const std::size_t count = answer.rows.size() + answer.polynomials.size();
  const auto discard = [host](ideal unfinished) { id_Delete(&unfinished, host); };
  std::unique_ptr<sip_sideal, decltype(discard)> result(idInit(std::max(static_cast<int>(count), 1), 1),
                                                        discard);
  Writer writer(answer, host, bytes, answer.rows.empty() ? 1 : threads);
  for (std::size_t i = 0; i < count; ++i) {
    if (cancel) throw Error(Error::Kind::interrupted, "interrupted");
    poly& written = result->m[i];
    if (answer.rows.empty()) {
      writer.write(ExactPolynomial(std::move(answer.polynomials[i])), &written);
    } else {
      writer.write(answer.rows[i], &written);
    }
    if (!has_ring_ordering) {
      written = p_SortMerge(written, host);
    } else if (has_lead_in_quotient_ideal(written, host)) {
      p_Delete(&written, host);
    }
  }
  idSkipZeroes(result.get());
  return result.release();
}

}  // namespace saturation::plugin
