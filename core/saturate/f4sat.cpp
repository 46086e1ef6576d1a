#include "saturate/f4sat.hpp"

#include <cmath>
#include <list>

#include "f4/f4.hpp"
#include "poly/staircase.hpp"
#include "saturate/bayer.hpp"
#include "saturate/colon_search.hpp"
#include "saturate/elimination.hpp"
#include "saturate/proofs.hpp"

namespace saturation {
namespace {

std::vector<Index> invertible_variables(const Ring& ring, const std::vector<Rows>& ideals) {
  Rows principal;
  for (const Rows& ideal : ideals) {
    if (ideal.size() == 1) principal.push_back(ideal.front());
  }
  return variables_among(ring, principal);
}

class F4Sat {
 public:
  F4Sat(Engine& engine, const Ring& ring, const std::vector<Rows>& ideals, Search search)
      : engine_(engine), ring_(ring), settings_{invertible_variables(ring, ideals), {}}, start_(engine.work) {
    for (const Rows& ideal : ideals) {
      tasks_.push_back({ColonSearch(engine, ring, ideal), search == Search::linear || ideal.size() != 1});
    }
    f4_ = std::make_unique<F4>(engine, ring, settings_);
  }

  Rows run(const Rows& generators, const Shortcut& shortcut) {
    f4_->add_generators(generators);
    for (bool has_shortcut = shortcut.succeeds != nullptr;;) {
      while (!f4_->is_complete()) {
        const double ahead = step();
        for (Task& task : tasks_) search_if_worthwhile(task, ahead / static_cast<double>(tasks_.size()));
      }
      if (tasks_.empty()) return f4_->reduced_basis();
      Task& task = tasks_.front();
      const Divisors& leads = f4_->basis().leads();
      if (has_shortcut && tasks_.size() == 1 && is_zero_dimensional(ring_, leads.generators()) &&
          shortcut.is_worthwhile(leads, engine_.work - start_)) {
        if (Rows basis = f4_->reduced_basis(); shortcut.succeeds(basis, task.colon.by())) return basis;
        has_shortcut = false;
      }
      const Verdict verdict = prove_saturated(engine_, ring_, f4_->basis(), task.colon.by());
      if (verdict.proof == nullptr &&
          (search_deeper(task, verdict.missing_degree) || search_without_bound(task)))
        continue;
      if (verdict.proof != nullptr) report_proof(verdict.proof);
      tasks_.pop_front();
    }
  }

 private:
  /// An ideal that the basis is not yet proven to be saturated by.
  struct Task {
    ColonSearch colon;
    bool is_linear;
    Degree searched = -1;  ///< No element up to this degree is missing.
    bool has_found = false;
    unsigned last_resorts = 0;
    std::unique_ptr<Rabinowitsch> trick = nullptr;  ///< Kept for as long as its searches find nothing.
  };

  /// One step of F4. Returns an estimate of the work that new elements could save: several steps while the
  /// steps grow, and less than one when the basis is about to be complete.
  double step() {
    const double before = engine_.work;
    const Degree degree = f4_->next_degree();
    const auto pairs = static_cast<double>(f4_->next_pair_count());
    const Rows rows = f4_->step();
    const auto found = static_cast<double>(rows.size());
    step_cost_ = engine_.work - before;
    // An element of lower degree changes much, and a fresh search profits from it.
    const bool falls =
        std::ranges::any_of(rows, [&](const Row& row) { return ring_.degree(row.lead()) < degree; });
    for (Task& task : tasks_) {
      if (falls) task.trick.reset();
      if (task.trick) task.trick->extend_basis(rows);
    }
    if (f4_->next_degree() <= degree) return 0;
    const double growth = (static_cast<double>(f4_->next_pair_count()) + 1) / (pairs + 1);
    return step_cost_ * std::min(growth, 3.0) * (growth > 0.9 && found > 0.1 * pairs ? 8 : 1);
  }

  /// A product reduces to zero for sure only in the degrees that F4 has finished.
  void search_if_worthwhile(Task& task, double allowance) {
    constexpr double steps_for_rabinowitsch = 4;
    if (f4_->is_complete()) return;
    const Degree bound = f4_->next_degree() - 1 - task.colon.degree();
    if (bound <= task.searched ||
        allowance < steps_for_rabinowitsch * step_cost_ / static_cast<double>(tasks_.size()))
      return;
    if (rules_out_search(task, bound)) {
      task.searched = bound;
    } else if (task.is_linear) {
      search_staircase(task, bound, 2 * allowance);
    } else {
      // An abandoned search is mostly lost, and where one has succeeded the next tends to as well.
      record(task, bound,
             trick_of(task, f4_->basis().rows())
                 .first_new_elements(bound + task.colon.degree(), (task.has_found ? 3 : 1) * allowance)
                 .value_or(Rows{}));
    }
  }

