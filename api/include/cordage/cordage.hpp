// The C API for C++20: an engine that destroys itself, callbacks that capture, and exceptions in place of statuses.
// cordage.h says what each call does, and which thread may make it.
#pragma once

#include "cordage.h"

#include <cstddef> // first, or Qt's moc cannot read the others

#include <array>
#include <concepts>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cordage::embed {

class Error : public std::runtime_error {
public:
    explicit Error(cordage_status status) : std::runtime_error(cordage_error()), status_(status) {}
    cordage_status status() const { return status_; }

private:
    cordage_status status_;
};

struct Settings : cordage_settings {
    Settings() : cordage_settings CORDAGE_DEFAULT_SETTINGS {}
};

using Patch = cordage_patch;
using Atoms = std::span<const cordage_atom>;

inline cordage_atom atom(double number) {
    return {nullptr, number};
}
/// The atom borrows the text.
inline cordage_atom atom(std::convertible_to<const char*> auto&& symbol) {
    return {symbol, 0};
}

template <class T>
concept Word = std::is_arithmetic_v<T> || std::convertible_to<const T&, const char*>;

/// Its callbacks must not throw, and are kept until the engine is destroyed.
class Engine {
public:
    using Listener = std::function<void(std::string_view selector, Atoms atoms)>;
    using MidiListener = std::function<void(int port, std::span<const unsigned char> bytes)>;
    using Logger = std::function<void(cordage_log_kind kind, std::string_view line)>;

    explicit Engine(const Settings& settings = {}) : settings_(settings) {
        cordage_engine* made = nullptr;
        check(cordage_create(&settings, &made));
        engine_.reset(made);
    }

    cordage_engine* get() const { return engine_.get(); }
    const Settings& settings() const { return settings_; }
    void addPath(const std::string& folder) { check(cordage_add_path(get(), folder.c_str())); }
    void interrupt() { check(cordage_interrupt(get())); }

    /// Fills `output` with whole frames. `input` is empty, or has as many frames.
    void process(std::span<const float> input, std::span<float> output) {
        const auto inputs = static_cast<std::size_t>(settings_.input_channels);
        const auto outputs = static_cast<std::size_t>(settings_.output_channels);
        const std::size_t frames = outputs > 0 ? output.size() / outputs : inputs > 0 ? input.size() / inputs : 0;
        if (output.size() != frames * outputs || (!input.empty() && input.size() != frames * inputs))
            throw std::length_error("the input and the output must hold the same whole number of frames");
        check(cordage_process(get(), input.empty() ? nullptr : input.data(), output.data(), frames));
    }

    Patch openFile(const std::string& file, const std::string& arguments = {}) {
        Patch patch = 0;
        check(cordage_open_file(get(), file.c_str(), arguments.c_str(), &patch));
        return patch;
    }
    Patch openText(const std::string& text, const std::string& file, const std::string& arguments = {}) {
        Patch patch = 0;
        check(cordage_open_text(get(), text.c_str(), file.c_str(), arguments.c_str(), &patch));
        return patch;
    }
    void save(Patch patch, const std::string& file) { check(cordage_save(get(), patch, file.c_str())); }
    void close(Patch patch) { check(cordage_close(get(), patch)); }

    void send(const char* receiver, Atoms atoms) { check(cordage_send(get(), receiver, atoms.data(), atoms.size())); }
    void post(const char* receiver, Atoms atoms) { check(cordage_post(get(), receiver, atoms.data(), atoms.size())); }
    /// As in `send("synth", "pitch", 60)`.
    void send(const char* receiver, const Word auto&... words) {
        send(receiver, std::array<cordage_atom, sizeof...(words)>{atom(words)...});
    }
    void post(const char* receiver, const Word auto&... words) {
        post(receiver, std::array<cordage_atom, sizeof...(words)>{atom(words)...});
    }

    cordage_subscription subscribe(const char* name, Listener listener) {
        const auto call = [](void* user, const char* selector, const cordage_atom* atoms, std::size_t count) noexcept {
            (*static_cast<Listener*>(user))(selector, {atoms, count});
        };
        cordage_subscription subscription = 0;
        check(cordage_subscribe(get(), name, call, keep(std::move(listener)), &subscription));
        return subscription;
    }
    void unsubscribe(cordage_subscription subscription) { check(cordage_unsubscribe(get(), subscription)); }

    void sendMidi(int port, std::span<const unsigned char> bytes) {
        check(cordage_send_midi(get(), port, bytes.data(), bytes.size()));
    }
    void postMidi(int port, std::span<const unsigned char> bytes) {
        check(cordage_post_midi(get(), port, bytes.data(), bytes.size()));
    }
    void onMidi(MidiListener listener) {
        const auto call = [](void* user, int port, const unsigned char* bytes, std::size_t count) noexcept {
            (*static_cast<MidiListener*>(user))(port, {bytes, count});
        };
        const cordage_midi_callback callback = listener ? +call : nullptr;
        check(cordage_on_midi(get(), callback, keep(std::move(listener))));
    }
    void onLog(Logger logger) {
        const auto call = [](void* user, cordage_log_kind kind, const char* line) noexcept {
            (*static_cast<Logger*>(user))(kind, line);
        };
        const cordage_log_callback callback = logger ? +call : nullptr;
        check(cordage_on_log(get(), callback, keep(std::move(logger))));
    }

    std::size_t arraySize(const char* name) const {
        std::size_t size = 0;
        check(cordage_array_size(get(), name, &size));
        return size;
    }
    void resizeArray(const char* name, std::size_t size) { check(cordage_array_resize(get(), name, size)); }
    void readArray(const char* name, std::size_t first, std::span<float> samples) const {
        check(cordage_array_read(get(), name, first, samples.data(), samples.size()));
    }
    void writeArray(const char* name, std::size_t first, std::span<const float> samples) {
        check(cordage_array_write(get(), name, first, samples.data(), samples.size()));
    }

    void putBox(Patch patch, const char* box, const std::string& text, cordage_box_kind kind = CORDAGE_OBJECT_BOX) {
        check(cordage_put_box(get(), patch, box, kind, text.c_str()));
    }
    void removeBox(Patch patch, const char* box) { check(cordage_remove_box(get(), patch, box)); }
    void connect(Patch patch, const char* from, int outlet, const char* to, int inlet) {
        check(cordage_connect(get(), patch, from, outlet, to, inlet));
    }
    void disconnect(Patch patch, const char* from, int outlet, const char* to, int inlet) {
        check(cordage_disconnect(get(), patch, from, outlet, to, inlet));
    }

private:
    struct Destroy {
        void operator()(cordage_engine* engine) const { cordage_destroy(engine); }
    };

    static void check(cordage_status status) {
        if (status != CORDAGE_OK)
            throw Error(status);
    }
    template <class Callback> void* keep(Callback callback) {
        return callbacks_.emplace_back(std::make_shared<Callback>(std::move(callback))).get();
    }

    Settings settings_;
    std::vector<std::shared_ptr<void>> callbacks_;
    std::unique_ptr<cordage_engine, Destroy> engine_;
};

} // namespace cordage::embed
