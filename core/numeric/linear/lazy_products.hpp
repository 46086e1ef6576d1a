#pragma once

#include <optional>

#include "call/backlog.hpp"
#include "numeric/linear/algebra.hpp"

namespace SATURATION_MODEL {

/// A sequence of products on some rows, of which only the first columns are kept up to date. Each column
/// takes the products on its own, so the others can follow when threads have time.
class LazyProducts {
 public:
  /// At first all columns are kept up to date.
  LazyProducts(Algebra& algebra, Index width) : algebra_(algebra), width_(width), front_(width) {}

  /// It ends at the width. The rows of its targets and right factor must outlive this object.
  void add(const Product& product);
  /// Brings the columns before this one up to date, and keeps them so.
  void reach(std::size_t column);
  /// Leaves the products so far to idle threads. From now on about so many columns are kept up to date.
  void release(std::size_t columns);

 private:
  /// A product that owns its left factor and its lists of rows.
  struct Kept {
    explicit Kept(const Product& product);

    Buffer<Element> factors;
    std::vector<const Element*> left;
    std::vector<const Element*> right;
    std::vector<Element*> target;
    std::size_t begin;
  };

  void apply(const std::vector<Kept>& products, std::size_t first_strip, std::size_t last_strip) const;
  static std::size_t grain_of(const std::vector<Kept>& products);
  void settle();

  Algebra& algebra_;
  std::size_t width_;
  std::size_t front_;  ///< The end of the columns that are up to date.
  std::vector<Kept> released_;
  std::vector<Kept> recent_;        ///< These follow the released ones.
  std::optional<Backlog> backlog_;  ///< It reads the members above.
};

}  // namespace SATURATION_MODEL
