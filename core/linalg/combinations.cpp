// Early targets meet fewer reducers than late ones, and those that bring new rows tend to come in a few runs,
// mostly at the start. So a run is followed by combinations of little more than its own targets, and one
// narrow batch over all targets then finds the next run or shows that there is none.
#include "linalg/combinations.hpp"

#include "linalg/lanes.hpp"

namespace saturation {
namespace {

class Combinations {
 public:
  Combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
               const EchelonRequest& request, Index first, DenseEchelon& form)
      : algebra_(algebra),
        matrix_(matrix),
        operands_(operands),
        bound_(request.rank_bound),
        is_enough_(request.is_enough),
        form_(form),
        settled_(first),
        begin_(first),
        end_(first) {}

  [[nodiscard]] bool is_complete() const {
    return is_stopped_ || settled_ == matrix_.targets || form_.rank() >= bound_;
  }

  /// Extends the window batch by batch, until it brings no more.
  void follow_run() {
    constexpr std::size_t telling_zeros = 2;  // A single zero is more often a gap in the run than its end.
    // The window moves a little faster after such a gap, and otherwise slows down, since a wide one meets
    // more reducers.
    constexpr double haste = 1.1;
    constexpr double calm = 0.8;
    constexpr double short_rest = 2 * most_lanes;  // Too few targets to be worth a probe.
    const std::size_t before = form_.rank();
    const Index start = end_;
    for (std::size_t zeros = 0; zeros < telling_zeros && !is_complete();) {
      const std::size_t count = batch_size(form_.rank() - before);
      const double step = spacing_ * static_cast<double>(count) + 1;
      end_ = end_ + step + short_rest < matrix_.targets ? end_ + static_cast<Index>(step) : matrix_.targets;
      reduce_combinations(algebra_, matrix_, operands_, begin_, end_, form_.incoming(count));
      zeros = count - form_.absorb().size();
      spacing_ = zeros > 0 ? haste * spacing_ : std::max(1.0, calm * spacing_);
      if (zeros >= telling_zeros && begin_ == settled_ && zeros >= algebra_.trials()) settled_ = end_;
      if (zeros == 0 && !is_complete() && is_enough_) is_stopped_ = is_enough_(form_.pivots());
    }
    last_run_ = {end_ - start, form_.rank() - before};
  }

  /// Reduces combinations of ever more of the targets, the last ones of all. The first to bring a new row
  /// shows where a run starts. Returns whether one is worth following.
  bool probe() {
    constexpr std::size_t least_parts = 3;
    constexpr std::size_t most_parts = 6;  // With two trials they fill one step of lanes.
    constexpr double shrinking = 0.55;     // The shortest part then has a few hundredths of the targets.
    if (trials_ == 0) trials_ = algebra_.trials();
    const std::size_t count = std::min(most_lanes, round_up(trials_ + least_parts, lane_step));
    std::vector<Index> ends(std::clamp(count - std::min(count, trials_), least_parts, most_parts));
    double length = matrix_.targets - end_;
    for (std::size_t i = ends.size(); i-- > 0;) ends[i] = end_ + static_cast<Index>(length *= shrinking);
    reduce_combinations(algebra_, matrix_, operands_, settled_, matrix_.targets, form_.incoming(count), ends);
    const std::vector<Index> found = form_.absorb();

    // At least so many combinations of all targets have brought nothing, whichever rows were the new ones.
    const std::size_t whole = count - ends.size();
    zeros_ += whole - std::min(whole, found.size());
    if (zeros_ >= trials_) settled_ = matrix_.targets;
    if (found.empty() || found.back() + 1 < count) return false;

    const std::size_t part = std::min<std::size_t>(found.front(), ends.size());
    if (part == 0 || last_run_.rank < narrow_batch) widen_spacing();
    begin_ = part == 0 ? std::max(settled_, begin_) : ends[part - 1];
    end_ = part < ends.size() ? ends[part] : matrix_.targets;
    return true;
  }

 private:
  /// The batch in which a run ends is half wasted, so short runs take narrow ones, which cost a fifth more
  /// for each row. That evens out at about six batches.
  static constexpr std::size_t narrow_batch = 2 * lane_step;
  static constexpr std::size_t long_run = 6 * narrow_batch;

  [[nodiscard]] std::size_t batch_size(std::size_t found) const {
    const bool is_rank_known = bound_ < std::min(matrix_.targets, matrix_.free_columns());
    const std::size_t batches = shares_batches(algebra_, matrix_) ? 1 : algebra_.context.threads();
    const std::size_t lanes = is_rank_known || found >= long_run * batches ? most_lanes : narrow_batch;
    const std::size_t window = matrix_.targets - begin_;
    const std::size_t useful = std::min(window - std::min(found, window) + 1, bound_ - form_.rank());
    return std::min(lanes * batches, round_up(useful, lane_step));
  }

  /// The new rows are spread thinly, not in runs.
  void widen_spacing() {
    constexpr double margin = 1.2;  // A window that lags behind costs a probe.
    spacing_ = std::max(spacing_, margin * last_run_.targets / static_cast<double>(last_run_.rank + 1));
  }

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::size_t bound_;
  const decltype(EchelonRequest::is_enough)& is_enough_;
  bool is_stopped_ = false;
  DenseEchelon& form_;
  Index settled_;  ///< The form spans the targets before this one.
  Index begin_;    ///< Of the window.
  Index end_;
  double spacing_ = 1;  ///< Targets for each new row.
  struct {
    Index targets = 0;
    std::size_t rank = 0;
  } last_run_;
  std::size_t trials_ = 0;  ///< The probes together are one test.
  std::size_t zeros_ = 0;
};

}  // namespace

void add_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                      const EchelonRequest& request, Index first, DenseEchelon& form) {
  Combinations combinations(algebra, matrix, operands, request, first, form);
  if (request.rank_guess > 0) combinations.follow_run();
  while (!combinations.is_complete()) {
    if (combinations.probe()) combinations.follow_run();
  }
}

}  // namespace saturation
