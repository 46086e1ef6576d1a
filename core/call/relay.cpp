#include "call/relay.hpp"

#include <algorithm>
#include <limits>

namespace saturation::core {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The jobs of one `run_resumable`.
class Agenda {
 public:
  Agenda(std::size_t count, std::span<const Relay* const> relays, const ResumableJob& job)
      : relays_(relays), job_(job), needs_(count) {}

  /// Returns once every job that is left has a thread. A thread keeps its job, which is in its cache, until
  /// it finds another that can go on.
  void serve(const ThreadPool& pool) {
    for (Choice own{needs_.size(), taken, false};;) {
      Choice next{};
      pool.await([&] { return (next = choose(own)).is_ready || next.index == needs_.size(); });
      if (!next.is_ready) return;
      if (next.index != own.index) {
        if (!needs_[next.index].compare_exchange_strong(next.need, taken)) continue;
        if (own.need != taken) needs_[own.index] = own.need;
      }
      own = {next.index, job_(next.index).value_or(taken), false};
    }
  }

  void rehearse(Rehearsal& rehearsal, unsigned threads) {
    std::vector<double> free_from(needs_.size());
    rehearsal.run_while(threads, [&](unsigned /*worker*/) {
      const double now = rehearsal.last_reading();
      std::size_t first = 0;
      double start = never;
      for (std::size_t i = 0; i < needs_.size() && start > now; ++i) {
        if (needs_[i] == taken) continue;
        const double ready = std::max(free_from[i], relay_of(i).time_of(needs_[i]));
        if (ready < start) std::tie(first, start) = std::pair(i, ready);
      }
      if (start == never) return false;
      rehearsal.start_at(start);
      needs_[first] = job_(first).value_or(taken);
      free_from[first] = rehearsal.now();
      return true;
    });
  }

 private:
  /// Of a job that runs or has ended.
  static constexpr std::size_t taken = std::numeric_limits<std::size_t>::max();

  struct Choice {
    std::size_t index;
    std::size_t need;
    bool is_ready;
  };

  [[nodiscard]] const Relay& relay_of(std::size_t index) const { return *relays_[index % relays_.size()]; }

  /// The first job that can go on, or else one that waits, or else the end of the list.
  [[nodiscard]] Choice choose(const Choice& own) const {
    Choice choice{needs_.size(), 0, false};
    for (std::size_t i = 0; i < needs_.size() && !choice.is_ready; ++i) {
      if (const std::size_t need = i == own.index && own.need != taken ? own.need : needs_[i].load();
          need != taken)
        choice = {i, need, relay_of(i).count() >= need};
    }
    return choice;
  }

  std::span<const Relay* const> relays_;
  const ResumableJob& job_;
  std::vector<std::atomic<std::size_t>> needs_;
};

}  // namespace

void Relay::raise(std::size_t count) {
  if (Rehearsal* const rehearsal = pool_.running_rehearsal()) rehearsed_.push_back({count, rehearsal->now()});
  count_.store(count, std::memory_order_release);
}

std::size_t Relay::count() const {
  Rehearsal* const rehearsal = pool_.running_rehearsal();
  if (rehearsal == nullptr) return count_.load(std::memory_order_acquire);
  const auto later = std::ranges::upper_bound(rehearsed_, rehearsal->now(), {}, &News::time);
  return later == rehearsed_.begin() ? 0 : std::prev(later)->count;
}

double Relay::time_of(std::size_t count) const {
  const auto news = std::ranges::lower_bound(rehearsed_, count, {}, &News::count);
  return count == 0 ? 0 : news == rehearsed_.end() ? never : news->time;
}

void run_resumable(ThreadPool& pool, std::size_t count, std::span<const Relay* const> relays,
                   const ResumableJob& job) {
  Agenda agenda(count, relays, job);
  if (pool.rehearsal() && pool.can_help())
    return pool.rehearse_round([&](Rehearsal& rehearsal) { agenda.rehearse(rehearsal, pool.size()); });
  pool.run(std::min<std::size_t>(count, pool.size()), [&](std::size_t, unsigned) { agenda.serve(pool); });
}

}  // namespace saturation::core
