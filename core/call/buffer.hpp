#pragma once

#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include "call/arena.hpp"

namespace saturation::core {

/// Memory for plain values, aligned to cache lines unless it is small.
template <class Value>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size, const SharedArena& arena = nullptr, Contents contents = Contents::zero)
      : size_(size) {
    if (size == 0) return;
    if (size > Arena::most_bytes / sizeof(Value)) throw std::bad_alloc();
    void* memory = arena && bytes() >= Arena::least_bytes ? arena->allocate(bytes(), contents) : nullptr;
    if (memory != nullptr) {
      arena_ = arena;
    } else {
      if (bytes() >= unchecked_bytes) require_memory(bytes());
      memory = bytes() < aligned_from ? std::malloc(bytes()) : std::aligned_alloc(line, bytes());
      if (memory == nullptr) throw std::bad_alloc();
      if (contents == Contents::zero) std::memset(memory, 0, bytes());
    }
    data_ = static_cast<Value*>(memory);
  }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(arena_, other.arena_);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() {
    if (arena_) {
      arena_->release(data_, bytes());
    } else {
      std::free(data_);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  Value* data() { return data_; }
  [[nodiscard]] const Value* data() const { return data_; }
  Value& operator[](std::size_t index) { return data_[index]; }
  const Value& operator[](std::size_t index) const { return data_[index]; }

 private:
  static constexpr std::size_t line = 64;
  static constexpr std::size_t aligned_from = 1024;

  [[nodiscard]] std::size_t bytes() const {
    const std::size_t exact = size_ * sizeof(Value);
    return exact < aligned_from ? exact : (exact + line - 1) / line * line;
  }

  Value* data_ = nullptr;
  std::size_t size_ = 0;
  SharedArena arena_;
};

}  // namespace saturation::core
