#pragma once

#include "core/engine/object/Array.h"

namespace cordage::objects {

/// Tells when a named array has been written, resized or replaced.
class ArrayWatch {
public:
    ArrayWatch() = default;
    /// The empty symbol watches nothing.
    ArrayWatch(const Object& user, Symbol name) : name_(name.empty() ? nullptr : &nameIn(user, name)) {}

    const Name* name() const { return name_; }
    const Array* array() const { return name_ != nullptr ? name_->find<Array>() : nullptr; }

    bool hasChanged() const {
        const Array* found = array();
        return found != nullptr && (found != seen_ || found->version() != version_);
    }
    /// The array, if it has changed since this last gave it.
    const Array* takeChange() {
        if (!hasChanged())
            return nullptr;
        seen_ = array();
        version_ = seen_->version();
        return seen_;
    }
    void forget() { seen_ = nullptr; }

private:
    const Name* name_ = nullptr;
    const Array* seen_ = nullptr;
    unsigned version_ = 0;
};

} // namespace cordage::objects
