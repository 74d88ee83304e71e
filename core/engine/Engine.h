#pragma once

#include "core/engine/object/Host.h"
#include "core/engine/object/Outlet.h"
#include "core/engine/object/Scheduler.h"

#include <atomic>

namespace cordage {

class Interleaver;
class Name;
class Registry;
class SignalEngine;
struct Patch;
struct Permissions;

struct EngineSettings {
    double sampleRate = 48000;
    int inputChannels = 2;
    int outputChannels = 2;
    /// 0 chooses by the machine.
    int threads = 1;
    /// The user's folders of abstractions and sounds.
    std::vector<std::string> searchPaths{};
    /// No device sets the pace, so work in the background is waited for and the result is exact.
    bool offline = true;
    /// Lets a patch listen on addresses other than loopback.
    bool listenBeyondLoopback = false;
    /// Every patch may write anywhere, reach any host and load its own compiled objects.
    bool trustsPatches = false;
};

/// State that the objects of one engine share: a sequence of seeds, the MIDI ports, a cache.
/// It is made on first use, from an Engine& if it has such a constructor, and outlives every patch.
class Service {
public:
    virtual ~Service() = default;
    /// Called before each tick, to turn what has arrived from outside into messages.
    virtual void poll() {}
};

/// Runs patches. One thread at a time may use it, apart from interrupt().
class Engine {
public:
    Engine(const Registry& registry, Host& host, EngineSettings settings = {});
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    ~Engine();

    /// Builds a patch but sends no loadbang. `file` gives it its name and its folder, and need not exist.
    /// Without `permissions`, it is trusted only if the settings trust every patch.
    Canvas& open(Patch patch, const std::string& file, AtomSpan arguments = {},
                 std::shared_ptr<Permissions> permissions = {});
    /// Reads the file first, and reports its warnings. Throws FileError.
    Canvas& openFile(const std::string& file, AtomSpan arguments = {}, std::shared_ptr<Permissions> permissions = {});
    void close(Canvas& patch);
    /// Oldest first.
    std::span<const std::unique_ptr<Canvas>> patches() const;
    Canvas* findCanvas(const Address& address) const;
    Object* findObject(const Address& address) const;

    /// Delivers the messages of one tick, then computes its 64 samples. In both buffers, each channel's 64 samples
    /// follow the previous channel's. An empty input is silence.
    void tick(std::span<const float> input, std::span<float> output);

    SignalEngine& signals() const;
    Interleaver& interleaver() const;
    Scheduler& scheduler() { return scheduler_; }
    DispatchState& dispatchState() { return dispatchState_; }
    Name& name(Symbol symbol);
    const Registry& registry() const { return registry_; }
    Host& host() const { return host_; }
    const EngineSettings& settings() const { return settings_; }
    /// For when the audio device has changed. Logical time carries on.
    void setAudioFormat(double sampleRate, int inputChannels, int outputChannels);
    void setSearchPaths(std::vector<std::string> paths) { settings_.searchPaths = std::move(paths); }
    /// For listeners that are opened from now on.
    void setListenBeyondLoopback(bool allowed) { settings_.listenBeyondLoopback = allowed; }

    /// The version of Pd whose results to give, as in 0.56.
    double compatibility() const { return compatibility_; }
    void setCompatibility(double version);

    template <class T> T& service() {
        static constexpr char key = 0;
        if (Service* known = findService(&key))
            return static_cast<T&>(*known);
        if constexpr (std::is_constructible_v<T, Engine&>)
            return static_cast<T&>(addService(&key, std::make_unique<T>(*this)));
        else
            return static_cast<T&>(addService(&key, std::make_unique<T>()));
    }

    /// A box that repeats something in zero logical time asks this before each round. It is false once the tick has
    /// seen too many rounds, which `looper` is blamed for, or once messages have been halted.
    bool mayRepeat(const Object& looper) {
        return (++rounds_ % roundsBetweenChecks != 0 || checkRounds(looper)) && !dispatchState_.halted();
    }
    /// Stops the loop that is running, if one is. Any thread may call this.
    void interrupt() { interrupted_ = true; }
    /// Whether interrupt() has been called in this tick, and since this last was.
    bool takeInterruption() { return interrupted_.exchange(false); }

    /// Destroys a retired object or canvas as soon as no message is under way.
    void discard(std::shared_ptr<void> retired);
    /// Only between messages. A tick does this before it computes.
    void destroyDiscarded();
    /// The next value of `$0`.
    int nextInstanceNumber() { return nextInstanceNumber_++; }

private:
    static constexpr unsigned roundsBetweenChecks = 1024;
    bool checkRounds(const Object& looper);
    Service* findService(const void* key) const;
    Service& addService(const void* key, std::unique_ptr<Service> service);

    const Registry& registry_;
    Host& host_;
    EngineSettings settings_;
    DispatchState dispatchState_;
    Scheduler scheduler_;
    unsigned rounds_ = 0;
    std::atomic<bool> interrupted_ = false;
    int nextInstanceNumber_ = 1003; // where Pd begins
    double compatibility_ = 0.56;
    struct Contents;
    std::unique_ptr<Contents> contents_;
};

} // namespace cordage
