#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

namespace saturation {

/// Zeroed memory for plain values, aligned to cache lines. Large buffers come straight from the system and go
/// back to it, so that the host's heap does not keep the peak of a call.
template <class Value>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : size_(size) {
    if (size == 0) return;
    if (size > (std::size_t{1} << 56)) throw std::bad_alloc();
    void* memory = nullptr;
    if (is_mapped()) {
      memory = mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
      madvise(memory, bytes(), MADV_HUGEPAGE);
#endif
    } else {
      memory = bytes() < aligned_from ? std::malloc(bytes()) : std::aligned_alloc(line, bytes());
      if (memory == nullptr) throw std::bad_alloc();
      std::memset(memory, 0, bytes());
    }
    data_ = static_cast<Value*>(memory);
  }
  Buffer(Buffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() {
    if (is_mapped()) {
      munmap(data_, bytes());
    } else {
      std::free(data_);
    }
  }

  [[nodiscard]] std::size_t size() const {
    return size_;
  }
  Value* data() {
    return data_;
  }
  [[nodiscard]] const Value* data() const {
    return data_;
  }
  Value& operator[](std::size_t index) {
    return data_[index];
  }
  const Value& operator[](std::size_t index) const {
    return data_[index];
  }

 private:
  static constexpr std::size_t line = 64;
  static constexpr std::size_t aligned_from = 1024;
  static constexpr std::size_t mapped_from = std::size_t{2} << 20;

  [[nodiscard]] std::size_t bytes() const {
    const std::size_t exact = size_ * sizeof(Value);
    return exact < aligned_from ? exact : (exact + line - 1) / line * line;
  }
  [[nodiscard]] bool is_mapped() const {
    return bytes() >= mapped_from;
  }

  Value* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Throws unless this much memory is to be had. GMP, FLINT and Singular end the process when theirs runs out,
/// so a large request to one of them is announced here first.
inline void require_memory(std::size_t bytes) {
  if (bytes < (std::size_t{1} << 20)) return;
  void* const memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  munmap(memory, bytes);
}

}  // namespace saturation
