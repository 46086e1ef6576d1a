#pragma once

#include "numeric/replay/replay.hpp"

namespace saturation::core {

/// The coefficient blocks of a replay, each kept until its last use.
template <class Value>
class Blocks {
 public:
  using Block = CoefficientsOf<Value>;

  explicit Blocks(const Program& program) : program_(program), last_use_(program.inputs.size()) {
    for (const Step& step : program.trace) {
      for (const Index id : step.operands) {
        if (id != no_index) last_use_[id] = &step;
      }
      last_use_.resize(last_use_.size() + step.clusters.size());
    }
    for (const Output& output : program.outputs) {
      if (output.count > 0) last_use_[output.block] = nullptr;
    }
  }

  /// The block with the next number.
  void add(std::shared_ptr<const Block> block) { blocks_.push_back(std::move(block)); }

  [[nodiscard]] LargeVector<const Block*> operands(const Step& step) const {
    LargeVector<const Block*> operands;
    operands.reserve(step.operands.size());
    for (const Index id : step.operands) operands.push_back(id == no_index ? &empty_ : blocks_[id].get());
    return operands;
  }

  void release(const Step& step) {
    for (const Index id : step.operands) {
      if (id != no_index && last_use_[id] == &step) blocks_[id].reset();
    }
  }

  /// An image, for which `element` turns values into elements.
  template <class Projection>
  [[nodiscard]] std::shared_ptr<const Buffer<Element>> outputs(const SharedArena& arena,
                                                               Projection element) const {
    const auto values = std::make_shared<Buffer<Element>>(program_.image_size(), arena);
    Element* next = values->data();
    for (const Output& output : program_.outputs) {
      if (output.count == 0) continue;
      const Value* const first = blocks_[output.block]->row(output.row) + output.start;
      next = std::transform(first, first + output.count, next, element);
    }
    return values;
  }

 private:
  const Program& program_;
  Block empty_{no_index, 1, 0};
  std::vector<std::shared_ptr<const Block>> blocks_;
  std::vector<const Step*> last_use_;
};

}  // namespace saturation::core
