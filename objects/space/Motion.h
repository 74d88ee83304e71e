#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace cordage::objects {

/// Metres a second.
inline constexpr double speedOfSound = 343;

/// Metres to the right, ahead and up.
struct Place {
    double x = 0, y = 0, z = 0;

    Place operator-(const Place& other) const { return {x - other.x, y - other.y, z - other.z}; }
    bool operator==(const Place&) const = default;
    double length() const { return std::sqrt(x * x + y * y + z * z); }
    Place toward(const Place& other, double part) const {
        return {x + (other.x - x) * part, y + (other.y - y) * part, z + (other.z - z) * part};
    }
};

/// Something that travels in straight lines, at half the speed of sound or less.
class Mover {
public:
    Mover() = default;
    explicit Mover(Place place) : place_(place), goal_(place) {}

    const Place& place() const { return place_; }
    void head(Place goal, double seconds) {
        goal_ = goal;
        secondsLeft_ = std::max(seconds, (goal - place_).length() / (speedOfSound / 2));
    }
    void advance(double seconds) {
        place_ = seconds < secondsLeft_ ? place_.toward(goal_, seconds / secondsLeft_) : goal_;
        secondsLeft_ = std::max(0.0, secondsLeft_ - seconds);
    }

private:
    Place place_, goal_;
    double secondsLeft_ = 0;
};

/// Where a source has been, at equal steps of time.
class Trail {
public:
    Trail(std::size_t steps, double secondsPerStep, Place place)
        : places_(steps + 2, place), metresPerStep_(speedOfSound * secondsPerStep) {}

    void restAt(Place place) { std::ranges::fill(places_, place); }
    void add(Place place) {
        newest_ = (newest_ + 1) % places_.size();
        places_[newest_] = place;
    }

    struct Emission {
        Place place;
        double stepsAgo;
    };
    /// Where and when the sound that now reaches `listener` set out. Using the source's present place instead would
    /// give it the Doppler shift of a moving listener.
    Emission heardAt(const Place& listener) {
        // Each round at least halves the error, since sources are that much slower than sound.
        for (int round = 0; round < 40; ++round) {
            const double before = stepsAgo_;
            stepsAgo_ =
                std::min((at(before) - listener).length() / metresPerStep_, static_cast<double>(places_.size() - 2));
            if (std::abs(stepsAgo_ - before) < 1e-7)
                break;
        }
        return {at(stepsAgo_), stepsAgo_};
    }

private:
    Place at(double stepsAgo) const {
        const auto whole = static_cast<std::size_t>(stepsAgo);
        const std::size_t later = newest_ + places_.size() - whole;
        return places_[later % places_.size()].toward(places_[(later - 1) % places_.size()],
                                                      stepsAgo - static_cast<double>(whole));
    }

    std::vector<Place> places_;
    std::size_t newest_ = 0;
    double metresPerStep_;
    double stepsAgo_ = 0;
};

} // namespace cordage::objects
