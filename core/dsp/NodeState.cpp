#include "core/dsp/NodeState.h"

namespace cordage::dsp {
namespace {

/// Holds a voice's slots until a program does.
struct OwnSlots : SlotStore {
    std::vector<float> slots;
};

} // namespace

NodeState::NodeState(int slots) : size_(slots) {
    auto own = std::make_shared<OwnSlots>();
    own->slots.resize(static_cast<std::size_t>(slots));
    first_ = own->slots.data();
    store_ = std::move(own);
}

NodeState::NodeState(const NodeState& other) : NodeState(other.size_) {
    for (int slot = 0; slot < size_; ++slot)
        set(slot, other.get(slot));
}

void NodeState::moveTo(std::shared_ptr<SlotStore> store, float* first, int stride) {
    for (int slot = 0; slot < size_; ++slot)
        first[static_cast<std::ptrdiff_t>(slot) * stride] = get(slot);
    store_ = std::move(store);
    store_->changed = true;
    first_ = first;
    stride_ = stride;
}

} // namespace cordage::dsp
