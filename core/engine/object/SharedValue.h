#pragma once

#include "core/engine/object/Name.h"

namespace cordage {

/// One box's hold on the number that goes by a name, as in [value]. The number starts at 0 and lasts for as long as any
/// box holds it. A box that only visits it asks `Name::find<SharedValue>()` each time.
class SharedValue {
public:
    /// Under the empty symbol the number is the box's own.
    SharedValue(const Object& owner, Symbol name) : owner_(owner), publication_(owner, *this, {}) { rename(name); }

    double get() const { return *number_; }
    void set(double number) { *number_ = number; }

    void rename(Symbol name) {
        const SharedValue* holder = name.empty() ? nullptr : nameIn(owner_, name).find<SharedValue>();
        number_ = holder != nullptr ? holder->number_ : std::make_shared<double>(0);
        publication_.rename(name);
    }

private:
    const Object& owner_;
    std::shared_ptr<double> number_;
    Publication<SharedValue> publication_;
};

} // namespace cordage
