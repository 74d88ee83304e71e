#pragma once

#include "core/protocol/Requests.h"

// Requests and reports as bytes, for a client in another process. docs/architecture.md gives the format.
namespace cordage {

/// The text names the kind of fault, the request or report, and the byte.
class WireError : public std::runtime_error {
public:
    enum class Fault { Malformed, TooLarge, TooDeep };

    WireError(Fault fault, const std::string& text) : std::runtime_error(text), fault_(fault) {}
    Fault fault() const { return fault_; }

private:
    Fault fault_;
};

struct WireLimits {
    /// Both for the bytes and for the memory that their value takes.
    std::size_t bytes = std::size_t{1} << 30;
    /// Of patches and properties within each other. All that a patch file can hold fits.
    std::size_t depth = 1024;
};

/// The last value of each enumeration that is sent. One that is missing here does not compile.
constexpr auto lastOf(Atom::Kind) {
    return Atom::Kind::DollarSymbol;
}
constexpr auto lastOf(AudioDriver) {
    return AudioDriver::PortAudio;
}
constexpr auto lastOf(ConsoleLine::Kind) {
    return ConsoleLine::Kind::Error;
}
constexpr auto lastOf(SoundTarget::Depth) {
    return SoundTarget::Depth::Float;
}

std::string encode(const Tagged<Request>& request);
std::string encode(const Tagged<Report>& report);

/// The bytes must be one whole request or report, and no more. Both throw WireError.
Tagged<Request> decodeRequest(std::string_view bytes, WireLimits limits = {});
Tagged<Report> decodeReport(std::string_view bytes, WireLimits limits = {});

} // namespace cordage
