// The constants of the races and of optional work. Work is in the meter's units, about nanoseconds.
#pragma once

namespace saturation::shares {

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
/// So many terms fill a matrix in, whatever the degree.
constexpr double many_terms = 64;

/// Optional work that cannot be suspended starts at once if its estimate is below the first value, otherwise
/// once the main work has cost as much, and never above the second, so that Ctrl-C is heard within a second.
constexpr double negligible = 5e6;
constexpr double longest_uninterrupted = 3e8;

}  // namespace saturation::shares
