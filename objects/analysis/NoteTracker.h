#pragma once

#include <array>
#include <optional>

namespace cordage::objects {

/// Hears notes in a stream of pitches and levels: a pitch that settles somewhere new, or is struck again.
class NoteTracker {
public:
    struct Settings {
        /// How far a pitch may stray, in semitones, and for how many milliseconds it must not.
        double vibrato = 1;
        double stableTime = 50;
        /// A rise of this many decibels within this many milliseconds is an attack.
        double growth = 7;
        double growthTime = 50;
        /// In decibels. Anything quieter is neither a note nor an attack.
        double leastLevel = 50;
    };

    struct Events {
        bool attack = false;
        std::optional<double> note{};
    };

    /// Takes one analysis, which came `period` milliseconds after the last.
    Events step(const Settings& settings, std::optional<double> pitch, double level, double period);

private:
    bool hearsAttack(const Settings& settings, double level, double period);

    /// The newest comes first.
    std::array<double, 256> levels_{};
    double sinceAttack_ = 1e9;
    /// The pitches since the last one that strayed.
    double sum_ = 0;
    double count_ = 0;
    std::optional<double> note_;
};

} // namespace cordage::objects
