#include "numeric/linear/lazy_products.hpp"

namespace SATURATION_MODEL {

LazyProducts::Kept::Kept(const Product& product)
    : factors(product.height * product.depth, nullptr, Contents::unset),
      left(product.height),
      right(product.right, product.right + product.depth),
      target(product.target, product.target + product.height),
      begin(product.begin) {
  for (std::size_t i = 0; i < product.height; ++i) {
    Element* const row = factors.data() + i * product.depth;
    std::copy_n(product.left[i], product.depth, row);
    left[i] = row;
  }
}

void LazyProducts::add(const Product& product) {
  Product part = product;
  part.end = front_;
  algebra_.add_product(part);
  part.begin = std::max(product.begin, front_);
  part.end = width_;
  if (part.begin == width_) return;
  algebra_.charge_product(part);
  recent_.emplace_back(part);
}

void LazyProducts::apply(const std::vector<Kept>& products, std::size_t first_strip,
                         std::size_t last_strip) const {
  for (const Kept& kept : products) {
    algebra_.add_product_alone({kept.target.data(), kept.left.data(), kept.right.data(), kept.target.size(),
                                kept.right.size(), std::max(kept.begin, first_strip * Algebra::strip),
                                std::min(width_, last_strip * Algebra::strip)});
  }
}

/// The strips that are worth a thread.
std::size_t LazyProducts::grain_of(const std::vector<Kept>& products) {
  std::size_t per_strip = 1;
  for (const Kept& kept : products) per_strip += kept.factors.size() * Algebra::strip;
  return divide_up(Algebra::products_per_thread, per_strip);
}

void LazyProducts::settle() {
  if (backlog_) backlog_->finish();
  backlog_.reset();
}

void LazyProducts::reach(std::size_t column) {
  if (std::min(column, width_) <= front_) return;
  settle();
  // The front at least doubles, so that a search through all columns takes few rounds.
  const std::size_t first = front_ / Algebra::strip;
  const std::size_t last = divide_up(std::min(std::max(column, 2 * front_), width_), Algebra::strip);
  if (!recent_.empty()) {
    algebra_.context.parallel_ranges(
        last - first, grain_of(recent_),
        [&](std::size_t begin, std::size_t end) { apply(recent_, first + begin, first + end); });
  }
  front_ = std::min(last * Algebra::strip, width_);
  if (front_ == width_) recent_.clear();
}

void LazyProducts::release(std::size_t columns) {
  // Only then do the other columns outweigh the rounds of the first ones.
  constexpr std::size_t least_width_per_column = 2;
  const std::size_t wanted = round_up(columns, Algebra::strip);
  if (!algebra_.context.pool().can_help() || least_width_per_column * wanted > width_) return reach(width_);
  settle();
  if (recent_.empty()) {
    front_ = wanted;
    return;
  }
  released_ = std::exchange(recent_, {});
  const std::size_t behind = front_ / Algebra::strip;
  front_ = std::max(front_, wanted);
  const std::size_t ahead = front_ / Algebra::strip;
  const Ranges ranges(divide_up(width_, Algebra::strip) - ahead, grain_of(released_),
                      algebra_.context.threads());
  backlog_.emplace(algebra_.context.pool(), ranges.size(), [this, ahead, ranges](std::size_t part) {
    apply(released_, ahead + ranges.start(part), ahead + ranges.start(part + 1));
  });
  apply(released_, behind, ahead);
}

}  // namespace SATURATION_MODEL
