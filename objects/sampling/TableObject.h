#pragma once

#include "core/engine/object/Array.h"
#include "core/engine/object/BlockObject.h"

namespace cordage::objects {

/// A tilde object that reads or writes named arrays, one for each channel.
class TableObject : public BlockObject {
public:
    TableObject(const Setup& setup, dsp::Access access);

    /// The `set` message.
    void useArrays(AtomSpan names);

protected:
    /// The box gets a channel for each array, or if it reads, for each channel of its input if that has more.
    void prepare(BlockPlan& plan) override;
    /// Reports an array that this box cannot work with.
    virtual void check(const Array& /*array*/, Symbol /*name*/) const {}
    void checkArrays() const;

    int arrayCount() const { return static_cast<int>(names_.size()); }
    /// Null if it is missing. Channels beyond the last array begin again at the first.
    Array* array(int channel) const {
        const auto index = static_cast<std::size_t>(channel);
        return names_[index < names_.size() ? index : index % names_.size()]->find<Array>();
    }
    /// Empty if the array is missing.
    std::span<const float> points(int channel) const {
        const Array* found = array(channel);
        return found != nullptr ? found->samples() : std::span<const float>();
    }

private:
    /// Returns whether any name is new.
    bool lookUp(AtomSpan names);

    std::vector<const Name*> names_;
    dsp::Access access_;
};

} // namespace cordage::objects
