#pragma once

#include "core/engine/signal/SignalEngine.h"

#include <map>
#include <string>

namespace cordage::cli {

/// Adds up what the boxes cost over a render, by name, since a box may be gone before the end.
class Profile {
public:
    void add(const std::vector<BoxCost>& costs);
    void print(const SignalEngine& signals) const;

private:
    using Seconds = std::map<std::string, double>;
    void printRanking(std::string_view title, const Seconds& seconds) const;

    Seconds boxes_;
    Seconds subpatches_;
    Seconds classes_;
    double total_ = 0;
};

} // namespace cordage::cli
