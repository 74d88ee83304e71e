#pragma once

#include <chrono>
#include <filesystem>
#include <future>
#include <map>

namespace cordage {
class Host;
class LiveEngine;
} // namespace cordage

namespace cordage::cli {

/// For `play --watch`: brings the playing patches and abstractions up to date when their files change.
class PatchWatch {
public:
    /// The patches must have been posted to the engine. `terminal` is used on the caller's thread.
    PatchWatch(LiveEngine& live, Host& terminal);

    /// Call it often. It never waits for the engine.
    void look();

private:
    using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;
    struct File {
        Stamp playing;
        Stamp lastSeen;
    };
    static Stamp stampOf(const std::string& file);
    void askForFiles();
    void reload(const std::string& file);

    LiveEngine& live_;
    Host& terminal_;
    std::map<std::string, File> files_;
    std::future<std::vector<std::string>> filesInUse_;
    std::chrono::steady_clock::time_point nextLook_;
};

} // namespace cordage::cli
