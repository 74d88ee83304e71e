#pragma once

#include <span>
#include <vector>

// What a LiveEngine plays beside its patches. A tick holds one block of each channel in turn.
namespace cordage {

class TestTone {
public:
    void addTo(std::span<float> tick, double sampleRate, bool isOn);

private:
    double phase_ = 0;
    double fade_ = 0;
};

/// Plays ticks of two channels that were computed earlier. It fades at both ends, and when it is cut short.
class ClipPlayer {
public:
    /// Empty for silence.
    void play(std::vector<float> ticks);
    void addTo(std::span<float> tick);

private:
    std::vector<float> playing_;
    std::vector<float> next_;
    std::size_t position_ = 0;
    float fade_ = 0;
    bool isMakingWay_ = false;
};

} // namespace cordage
