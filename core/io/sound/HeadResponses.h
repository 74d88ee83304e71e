#pragma once

#include <span>
#include <string>
#include <vector>

namespace cordage {

/// What each ear hears of a click from every direction, read from a SOFA file. Once made it never changes, so any
/// number of threads may use it.
class HeadResponses {
public:
    /// The length of the responses is a multiple of this.
    static constexpr std::size_t granule = 16;

    /// The measurements of a KEMAR dummy head that come with libmysofa.
    static std::string defaultFile();

    /// Slow. Throws std::runtime_error, whose text names the file and the cause.
    HeadResponses(const std::string& file, double sampleRate);

    std::size_t length() const { return length_; }
    /// Writes the left ear's response and then the right's, each backward in time. The angles are in degrees, to the
    /// right of ahead and upward.
    void blend(double azimuth, double elevation, std::span<float> pair) const;

private:
    std::size_t length_ = 0;
    std::vector<float> grid_;
};

} // namespace cordage
