#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace cordage::dsp {

/// Lives beside the slots of a group of voices, and tells the program when a message has written one.
struct SlotStore {
    bool changed = true;
};

/// The slots of one channel of one box. They belong to the box: a program moves them into its own lanes when it takes
/// over, and the voice keeps that memory alive until the next program moves them again.
class Voice {
public:
    explicit Voice(int slots);
    Voice(const Voice& other);
    Voice(Voice&&) = default;
    Voice& operator=(const Voice&) = delete;
    Voice& operator=(Voice&&) = default;
    ~Voice() = default;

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
