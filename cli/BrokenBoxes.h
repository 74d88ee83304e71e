#pragma once

#include <set>
#include <string>

namespace cordage {
class Canvas;
class Engine;
} // namespace cordage

namespace cordage::cli {

/// The boxes that could not be made, at any depth. Those with the same text count as one.
class BrokenBoxes {
public:
    void addFrom(const Engine& engine);
    bool empty() const { return texts_.empty(); }
    /// As in `[bass~], [lead~ 3] and 2 more`.
    std::string describe() const;

private:
    void addFrom(const Canvas& canvas);

    std::set<std::string> texts_;
};

} // namespace cordage::cli