  Rabinowitsch& trick_of(Task& task, const Rows& basis) {
    if (!task.trick)
      task.trick =
          std::make_unique<Rabinowitsch>(engine_, ring_, Generators{basis, true}, task.colon.by().front());
    return *task.trick;
  }

  /// If h f lies in the ideal, the same holds for the forms of highest degree, which are far shorter.
  bool rules_out_search(const Task& task, Degree bound) {
    constexpr double least_gain = 3e5;
    if (task.colon.by().size() != 1 || step_cost_ < least_gain || is_homogeneous(ring_, f4_->basis().rows()))
      return false;
    const Engine::Aside aside(engine_);
    const Reducers none(ring_, engine_.kernels, {});
    const Rows form = normal_forms(engine_, ring_, none,
                                   top_forms(ring_, span_modulo(engine_, ring_, none, task.colon.by())));
    if (form.empty()) return false;
    Rabinowitsch trick(engine_, ring_, {top_forms(ring_, f4_->basis().rows()), true}, form.front());
    return trick.first_new_elements(bound + task.colon.degree(), step_cost_).value_or(form).empty();
  }

  /// With a complete basis that no test has shown to be saturated: whether an affordable search finds more.
  bool search_deeper(Task& task, std::optional<Degree> missing) {
    if (!task.is_linear) return false;
    const double limit = engine_.work + 2 * (engine_.work - start_) + least_allowance;
    const Degree last =
        missing ? *missing : compute_max_degree(engine_, ring_, f4_->basis(), task.colon.degree());
    for (Degree bound = std::min(last, missing.value_or(task.searched + 1));;
         bound = std::min(last, bound + 1 + bound / 8)) {
      const std::optional<bool> found = search_staircase(task, bound, limit - engine_.work);
      if (!found || *found || bound >= last) return found.value_or(false);
    }
  }

  /// Whether LinearizeColonIdeal finds new elements; nothing if it would cost too much.
  std::optional<bool> search_staircase(Task& task, Degree bound, double allowance) {
    const auto most_monomials = static_cast<std::size_t>(std::cbrt(50 * std::max(allowance, 0.0)));
    const std::optional<MonomialList> monomials =
        staircase(ring_, f4_->basis().leads(), bound, most_monomials);
    if (!monomials || task.colon.cost(*monomials, f4_->row_cost()) > allowance) return std::nullopt;
    return record(task, bound, task.colon.find(f4_->basis(), *monomials));
  }

  bool record(Task& task, Degree bound, const Rows& found) {
    engine_.context.report("search up to degree ", bound, ": ", found.size(), " new");
    task.searched = bound;
    task.has_found = task.has_found || !found.empty();
    return insert(found);
  }

  bool insert(const Rows& found) {
    if (found.empty()) return false;
    f4_->insert(found);
    forget_searches();
    return true;
  }

  void forget_searches() {
    for (Task& task : tasks_) {
      task.searched = -1;
      task.trick.reset();
    }
  }

  /// The paper's last resort: Rabinowitsch's trick on the basis. It stops at the first new elements, since it
  /// runs faster on the larger ideal. If it is slow or comes up again and again, the exponent is high, which
  /// Bayer's method does not mind. False once the ideal is saturated.
  bool search_without_bound(Task& task) {
    constexpr unsigned most_restarts = 4;
    const Rows& by = task.colon.by();
    Rows basis;
    if (by.size() == 1 && task.last_resorts++ < most_restarts) {
      if (!task.trick) basis = f4_->reduced_basis();
      const double budget = engine_.work - start_ + least_allowance;
      if (const std::optional<Rows> found = trick_of(task, basis).first_new_elements(no_degree, budget)) {
        engine_.context.report("search by Rabinowitsch's trick: ", found->size(), " new");
        if (found->empty()) report_proof("Rabinowitsch's trick");
        return insert(*found);
      }
    }
    forget_searches();
    if (basis.empty()) basis = f4_->reduced_basis();
    const auto known = [&]() -> const Rows& { return basis; };
    const Rows saturated = intersect_saturations(engine_, ring_, basis, known, by, [&](std::size_t i) {
      return saturate_by_bayer(engine_, ring_, basis, {by[i]}, std::nullopt);
    });
    f4_ = std::make_unique<F4>(engine_, ring_, settings_);
    f4_->adopt(saturated);
    report_proof("Bayer's criterion");
    return false;
  }

  void report_proof(const char* name) const { engine_.context.report("saturated, by the proof: ", name); }

  static constexpr double least_allowance = 1e5;

  Engine& engine_;
  const Ring& ring_;
  F4::Settings settings_;
  std::unique_ptr<F4> f4_;
  std::list<Task> tasks_;
  double start_;
  double step_cost_ = 0;
};

}  // namespace

Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, const std::vector<Rows>& ideals,
           Search search, const Shortcut& shortcut) {
  return F4Sat(engine, ring, ideals, search).run(generators, shortcut);
}

}  // namespace saturation
