// The ways in which F4SAT looks for elements of H : J, where H is the ideal of its basis so far.
#pragma once

#include "saturate/elimination.hpp"
#include "saturate/linearize_colon_ideal.hpp"

namespace saturation {

/// What a search returns is monic, and no lead of the basis divides its leads.
class Search {
 public:
  /// The generators of J have no leads.
  Search(Engine& engine, const Ring& ring, Rows by)
      : by(std::move(by)), degree(saturation::degree(ring, this->by)), engine_(engine), ring_(ring) {}
  virtual ~Search() = default;

  /// Elements up to a degree; nothing if that would take more work than `budget`.
  virtual std::optional<Rows> up_to(F4& f4, Degree bound, double budget) = 0;
  /// For a complete basis, elements of any degree: none only if H is saturated. Searches with a bound may
  /// take `budget` first, starting at `hint`.
  virtual Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) = 0;
  /// F4 has added these elements.
  virtual void follow(const F4& /*f4*/, const Rows& /*added*/) {}
  /// A search has made H larger.
  virtual void start_again() { searched = -1; }

  /// Whether the forms of highest degree show, within the budget, that nothing is to be found up to a degree.
  /// If h f lies in H, the same holds for those forms, which are far shorter.
  bool is_ruled_out(F4& f4, Degree bound, double budget);

  const Rows by;
  const Degree degree;   ///< The largest among the generators of J.
  Degree searched = -1;  ///< The bound of the last search.
  bool has_found = false;

 protected:
  Rows record(const char* name, Degree bound, Rows found);

  Engine& engine_;
  const Ring& ring_;
};

/// Rabinowitsch's trick up to a degree, for one polynomial. It needs far fewer rows than LinearizeColonIdeal,
/// and a search that finds nothing is continued by the next.
class RabinowitschSearch : public Search {
 public:
  using Search::Search;
  std::optional<Rows> up_to(F4& f4, Degree bound, double budget) override;
  Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) override;
  void follow(const F4& f4, const Rows& added) override;
  void start_again() override;

 private:
  std::optional<Rabinowitsch> trick_;
};

/// The paper's search, by LinearizeColonIdeal.
class LinearSearch : public Search {
 public:
  LinearSearch(Engine& engine, const Ring& ring, const Rows& by)
      : Search(engine, ring, by), linearize_colon_ideal_(engine, ring, by) {}
  std::optional<Rows> up_to(F4& f4, Degree bound, double budget) override;
  Rows without_bound(F4& f4, std::optional<Degree> hint, double budget) override;

 private:
  LinearizeColonIdeal linearize_colon_ideal_;
};

}  // namespace saturation
