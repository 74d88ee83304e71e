#include "core/engine/Engine.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/io/network/Fudi.h"
#include "core/io/network/Network.h"
#include "objects/network/NetworkFamily.h"

#include <unordered_map>
#include <utility>

namespace cordage::objects {
namespace {

using NetworkEvent = Network::Event;

class SocketObject;

/// Hands what has arrived to the boxes, between ticks. The network's thread starts with the first socket.
class SocketService : public Service {
public:
    explicit SocketService(Engine& engine) : isOffline_(engine.settings().offline) {}

    void poll() override;

    Network network;
    std::unordered_map<Network::Id, SocketObject*> owners;
    bool hasExplainedLoopback = false;

private:
    bool isOffline_;
};

/// What netsend and netreceive have in common: one socket at a time, of text or of bytes.
class SocketObject : public Object {
public:
    SocketObject(const Setup& setup, bool isUdp)
        : Object(setup), isUdp_(isUdp || setup.flag("-u")), isText_(!setup.flag("-b")) {}
    ~SocketObject() override { close(); }

    virtual void handle(const NetworkEvent& event) = 0;

protected:
    SocketService& service() const { return engine().service<SocketService>(); }
    bool isUdp() const { return isUdp_; }
    bool isOpen() const { return id_ != 0; }

    /// Nothing, after an error, if the port is out of range.
    std::optional<Network::Place> placeAt(Symbol host, int port) const {
        if (port >= 1 && port <= 65535)
            return Network::Place{isUdp_, isText_, host.string(), port};
        error("the port must be from 1 to 65535, not {}", port);
        return std::nullopt;
    }
    void open(Network::Id id) { service().owners[id_ = id] = this; }
    void close() {
        if (!isOpen())
            return;
        service().network.close(id_);
        service().owners.erase(std::exchange(id_, 0));
    }

    void transmit(AtomSpan atoms) {
        if (!isOpen())
            return;
        const bool wasSent =
            service().network.send(id_, isText_ ? formatFudi(atoms).append(fudiEnding) : bytesOf(atoms));
        if (!wasSent && !isDropping_)
            error("messages are being sent faster than the network takes them, and some are lost");
        isDropping_ = !wasSent;
    }
    void deliver(std::size_t outletIndex, std::string_view data) {
        if (isText_)
            sendFudi(outlet(outletIndex), data);
        else if (isUdp_)
            sendBytes(outlet(outletIndex), data);
        else // a stream has no packets to make lists of
            for (const char byte : data)
                outlet(outletIndex).send(static_cast<unsigned char>(byte));
    }

private:
    bool isUdp_;
    bool isText_;
    bool isDropping_ = false;
    Network::Id id_ = 0;
};

void SocketService::poll() {
    if (isOffline_)
        network.settle();
    network.takeShareOfTick([this](const NetworkEvent& event) {
        const auto owner = owners.find(event.id);
        if (owner == owners.end() || owner->second->retired())
            return;
        if (event.kind == NetworkEvent::Kind::Fault)
            owner->second->error("{}", event.text);
        else
            owner->second->handle(event);
    });
}

class NetSend : public SocketObject {
public:
    explicit NetSend(const Setup& setup) : SocketObject(setup, setup.number(0) != 0) {}

    static Class declare() {
        return Declare<NetSend>("netsend", "Sends messages to another program, over TCP or UDP.")
            .flag("-u", "Uses UDP in place of TCP.")
            .flag("-b", "Sends lists of bytes in place of text.")
            .argument("udp", Arg::Number, "1 is an older way to say -u.")
            .inlet("control", "Where to connect, and what to send.")
            .on<&NetSend::connect>("connect host port local-port", "Connects, from the local port if one is given.")
            .on<&NetSend::disconnect>("disconnect", "Closes the connection, once all has been sent.")
            .on<&NetSend::send>("send message", "Sends the message.")
            .on<&NetSend::send>("list message", "The same as `send`.")
            .on("timeout milliseconds", "How long to try to connect; 10,000 at first.",
                [](NetSend& self, double time) { self.timeout_ = std::max(1.0, time); })
            .outlet("connected", "1 when the connection opens, and 0 when it closes or cannot be made.")
            .outlet("replies", "What the other end sends back.");
    }

