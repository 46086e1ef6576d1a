// Early targets meet fewer reducers than late ones, and those that bring new rows tend to come in a few runs,
// mostly at the start. So a run is followed by combinations of little more than its own targets, and one
// narrow batch over all targets then finds the next run or shows that there is none.
#include "numeric/linear/combinations.hpp"

#include "numeric/linear/lanes.hpp"

namespace SATURATION_MODEL {
namespace {

class Combinations {
 public:
  Combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
               const EchelonRequest& request, std::vector<Index> open, DenseEchelon& form)
      : algebra_(algebra),
        matrix_(matrix),
        operands_(operands),
        bound_(request.rank_bound),
        is_enough_(request.is_enough),
        expects_long_run_(request.rank_guess >= 2 * long_run),
        form_(form),
        open_(std::move(open)) {}

  [[nodiscard]] bool is_complete() const { return is_stopped_ || open_.empty() || form_.rank() >= bound_; }

  /// Extends the window batch by batch, until it brings no more.
  void follow_run() {
    constexpr std::size_t telling_zeros = 2;  // A single zero is more often a gap in the run than its end.
    // The window moves a little faster after such a gap, and otherwise slows down, since a wide one meets
    // more reducers.
    constexpr double haste = 1.1;
    constexpr double calm = 0.8;
    constexpr std::size_t short_rest = 2 * most_lanes;  // Too few targets to be worth a probe.
    last_run_ = {};
    for (std::size_t zeros = 0; zeros < telling_zeros && !is_complete();) {
      const std::size_t count = batch_size();
      const auto step = static_cast<std::size_t>(spacing_ * static_cast<double>(count)) + 1;
      const std::size_t end = end_ + step + short_rest < open_.size() ? end_ + step : open_.size();
      last_run_.targets += end - std::exchange(end_, end);
      zeros = count - reduce_window(count);
      last_run_.rank += count - zeros;
      spacing_ = zeros > 0 ? haste * spacing_ : std::max(1.0, calm * spacing_);
      if (zeros >= telling_zeros && begin_ < end_ && zeros >= algebra_.trials()) close(end_ - begin_);
      if (begin_ == open_.size()) break;
      if (zeros == 0 && !is_complete() && is_enough_) is_stopped_ = is_enough_(form_.pivots());
    }
    expects_long_run_ = false;
  }

  /// Reduces combinations of ever more of the targets, the last ones of all. The first to bring a new row
  /// shows where a run starts. Returns whether one is worth following.
  bool probe() {
    constexpr std::size_t least_parts = 3;
    constexpr std::size_t most_parts = 6;  // With two trials they fill one step of lanes.
    constexpr double shrinking = 0.55;     // The shortest part then has a few hundredths of the targets.
    if (trials_ == 0) trials_ = algebra_.trials();
    const std::size_t count = std::min(most_lanes, round_up(trials_ + least_parts, lane_step));
    std::vector<std::size_t> ends(std::clamp(count - std::min(count, trials_), least_parts, most_parts));
    std::vector<Combination> combinations(count);
    auto length = static_cast<double>(open_.size() - end_);
    for (std::size_t i = ends.size(); i-- > 0;) {
      ends[i] = end_ + static_cast<std::size_t>(length *= shrinking);
      combinations[i].end = target_at(ends[i]);
    }
    reduce_combinations(algebra_, matrix_, operands_, open_, combinations,
                        form_.incoming(count, Contents::unset));
    const std::vector<Index> found = form_.absorb();

    // At least so many combinations of all targets have brought nothing, whichever rows were the new ones.
    const std::size_t whole = count - ends.size();
    zeros_ += whole - std::min(whole, found.size());
    if (zeros_ >= trials_) open_.clear();
    if (found.empty() || found.back() + 1 < count) return false;

    const std::size_t part = std::min<std::size_t>(found.front(), ends.size());
    if (part == 0 || last_run_.rank < narrow_batch) widen_spacing();
    if (part > 0) begin_ = ends[part - 1];
    end_ = part < ends.size() ? ends[part] : open_.size();
    if (begin_ == open_.size()) begin_ = 0;
    return true;
  }

 private:
  /// The batch in which a run ends is half wasted, so short runs take narrow ones, which cost a fifth more
  /// for each row. That evens out at about six batches.
  static constexpr std::size_t narrow_batch = 2 * lane_step;
  static constexpr std::size_t long_run = 6 * narrow_batch;

  [[nodiscard]] Index target_at(std::size_t position) const {
    return position < open_.size() ? open_[position] : no_index;
  }

  /// Takes the first targets of the window off the list.
  void close(std::size_t count) {
    const auto first = open_.begin() + static_cast<std::ptrdiff_t>(begin_);
    open_.erase(first, first + static_cast<std::ptrdiff_t>(count));
    end_ -= count;
  }

  /// Each row starts at a target of its own, which is then a combination of the row and later targets. So
  /// the window slides, and stays narrow in a run. Returns the number of new rows.
  std::size_t reduce_window(std::size_t count) {
    std::vector<Combination> combinations(count);
    for (std::size_t i = 0; i < count; ++i)
      combinations[i] = {.begin = target_at(begin_ + i), .is_monic = true};
    reduce_combinations(algebra_, matrix_, operands_, std::span(open_).subspan(begin_, end_ - begin_),
                        combinations, form_.incoming(count, Contents::unset));
    close(std::min(count, end_ - begin_));
    return form_.absorb().size();
  }

  [[nodiscard]] std::size_t batch_size() const {
    const bool is_rank_known = bound_ < std::min(matrix_.targets, matrix_.free_columns());
    const std::size_t lanes =
        is_rank_known || expects_long_run_ || last_run_.rank >= long_run ? most_lanes : narrow_batch;
    const std::size_t useful = std::min(open_.size() - begin_, bound_ - form_.rank());
    return std::min(lanes, round_up(useful, lane_step));
  }

  /// The new rows are spread thinly, not in runs.
  void widen_spacing() {
    constexpr double margin = 1.2;  // A window that lags behind costs a probe.
    spacing_ = std::max(
        spacing_, margin * static_cast<double>(last_run_.targets) / static_cast<double>(last_run_.rank + 1));
  }

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::size_t bound_;
  const decltype(EchelonRequest::is_enough)& is_enough_;
  bool is_stopped_ = false;
  bool expects_long_run_;  ///< The first run mostly brings half of the rank that was guessed, or more.
  DenseEchelon& form_;
  std::vector<Index> open_;  ///< These targets and the form span all the others.
  std::size_t begin_ = 0;    ///< Of the window, among the open targets.
  std::size_t end_ = 0;
  double spacing_ = 1;  ///< Targets for each new row.
  struct {
    std::size_t targets = 0;
    std::size_t rank = 0;
  } last_run_;
  std::size_t trials_ = 0;  ///< The probes together are one test.
  std::size_t zeros_ = 0;
};

}  // namespace

void add_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                      const EchelonRequest& request, std::vector<Index> open, DenseEchelon& form) {
  Combinations combinations(algebra, matrix, operands, request, std::move(open), form);
  if (request.rank_guess > 0) combinations.follow_run();
  while (!combinations.is_complete()) {
    if (combinations.probe()) combinations.follow_run();
  }
}

}  // namespace SATURATION_MODEL
