#include "core/engine/Engine.h"

#include "core/engine/Interleaver.h"
#include "core/engine/RootCanvas.h"
#include "core/engine/Trust.h"
#include "core/engine/Watchdog.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/canvas/Factory.h"
#include "core/engine/object/Name.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"

#include <algorithm>
#include <utility>

namespace cordage {

/// In the order of need: each member may use those above it until it is destroyed.
struct Engine::Contents {
    explicit Contents(Engine& engine) : interleaver(engine), signals(engine) {}

    Interleaver interleaver;
    std::unordered_map<Symbol, Name> names;
    SignalEngine signals;
    std::vector<std::pair<const void*, std::unique_ptr<Service>>> services;
    /// Houses the object that takes messages to `pd`.
    std::unique_ptr<Canvas> rootCanvas;
    std::unique_ptr<Object> controller;
    std::vector<std::unique_ptr<Canvas>> patches;
    std::vector<std::shared_ptr<void>> discarded;
};

Engine::Engine(const Registry& registry, Host& host, EngineSettings settings)
    : registry_(registry), host_(host), settings_(std::move(settings)), scheduler_(settings_.sampleRate),
      contents_(std::make_unique<Contents>(*this)) {
    const int first = std::exchange(nextInstanceNumber_, 0);
    contents_->rootCanvas = std::make_unique<Canvas>(*this, nullptr, std::make_shared<const Patch>(), "", AtomSpan(),
                                                     std::make_shared<Permissions>());
    service<Watchdog>(); // now, so that no tick has to allocate it
    service<RootCanvas>().canvas = contents_->rootCanvas.get();
    contents_->controller = makeHiddenObject(*contents_->rootCanvas, "#pd");
    nextInstanceNumber_ = first;
}

Engine::~Engine() {
    // Destructors may still use the engine, so its contents go one by one while it is whole.
    for (const auto& patch : contents_->patches)
        patch->retire();
    destroyDiscarded();
    contents_->patches.clear();
    contents_->controller.reset();
    contents_->rootCanvas.reset();
    destroyDiscarded();
    while (!contents_->services.empty()) {
        const std::unique_ptr<Service> newest = std::move(contents_->services.back().second);
        contents_->services.pop_back();
    }
}

Canvas& Engine::open(Patch patch, const std::string& file, AtomSpan arguments,
                     std::shared_ptr<Permissions> permissions) {
    const Interleaver::Construction construction(*this);
    const std::string path = std::filesystem::absolute(file).lexically_normal().string();
    if (!permissions)
        permissions = Permissions::forFile(path, settings_.trustsPatches);
    auto canvas = std::make_unique<Canvas>(*this, nullptr, std::make_shared<const Patch>(std::move(patch)), path,
                                           arguments, std::move(permissions));
    Canvas& opened = *contents_->patches.emplace_back(std::move(canvas));
    signals().invalidate();
    host_.opened(opened);
    return opened;
}

Canvas& Engine::openFile(const std::string& file, AtomSpan arguments, std::shared_ptr<Permissions> permissions) {
    LoadedPatch loaded;
    interleaver().readInBackground([&] { loaded = loadPatch(file); });
    for (std::string& warning : loaded.warnings)
        host_.report({.isError = false, .text = std::move(warning)});
    return open(std::move(loaded.patch), file, arguments, std::move(permissions));
}

void Engine::close(Canvas& patch) {
    auto& patches = contents_->patches;
    const auto position = [&] { return std::ranges::find(patches, &patch, &std::unique_ptr<Canvas>::get); };
    if (position() == patches.end())
        return;
    host_.closing(patch);
    patch.retire();
    discard(std::exchange(*position(), nullptr));
    std::erase(patches, nullptr);
    signals().invalidate();
}

std::span<const std::unique_ptr<Canvas>> Engine::patches() const {
    return contents_->patches;
}

Canvas* Engine::findCanvas(const Address& address) const {
    const auto top = std::ranges::find(contents_->patches, address.patch,
                                       [](const auto& patch) { return patch->scope().instanceNumber; });
    Canvas* canvas = top == contents_->patches.end() ? nullptr : top->get();
    for (auto step = address.path.begin(); canvas != nullptr && step != address.path.end(); ++step) {
        const Object* box = canvas->find(*step);
        if (box == nullptr)
            return nullptr;
        std::size_t copy = 0;
        if (holdsCopies(*box) && step + 1 != address.path.end())
            copy = std::strtoul((++step)->c_str(), nullptr, 10);
        canvas = copy < box->canvases().size() ? box->canvases()[copy].get() : nullptr;
    }
    return canvas;
}

Object* Engine::findObject(const Address& address) const {
    if (address.path.empty())
        return nullptr;
    const Canvas* canvas = findCanvas({address.patch, {address.path.begin(), address.path.end() - 1}});
    return canvas != nullptr ? canvas->find(address.path.back()) : nullptr;
}

void Engine::tick(std::span<const float> input, std::span<float> output) {
    interleaver().endMessages();
    rounds_ = 0;
    interrupted_.store(false, std::memory_order_relaxed);
    try {
        for (std::size_t index = 0; index < contents_->services.size();
             ++index) // NOLINT(modernize-loop-convert): may grow
            contents_->services[index].second->poll();
    } catch (const std::bad_alloc&) {
        host_.report({true, "there is not enough memory for a message from outside, so the rest of it was dropped"});
    }
    scheduler_.advance();
    destroyDiscarded();
    signals().compute(input, output);
}

SignalEngine& Engine::signals() const {
    return contents_->signals;
}

Interleaver& Engine::interleaver() const {
    return contents_->interleaver;
}

Name& Engine::name(Symbol symbol) {
    return contents_->names.try_emplace(symbol, symbol, dispatchState_).first->second;
}

void Engine::setAudioFormat(double sampleRate, int inputChannels, int outputChannels) {
    settings_.sampleRate = sampleRate;
    settings_.inputChannels = inputChannels;
    settings_.outputChannels = outputChannels;
    scheduler_.setSampleRate(sampleRate);
    signals().invalidate();
}

void Engine::setCompatibility(double version) {
    compatibility_ = version;
    signals().invalidate();
}

bool Engine::checkRounds(const Object& looper) {
    auto& watchdog = service<Watchdog>();
    if (takeInterruption())
        watchdog.stop(looper, "the loop was interrupted");
    else if (watchdog.allowsRounds(looper, rounds_))
        return true;
    rounds_ = 0;
    return false;
}

void Engine::discard(std::shared_ptr<void> retired) {
    contents_->discarded.push_back(std::move(retired));
}

/// Oldest first, because a box that was deleted early may refer to a canvas that was deleted later.
void Engine::destroyDiscarded() {
    auto& discarded = contents_->discarded;
    if (interleaver().isPaused())
        return;
    for (std::size_t index = 0; index < discarded.size(); ++index) { // NOLINT(modernize-loop-convert): it may grow
        signals().forgetRetired();
        std::exchange(discarded[index], nullptr).reset();
        interleaver().pause();
    }
    discarded.clear();
}

Service* Engine::findService(const void* key) const {
    for (const auto& [known, service] : contents_->services)
        if (known == key)
            return service.get();
    return nullptr;
}

Service& Engine::addService(const void* key, std::unique_ptr<Service> service) {
    return *contents_->services.emplace_back(key, std::move(service)).second;
}

} // namespace cordage
