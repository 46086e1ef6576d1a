#pragma once

#include <filesystem>

#include "numeric/replay/replay.hpp"

namespace saturation::core {

/// What the first primes teach: the program, and the parts of the answer that have no coefficients.
struct Lesson {
  Program program;
  std::vector<MonomialList>
      supports;  ///< For each output, the lead and then a monomial for each coefficient.
  std::uint64_t exponent = 0;
};

/// A folder that holds the state of one run over the rationals. Files appear whole or not at all.
class Checkpoint {
 public:
  /// Takes the folder for the problem with this record. Throws, and changes nothing, if it belongs to another
  /// problem or to a later release, or if another process is using it.
  Checkpoint(std::filesystem::path folder, const std::string& problem);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint() = default;

  /// Nothing if there is none or it is damaged.
  [[nodiscard]] std::optional<Lesson> load_lesson(const Monomials& monomials);
  void store_lesson(const Monomials& monomials, const Lesson& lesson);

  /// Calls `use` with each whole batch of the lesson that was loaded or stored last.
  void load_batches(std::size_t image_size, const std::function<void(std::vector<Image>)>& use) const;
  void store_batch(const std::vector<Image>& images) const;

  /// Marks this prime, in the batches that hold it, as one that gave no image.
  void discard(std::size_t image_size, std::uint32_t prime) const;

 private:
  /// The system releases the lock when its file is closed or its process ends, and no child inherits it.
  struct Lock {
    ~Lock();
    int file = -1;
  };

  /// Whether the folder has the problem already.
  [[nodiscard]] bool check(const std::string& problem) const;
  void lock();
  void store(const std::string& name, const std::string& record) const;
  [[noreturn]] void refuse(const std::string& reason) const;

  std::filesystem::path folder_;
  Lock lock_;
  std::uint64_t job_ = 0;  ///< Names the lesson's program in its batches. It depends on the trace's version.
};

}  // namespace saturation::core
