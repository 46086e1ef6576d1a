// The constants of the races and of optional work. Work is in the meter's units, about nanoseconds.
#pragma once

#include <cstdint>
#include "ideals/residual/residual_search.hpp"

namespace saturation::core::policy {

/// The favourite runs alone for this long. Starting rivals takes some tenths of a millisecond, and most calls
/// end sooner than this.
constexpr double head_start = 2e6;
/// Handing over takes some ten microseconds, which is little beside this.
constexpr double least_turn = 2.5e5;
/// A winner waits for one turn of each other strategy at most. Turns are this part of the race so far, but no
/// longer than a user would notice.
constexpr double turns = 32;
constexpr double longest_turn = 5e7;

/// Shares beside the favourite's 1. On sparse input the best strategy is hard to tell and wins by large
/// factors. With one rival of each of the first two kinds, a right guess costs twice the best time and a
/// wrong one up to eight times.
constexpr double even = 0.95;  ///< As good a guess as the favourite, which the tie must not displace.
constexpr double likely = 0.6;
constexpr double unlikely = 0.25;
/// An ordering in which a basis of I comes this many times sooner tends to suit all that follows. It then
/// gets so much beside the degree ordering.
constexpr double far_later = 8;
constexpr double suited = 8;

/// A rival that has not won early is less and less likely to, so its share falls to a part of what it was.
/// Half of the fall comes within this much work. A long run then costs about half as much again as its
/// favourite alone.
constexpr double lasting_part = 0.4;
constexpr double half_life = 5e7;
/// On dense input the strategies are within a small factor of each other, and the favourite is the best or
/// nearly so. Rivals are then an insurance that costs a few hundredths.
constexpr double on_dense_input = 1.0 / 64;
/// Input is dense if its polynomials have this part of the monomials up to their degree. Forms of degree d in
/// n variables have n / (n + d) of them; structured input has far less than a tenth once it is large.
constexpr double least_density = 0.15;
/// Many terms fill a matrix in, whatever the degree, and the rows of a few stay sparse. In between, the
/// shares of the rivals fall gradually.
constexpr double many_terms = 64;
constexpr double few_terms = 16;

constexpr DirectSearch::Policy top_forms{
    .least_step = 3e5,  // After cheaper steps, the forms take as long as the whole search.
    .share = 0.25,  // They take a third of a whole search or less, and a search that they leave open needs
                    // the rest.
};

constexpr ResidualSearch::Policy residual{
    .least_work = 3e5,  // A try at fibres or minors takes a dozen small matrices.
    .share_of_fibres =
        1,            // They have fewer variables, and mostly end long before they have doubled the work.
    .once_seen = 10,  // Where one fibre has equations of low degree, the components mostly do.
    // They replace searches that cost hundreds of times the work so far, which varies with the fibres drawn.
    .share_of_minors = 25,
    .share_of_containment = 0.1,  // Where J shows up at all, it takes a few small steps.
    .steps_ahead = 2,             // The next step may still fall short of them, the one after it seldom.
    .small_gain = 2,              // A wider ideal that saves more degrees saves more than a proof costs.
};

/// A test that picks a strategy may take `negligible`, and so much for each term of I: about what one step of
/// F4 would.
constexpr double probe_for_each_term = 3e3;
/// Testing a pair of denominators takes a few small matrices.
constexpr double probe_for_each_pair = 1e5;

/// One sieve costs about as much as a few proofs, and needs a basis of I, which a few factors may make
/// unnecessary.
constexpr std::size_t least_sieved = 16;

/// Sums of fewer fractions, or of a lower degree, have no lower degree in the inverses. The test for more
/// than the most would take too many pairs.
constexpr std::size_t least_denominators = 3;
constexpr Degree least_cleared_degree = 3;
constexpr std::size_t most_denominators = 64;
/// The further variables, and their elimination, pay if the degree falls by this factor.
constexpr Degree fall_by_inverses = 2;
/// With more of them, the ring has so many monomials that Bayer's method on the high degrees is faster.
constexpr std::size_t most_inverses = 22;

/// An input is tall from this degree on, if that is so many times the least in I. Below, plain reduction
/// takes about as long as the small matrices of repeated squaring.
constexpr std::uint64_t least_tall_degree = 128;
constexpr std::uint64_t least_tallness = 16;

/// Optional work that cannot be suspended starts at once if its estimate is below the first value, otherwise
/// once the main work has cost as much, and never above the second, so that Ctrl-C is heard within a second.
constexpr double negligible = 5e6;
constexpr double longest_uninterrupted = 3e8;

/// In a local ring, the share of jets of growing order beside the whole ideal. Where they succeed, they
/// mostly win by far.
constexpr double jets = 0.7;
/// Checking, encoding and planning, which the meter does not see.
constexpr double fixed_cost_of_a_call = 5e4;

/// A resultant starts again for each larger budget, and is mostly far ahead of F4 where it applies.
constexpr double resultant = 8;

}  // namespace saturation::core::policy
