#pragma once

#include "core/engine/Engine.h"

#include <deque>

namespace cordage {

/// Gives out the `$0` of abstractions. Symbols and names are never freed, so a number that is long out of use is given
/// out again, or each reopening of a patch would leave all its `$0` names behind.
class InstanceNumbers : public Service {
public:
    explicit InstanceNumbers(Engine& engine) : engine_(engine) {}

    int take() {
        // By then nothing that was meant for its last holder is still on its way.
        constexpr std::size_t fewestUnused = 2048;
        if (unused_.size() <= fewestUnused)
            return engine_.nextInstanceNumber();
        const int number = unused_.front();
        unused_.pop_front();
        return number;
    }
    void giveBack(int number) { unused_.push_back(number); }

private:
    Engine& engine_;
    std::deque<int> unused_;
};

} // namespace cordage