    void handle(const NetworkEvent& event) override {
        if (event.kind == NetworkEvent::Kind::Data)
            deliver(1, event.text);
        else if (event.count > 0)
            outlet(0).send(1);
        else
            disconnect();
    }

private:
    void connect(Symbol host, int port, int localPort) {
        if (isOpen())
            return error("it is already connected; send `disconnect` first");
        if (const Scope& scope = canvas().scope(); !scope.permissions->isTrusted && !Network::isLoopback(host.string()))
            return error("may not connect to {}, or anywhere but this machine,{}", host.text(), askForTrust(scope));
        if (const auto place = placeAt(host, port); place && (localPort == 0 || placeAt(host, localPort)))
            open(service().network.connect(*place, localPort, timeout_));
    }
    void disconnect() {
        if (!isOpen())
            return;
        close();
        outlet(0).send(0.0);
    }
    void send(AtomSpan message) { transmit(message); }

    double timeout_ = 10000;
};

class NetReceive : public SocketObject {
public:
    explicit NetReceive(const Setup& setup)
        : SocketObject(setup, setup.number(1) != 0), tellsSender_(setup.flag("-f").has_value()) {
        repeatOutlet(2, tellsSender_ ? 1 : 0);
        repeatOutlet(1, isUdp() ? 0 : 1);
        listen(toInt(setup.number(0)), setup.symbol(1));
    }

    static Class declare() {
        return Declare<NetReceive>("netreceive", "Receives messages from other programs, over TCP or UDP.")
            .flag("-u", "Uses UDP in place of TCP.")
            .flag("-b", "Receives bytes in place of text: a list for each UDP packet, or one at a time over TCP.")
            .flag("-f", "Adds an outlet for the sender's address.")
            .argument("port", Arg::Number, "The port to listen on.")
            .argument("host", Arg::Any, "The address to listen on, or a multicast group. 1 is an older way to say -u.")
            .inlet("control", "Where to listen, and what to send back.")
            .on<&NetReceive::listen>("listen port host", "Listens on another port; 0 stops.")
            .on<&NetReceive::reply>("send message", "Sends the message back over every TCP connection.")
            .on<&NetReceive::reply>("list message", "The same as `send`.")
            .outlet("messages", "What has arrived.")
            .outlet("connections", "For TCP only: how many are open.")
            .outlet("sender", "With -f only: the address and port of the sender.");
    }

    void handle(const NetworkEvent& event) override {
        if (event.kind == NetworkEvent::Kind::Listening)
            return explainLoopback();
        if (event.kind == NetworkEvent::Kind::Connections)
            showConnections(event.count);
        if (tellsSender_ && !event.host.empty())
            outlets().back().sendList(std::array<Atom, 2>{Symbol(event.host), event.port});
        if (event.kind == NetworkEvent::Kind::Data)
            deliver(0, event.text);
    }

private:
    void listen(int port, Symbol host) {
        close();
        namesHost_ = !host.empty();
        if (const auto place = port > 0 ? placeAt(host, port) : std::nullopt)
            open(service().network.listen(*place, engine().settings().listenBeyondLoopback));
        if (connections_ > 0)
            showConnections(0);
    }
    void reply(AtomSpan message) {
        if (isUdp())
            error("only TCP can send back");
        else
            transmit(message);
    }
    void showConnections(std::size_t count) { outlet(1).send(static_cast<double>(connections_ = count)); }
    void explainLoopback() {
        if (!namesHost_ && !engine().settings().listenBeyondLoopback &&
            !std::exchange(service().hasExplainedLoopback, true))
            warn("listening to this machine only; to hear others, allow it in the settings or start Cordage with "
                 "--allow-remote");
    }

    bool tellsSender_;
    bool namesHost_ = false;
    std::size_t connections_ = 0;
};

} // namespace

void addSockets(Registry& registry) {
    registry.add(NetSend::declare());
    registry.add(NetReceive::declare());
}

} // namespace cordage::objects
