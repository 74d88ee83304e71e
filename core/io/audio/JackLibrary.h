#pragma once

#include <jack/jack.h>
#include <jack/midiport.h>

#include <string>
#include <string_view>
#include <vector>

// clang-format off
#define CORDAGE_JACK_FUNCTIONS(X) \
    X(activate) X(client_close) X(client_open) X(connect) X(frames_since_cycle_start) X(free) X(get_buffer_size) \
    X(get_client_name) X(get_ports) X(get_sample_rate) X(midi_clear_buffer) X(midi_event_get) X(midi_event_write) \
    X(midi_get_event_count) X(on_shutdown) X(port_by_name) X(port_flags) X(port_get_buffer) \
    X(port_get_latency_range) X(port_name) X(port_register) X(port_set_alias) X(port_set_latency_range) \
    X(recompute_total_latencies) X(set_error_function) X(set_info_function) X(set_latency_callback) \
    X(set_process_callback) X(set_sample_rate_callback) X(set_xrun_callback)
// clang-format on

namespace cordage::audio {

/// The functions of libjack, without their prefix. It is loaded on first use, so a machine need not have it.
struct JackLibrary {
    /// Throws std::runtime_error if it is not installed.
    static const JackLibrary& get();

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name
#define CORDAGE_JACK_MEMBER(name) decltype(&jack_##name) name = nullptr;
    CORDAGE_JACK_FUNCTIONS(CORDAGE_JACK_MEMBER)
#undef CORDAGE_JACK_MEMBER
};

/// Another client's audio ports.
struct JackDevice {
    /// PortAudio's name for the driver, so that a saved choice means the same to both.
    static constexpr std::string_view prefix = "JACK Audio Connection Kit: ";

    /// The prefix and the client's name.
    std::string name;
    std::vector<std::string> ports{};
    bool isPhysical = false;
};

/// The clients that sound can come from, or go to, the hardware first.
std::vector<JackDevice> findJackDevices(jack_client_t* client, bool isInput);

} // namespace cordage::audio
