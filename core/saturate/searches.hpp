// The ways in which F4SAT looks for elements of H : J, where H is the ideal of its basis so far.
#pragma once

#include "saturate/linearize_colon_ideal.hpp"
#include "saturate/top_form_search.hpp"

namespace saturation {

/// What a search returns is monic, and no lead of the basis divides its leads. Each kind runs only where the
/// forms of highest degree do not decide.
class Search {
 public:
  /// The generators of J have no leads.
  Search(Engine& engine, const Ring& ring, Rows by)
      : by(std::move(by)), degree(saturation::degree(ring, this->by)), engine_(engine), ring_(ring) {}
  virtual ~Search() = default;

  /// Elements up to a degree; nothing if that would take more work than `budget`.
  std::optional<Rows> up_to(F4& f4, Degree bound, double budget);
  /// For a complete basis, elements of any degree: none only if H is saturated. Searches with a bound may
  /// take `budget` first, starting at `hint`.
  virtual Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) = 0;
  /// F4 has added these elements.
  virtual void follow(const F4& f4, const Rows& added);
  /// A search has made H larger.
  virtual void start_again();
  /// Whether it keeps normal forms, which serve the next search. The other kind leaves `low_multiples`.
  [[nodiscard]] virtual bool is_linear() const { return false; }

  const Rows by;
  const Degree degree;   ///< The largest among the generators of J.
  Degree searched = -1;  ///< The bound of the last search.
  bool has_found = false;
  double fruitless_work = 0;  ///< Of all searches with a bound that have brought nothing.
  bool seeks_points = false;  ///< The top forms see nothing of finitely many points, and are then left out.
  Rows low_multiples;  ///< Elements of H + J that falls in degree have brought to a search. They have no
                       ///< leads.

 protected:
  virtual std::optional<Rows> whole_up_to(F4& f4, Degree bound, double budget) = 0;
  std::optional<Rows> by_top_forms(F4& f4, Degree bound, double budget);
  Rows record(const char* name, Degree bound, Rows found);

  Engine& engine_;
  const Ring& ring_;

 private:
  std::optional<TopFormSearch> top_forms_;
};

/// Rabinowitsch's trick up to a degree, for one polynomial. It needs far fewer rows than LinearizeColonIdeal,
/// and a search that finds nothing is continued by the next.
class RabinowitschSearch : public Search {
 public:
  using Search::Search;
  Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) override;
  /// Elements of H + J that the search has met since H last changed. They are monic, and with the basis they
  /// have minimal leads.
  Rows multiples() { return trick_ ? trick_->multiples() : Rows{}; }
  void follow(const F4& f4, const Rows& added) override;
  void start_again() override;

 private:
  std::optional<Rows> whole_up_to(F4& f4, Degree bound, double budget) override;
  Rows run(Degree bound, double budget);

  std::optional<Rabinowitsch> trick_;
};

/// The paper's search, by LinearizeColonIdeal.
class LinearSearch : public Search {
 public:
  LinearSearch(Engine& engine, const Ring& ring, const Rows& by)
      : Search(engine, ring, by), linearize_colon_ideal_(engine, ring, by) {}
  Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) override;
  [[nodiscard]] bool is_linear() const override { return true; }

 private:
  std::optional<Rows> whole_up_to(F4& f4, Degree bound, double budget) override;

  LinearizeColonIdeal linearize_colon_ideal_;
};

}  // namespace saturation
