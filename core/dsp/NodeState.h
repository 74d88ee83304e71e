#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace cordage::dsp {

/// Lives beside the slots of a group of nodes, and tells the program when a message has written one.
struct SlotStore {
    bool changed = true;
};

/// The slots of one channel of one box. They belong to the box: a program moves them into its own lanes when it takes
/// over, and this keeps that memory alive until the next program moves them again.
class NodeState {
public:
    explicit NodeState(int slots);
    NodeState(const NodeState& other);
    NodeState(NodeState&&) = default;
    NodeState& operator=(const NodeState&) = delete;
    NodeState& operator=(NodeState&&) = default;
    ~NodeState() = default;

    int size() const { return size_; }
    float get(int slot) const { return first_[static_cast<std::ptrdiff_t>(slot) * stride_]; }
    void set(int slot, float value) {
        first_[static_cast<std::ptrdiff_t>(slot) * stride_] = value;
        store_->changed = true;
    }

    /// Copies the slots to `first`, `first + stride` ... and uses them there from now on.
    void moveTo(std::shared_ptr<SlotStore> store, float* first, int stride);

private:
    std::shared_ptr<SlotStore> store_;
    float* first_ = nullptr;
    int stride_ = 1;
    int size_;
};

} // namespace cordage::dsp
