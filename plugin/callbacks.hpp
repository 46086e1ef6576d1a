#pragma once

#include "saturation/saturation.hpp"

namespace saturation::plugin {

/// The functions that sage_saturation lends to one call; its module `callbacks` has the same layout. Those
/// that are not wanted are null. A negative result means that Python holds an exception, and ends the call.
struct Callbacks {
  int (*report)(const char* line);
  int (*lifting)(std::size_t primes, double share);
  int (*start)(const char* job, std::size_t size);
  int (*capacity)();
  int (*submit)(const std::uint32_t* primes, std::size_t count);
  int (*collect)(const char** batch, std::size_t* size);
  int (*is_fatal)(int signal);  ///< Runs the handler that the user has set in Python, if there is one.
  void* (*release_interpreter)();
  void (*acquire_interpreter)(void* state);
};

/// Connects the options to the callbacks. With an executor, Python's other threads run during its lifetime.
class Connection : public Executor {
 public:
  Connection(const Callbacks& callbacks, Options& options);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  void start(const std::string& job) override;
  std::size_t capacity() override;
  void submit(const std::vector<std::uint32_t>& primes) override;
  std::optional<std::string> collect() override;

 private:
  const Callbacks& callbacks_;
  void* interpreter_ = nullptr;
};

}  // namespace saturation::plugin
