#include "cli/PatchWatch.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Reload.h"
#include "core/engine/hosts/LiveEngine.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"

#include <fmt/format.h>
#include <set>

namespace cordage::cli {
namespace {

using namespace std::chrono_literals;

std::vector<std::string> filesOf(Engine& engine) {
    std::set<std::string> files;
    for (const auto& patch : engine.patches())
        files.insert(patch->scope().file);
    findBoxes(engine, [&](const Object& box) {
        if (!box.canvases().empty())
            files.insert(box.canvases().front()->scope().file);
        return false;
    });
    return {files.begin(), files.end()};
}

void update(Engine& engine, const std::string& file, const Patch& wanted, bool isTrusted) {
    engine.signals().fades().setEnabled(true);
    std::vector<Address> copies;
    for (const auto& patch : engine.patches())
        if (patch->scope().file == file)
            copies.push_back(patch->address());
    for (const Address& copy : copies) {
        if (const Canvas* canvas = engine.findCanvas(copy))
            canvas->scope().permissions->isTrusted = isTrusted || engine.settings().trustsPatches;
        editToMatch(engine, copy, wanted);
    }
    reloadCopies(engine, file, {});
    // New boxes have had none of the messages that set them going.
    for (std::size_t index = 0; index < engine.patches().size(); ++index)
        engine.patches()[index]->loadbang();
}

} // namespace

PatchWatch::PatchWatch(LiveEngine& live, Host& terminal) : live_(live), terminal_(terminal) {
    askForFiles();
}

PatchWatch::Stamp PatchWatch::stampOf(const std::string& file) {
    std::error_code ignored;
    return {std::filesystem::last_write_time(file, ignored), std::filesystem::file_size(file, ignored)};
}

void PatchWatch::askForFiles() {
    const auto answer = std::make_shared<std::promise<std::vector<std::string>>>();
    filesInUse_ = answer->get_future();
    live_.post([answer](Engine& engine) { answer->set_value(filesOf(engine)); });
}

void PatchWatch::look() {
    if (filesInUse_.valid() && filesInUse_.wait_for(0s) == std::future_status::ready)
        for (const std::string& file : filesInUse_.get())
            files_.try_emplace(file, File{stampOf(file), stampOf(file)});
    const auto now = std::chrono::steady_clock::now();
    if (now < nextLook_)
        return;
    nextLook_ = now + 200ms;
    for (auto& [name, file] : files_) {
        // A file that is still changing may be half written.
        const Stamp stamp = stampOf(name);
        if (stamp == std::exchange(file.lastSeen, stamp) && stamp != std::exchange(file.playing, stamp))
            reload(name);
    }
}

void PatchWatch::reload(const std::string& file) try {
    LoadedPatch loaded = loadPatch(file);
    for (const std::string& warning : loaded.warnings)
        terminal_.report({.isError = false, .text = warning});
    live_.post([file, wanted = std::move(loaded.patch), isTrusted = isTrustedFile(file)](Engine& engine) {
        update(engine, file, wanted, isTrusted);
    });
    askForFiles();
    fmt::print(stderr, "reloaded {}\n", file);
} catch (const FileError& error) {
    terminal_.report({.text = fmt::format("{}; the last good patch plays on", error.what())});
}

} // namespace cordage::cli
