#pragma once

#include "objects/analysis/PeakFinder.h"

namespace cordage::objects {

/// Gives each peak the number that the same partial had in the last analysis.
class PartialTracker {
public:
    enum class State { Empty = -1, Continues = 0, Begins = 1 };
    struct Track {
        double bin = 0;
        double amplitude = 0;
        State state = State::Empty;
    };

    /// The loudest peaks must come first, and there may be no more than `count`.
    void follow(std::span<const Peak> peaks, std::size_t count);
    std::span<const Track> tracks() const { return tracks_; }

private:
    bool carryOn(const Peak& peak);
    void begin(const Peak& peak);

    std::vector<Track> tracks_;
    std::vector<Track> last_;
    std::vector<Peak> newcomers_;
};

} // namespace cordage::objects
