#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"

namespace cordage::objects {

/// Held while a box builds and sends a list that is longer than its input. In a message loop such lists pile up, and
/// would take all memory well before the loop is deep enough to be stopped.
class ListAllowance {
public:
    ListAllowance(const Object& sender, std::size_t length) : length_(length) {
        if (length <= harmless)
            return;
        total_ = &sender.engine().service<UnderWay>().elements;
        if ((*total_ += length) > most) {
            sender.error("lists of more than {} elements in all cannot be under way at once", most);
            sender.engine().dispatchState().halt();
        }
    }
    ListAllowance(const ListAllowance&) = delete;
    ListAllowance& operator=(const ListAllowance&) = delete;
    ~ListAllowance() {
        if (total_ != nullptr)
            *total_ -= length_;
    }

    bool granted() const { return total_ == nullptr || *total_ <= most; }

private:
    static constexpr std::size_t harmless = 256;
    static constexpr std::size_t most = 1 << 21;
    struct UnderWay : Service {
        std::size_t elements = 0;
    };

    std::size_t length_;
    std::size_t* total_ = nullptr;
};

} // namespace cordage::objects
