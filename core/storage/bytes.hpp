// The encoding of everything that goes to a disk or a network. docs/checkpoints.md describes it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace saturation::core {

/// The version that is written. All earlier ones are read.
constexpr std::uint32_t format_version = 4;

enum class RecordKind : std::uint32_t { problem = 1, trace = 2, batch = 3, job = 4 };

/// The bytes are damaged or inconsistent.
struct Malformed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The bytes are whole, but come from a later release.
struct NewerVersion : Malformed {
  using Malformed::Malformed;
};

inline void require(bool condition, const char* complaint) {
  if (!condition) throw Malformed(complaint);
}

constexpr std::size_t checksum_size = 8;
/// What the last bytes of a record must be.
std::uint64_t checksum(std::string_view record);

/// The checksum that a record would have if it were of this kind, and ended so many bytes earlier.
std::uint64_t checksum_as(RecordKind kind, std::string record, std::size_t dropped);

class Writer {
 public:
  /// `words` is a guess at the size.
  explicit Writer(RecordKind kind, std::size_t words = 0);

  void word(std::uint32_t value);
  void long_word(std::uint64_t value);
  void words(const std::vector<std::uint32_t>& values);

  /// Room for so many words, which `put` fills.
  char* extend(std::size_t words);
  static void put(std::uint32_t value, char* bytes) {
    if constexpr (std::endian::native != std::endian::little) value = __builtin_bswap32(value);
    std::memcpy(bytes, &value, sizeof value);
  }
  /// The record with its checksum.
  std::string finish() &&;

 private:
  std::string bytes_;
};

/// Reads a record whose header and checksum it has checked. Throws `Malformed` rather than read beyond it.
class Reader {
 public:
  Reader(std::string_view record, RecordKind kind);

  [[nodiscard]] std::uint32_t version() const { return version_; }
  std::uint32_t word();
  std::uint64_t long_word();
  /// The length of a list, which must fit the remaining bytes if each item takes this many words.
  std::uint32_t length(std::size_t words_per_item);
  std::vector<std::uint32_t> words();

  /// The next so many words, which `get` reads.
  const char* take(std::size_t words);
  static std::uint32_t get(const char* bytes) {
    std::uint32_t value = 0;
    std::memcpy(&value, bytes, sizeof value);
    return std::endian::native == std::endian::little ? value : __builtin_bswap32(value);
  }
  /// What has not been read yet, without the checksum.
  [[nodiscard]] std::string_view rest() const { return rest_; }
  void finish() const { require(rest_.empty(), "bytes follow the end of the record"); }

 private:
  std::string_view rest_;
  std::uint32_t version_ = 0;
};

}  // namespace saturation::core
