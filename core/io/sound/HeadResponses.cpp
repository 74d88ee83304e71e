#include "core/io/sound/HeadResponses.h"

#include "core/platform/Installation.h"

#include <fmt/format.h>
#include <mysofa.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <memory>
#include <numbers>
#include <stdexcept>

namespace cordage {
namespace {

// libmysofa looks directions up in scratch memory of its own, so they are all copied to a grid beforehand.
constexpr std::size_t azimuthCount = 72;
constexpr std::size_t elevationCount = 19;
constexpr double azimuthStep = 360.0 / azimuthCount;
constexpr double elevationStep = 180.0 / (elevationCount - 1);
constexpr std::size_t longestResponse = 8192;

/// What gives the resampled responses one level at every rate: that of unit energy straight ahead at 48 kHz. libmysofa
/// would give them unit energy at the new rate, which is 3 dB louder for each doubling.
float levelFor(const std::string& file, double sampleRate) {
    constexpr double referenceRate = 48000;
    int code = 0;
    const std::unique_ptr<MYSOFA_HRTF, void (*)(MYSOFA_HRTF*)> original(mysofa_load(file.c_str(), &code), mysofa_free);
    if (original == nullptr || mysofa_check(original.get()) != MYSOFA_OK)
        throw std::runtime_error(fmt::format("{}: it changed while it was being read", file));
    const double fileRate = original->DataSamplingRate.values[0];
    // Resampling keeps the height of a response, so its gain grows with its number of taps.
    return static_cast<float>(mysofa_loudness(original.get()) * std::sqrt(referenceRate * fileRate) / sampleRate);
}

} // namespace

std::string HeadResponses::defaultFile() {
    // A tree that brings libmysofa along has its data too. Otherwise it is the system's.
    const std::filesystem::path own = installationPrefix() / "share" / "libmysofa" / "default.sofa";
    std::error_code error;
    return exists(own, error) ? own.string() : CORDAGE_DEFAULT_SOFA;
}

HeadResponses::HeadResponses(const std::string& file, double sampleRate) {
    int taps = 0;
    int code = 0;
    const std::unique_ptr<MYSOFA_EASY, void (*)(MYSOFA_EASY*)> sofa(
        mysofa_open_no_norm(file.c_str(), static_cast<float>(sampleRate), &taps, &code), mysofa_close);
    if (sofa == nullptr && code > 0 && code < MYSOFA_INVALID_FORMAT)
        throw std::runtime_error(fmt::format("{}: {}", file, std::strerror(code)));
    if (sofa == nullptr)
        throw std::runtime_error(fmt::format(
            "{}: this is not a SOFA file of head-related impulse responses (libmysofa's error {})", file, code));

    const MYSOFA_ARRAY& stored = sofa->hrtf->DataDelay;
    float latest = 0;
    for (const float delay : std::span(stored.values, stored.elements))
        latest = std::max(latest, delay);
    if (taps < 1 || static_cast<float>(taps) + latest > longestResponse)
        throw std::runtime_error(fmt::format("{}: a response may have {} samples at most", file, longestResponse));
    const auto measured = static_cast<std::size_t>(taps);
    length_ = (measured + static_cast<std::size_t>(std::lround(latest)) + granule - 1) / granule * granule;
    grid_.resize(azimuthCount * elevationCount * 2 * length_);

    const float level = levelFor(file, sampleRate);
    std::vector<float> ears(2 * measured);
    for (std::size_t point = 0; point < azimuthCount * elevationCount; ++point) {
        constexpr double degree = std::numbers::pi / 180;
        const std::size_t row = point / azimuthCount;
        const double azimuth = static_cast<double>(point % azimuthCount) * azimuthStep * degree;
        const double elevation = (static_cast<double>(row) * elevationStep - 90) * degree;
        std::array<float, 2> delays{};
        // SOFA's axes point ahead, left and up.
        mysofa_getfilter_float_nointerp(sofa.get(), static_cast<float>(std::cos(azimuth) * std::cos(elevation)),
                                        static_cast<float>(-std::sin(azimuth) * std::cos(elevation)),
                                        static_cast<float>(std::sin(elevation)), ears.data(), &ears[measured],
                                        delays.data(), &delays[1]);
        for (float& tap : ears)
            tap *= level;
        for (std::size_t ear = 0; ear < 2; ++ear) {
            const auto delay =
                static_cast<std::size_t>(delays[ear] > 0 ? std::lround(std::min(delays[ear], latest)) : 0);
            std::ranges::reverse_copy(std::span(ears).subspan(ear * measured, measured),
                                      &grid_[(2 * point + ear + 1) * length_ - measured - delay]);
        }
    }
}

void HeadResponses::blend(double azimuth, double elevation, std::span<float> pair) const {
    const double column = (azimuth - 360 * std::floor(azimuth / 360)) / azimuthStep;
    const double row = std::clamp((elevation + 90) / elevationStep, 0.0, elevationCount - 1.000001);
    const auto left = static_cast<std::size_t>(column);
    const auto low = static_cast<std::size_t>(row);
    const auto across = static_cast<float>(column - std::floor(column));
    const auto up = static_cast<float>(row - std::floor(row));
    const auto corner = [&](std::size_t right, std::size_t above) {
        return &grid_[((low + above) * azimuthCount + (left + right) % azimuthCount) * 2 * length_];
    };
    const std::array corners{corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)};
    for (std::size_t first = 0; first < 2 * length_; first += granule) {
        std::array<float, granule> piece{};
        for (std::size_t lane = 0; lane < granule; ++lane)
            piece[lane] = (1 - up) * ((1 - across) * corners[0][first + lane] + across * corners[1][first + lane]) +
                          up * ((1 - across) * corners[2][first + lane] + across * corners[3][first + lane]);
        std::copy_n(piece.data(), granule, &pair[first]);
    }
}

} // namespace cordage
