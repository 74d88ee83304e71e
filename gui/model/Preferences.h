#pragma once

#include "core/protocol/Values.h"

namespace cordage {

/// The user's choices of devices and folders, which outlast the program.
struct Preferences {
    AudioSettings audio;
    MidiSettings midi;
    std::vector<std::string> searchPaths;
    /// The most threads for signals; 0 chooses by the machine.
    int threads = 0;
    bool fadesCords = true;
    /// netreceive may hear other machines.
    bool allowsRemote = false;
    /// Searched after `searchPaths`, if there is one. It is not a choice, and so is neither loaded nor saved.
    std::string personalFolder{};

    static Preferences load();
    void save() const;
};

} // namespace cordage
