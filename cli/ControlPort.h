#pragma once

#include "core/engine/Engine.h"
#include "core/io/network/Network.h"

namespace cordage::cli {

/// For `play --port`: takes OSC by UDP, and FUDI by UDP or TCP, and sends each message to the name that it begins with.
class ControlPort : public Service {
public:
    explicit ControlPort(Engine& engine) : engine_(engine) {}

    void listen(int port);
    void poll() override;

private:
    void take(const Network::Event& data);
    void deliver(AtomSpan words);
    void complain(std::string text);

    Engine& engine_;
    Network network_;
    Network::Id udp_ = 0;
};

} // namespace cordage::cli
