#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cordage {

/// The devices behind ports 1, 2 and so on, each by its name or a part of it. An empty name leaves its port unused.
struct MidiSettings {
    /// In place of an input's name: every input device, merged on that port.
    static constexpr std::string_view everyDevice = "all";

    bool enabled = true;
    std::vector<std::string> inputs{};
    std::vector<std::string> outputs{};

    bool operator==(const MidiSettings&) const = default;
};

struct MidiDevices {
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
};

} // namespace cordage
