#include "core/io/network/Network.h"

#include "core/io/Queue.h"
#include "core/io/network/Fudi.h"
#include "core/platform/HostLookup.h"

#include <asio/io_context.hpp>
#include <asio/ip/multicast.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/ip/udp.hpp>
#include <asio/ip/v6_only.hpp>
#include <asio/local/connect_pair.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/post.hpp>
#include <asio/steady_timer.hpp>
#include <asio/write.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <map>
#include <optional>
#include <thread>

namespace cordage {
namespace {

using namespace std::chrono_literals;
using asio::ip::tcp;
using asio::ip::udp;
using IpAddress = asio::ip::address;
using NetworkError = asio::error_code;
using EventKind = Network::Event::Kind;

constexpr std::size_t maxWaitingEvents = 512;
constexpr std::size_t maxWaitingBytes = std::size_t{8} << 20;
/// Small, because the engine takes a whole piece in one tick.
constexpr std::size_t streamPiece = 4096;
constexpr auto lingerTime = 1s;

/// What all the endpoints of one thread share.
struct NetworkContext {
    /// Orders that have not been taken up, connections that are being made, and listeners that await an address.
    std::atomic<int> unsettled = 0;
    moodycamel::ReaderWriterQueue<Network::Event> events{2 * maxWaitingEvents};
    asio::io_context io{1};
    HostLookup hosts{[this](std::function<void()> action) { asio::post(io, std::move(action)); }};
};

/// A listener or an outgoing connection. Handlers keep it alive until its sockets are closed.
class Endpoint : public std::enable_shared_from_this<Endpoint> {
public:
    Endpoint(NetworkContext& context, Network::Id id, Network::Place place)
        : context_(context), id_(id), place_(std::move(place)), timer_(context.io) {}

    void listen(bool beyondLoopback);
    void connect(int localPort, std::chrono::milliseconds timeout);
    void send(const std::string& bytes);
    void close();

private:
    struct Stream {
        tcp::socket socket;
        tcp::endpoint peer{};
        std::array<char, streamPiece> piece{};
        std::string unfinished{};
        std::string writing{};
        std::string waiting{};
    };
    using StreamPointer = std::shared_ptr<Stream>;
    struct Mailbox {
        udp::socket socket;
        udp::endpoint sender{};
        std::vector<char> packet = std::vector<char>(Network::longestMessage);
    };

    void listenOnAll(const std::vector<IpAddress>& addresses);
    void refuseToListen(std::string_view cause) {
        fault(fmt::format("cannot listen on port {}: {}", place_.port, cause));
    }
    void listenOn(const IpAddress& address);
    void accept(tcp::acceptor& acceptor);
    void tryAddress(std::vector<IpAddress> addresses);
    void finishConnecting(const NetworkError& error);
    void adopt(const StreamPointer& stream);
    void read(const StreamPointer& stream);
    void write(const StreamPointer& stream);
    void drop(const StreamPointer& stream);
    void receive(Mailbox& mailbox);
    void closeIfSent();
    void closeNow();

    /// Runs `action` once the engine has room for more, and no sooner than `delay`. Meanwhile the peer has to wait.
    void whenThereIsRoom(std::function<void()> action, std::chrono::milliseconds delay = 0ms);
    void report(EventKind kind, std::string text = {}, std::string host = {}, int port = 0);
    void fault(std::string text) { report(EventKind::Fault, std::move(text)); }
    std::uint16_t port() const { return static_cast<std::uint16_t>(place_.port); }

    NetworkContext& context_;
    Network::Id id_;
    Network::Place place_;
    asio::steady_timer timer_;
    std::list<tcp::acceptor> acceptors_;
    std::list<Mailbox> mailboxes_;
    std::vector<StreamPointer> streams_;

    bool isFindingOwnAddress_ = false;
    bool isConnecting_ = false;
    std::uint16_t localPort_ = 0;
    StreamPointer attempt_;
    std::vector<std::string> backlog_;
    std::size_t backlogBytes_ = 0;
    std::optional<udp::endpoint> destination_;
    bool isFailingToSend_ = false;
    bool isClosing_ = false;
};

std::vector<IpAddress> addressesOf(const HostLookup::Answer& answer) {
    std::vector<IpAddress> addresses;
    NetworkError ignored; // the system wrote them
    for (const std::string& numbers : answer.addresses)
        addresses.push_back(asio::ip::make_address(numbers, ignored));
    return addresses;
}

NetworkError faultOf(const HostLookup::Answer& answer) {
    return answer.mayBeTemporary ? asio::error::host_not_found_try_again : asio::error::host_not_found;
}

IpAddress anyLike(const IpAddress& address) {
    return address.is_v4() ? IpAddress(asio::ip::address_v4::any()) : asio::ip::address_v6::any();
}

void Endpoint::report(EventKind kind, std::string text, std::string host, int port) {
    const std::size_t connections = destination_ ? 1 : streams_.size();
    if (!isClosing_)
        context_.events.enqueue({kind, id_, std::move(text), connections, std::move(host), port});
}

void Endpoint::whenThereIsRoom(std::function<void()> action, std::chrono::milliseconds delay) {
    if (isClosing_)
        return;
    if (delay == 0ms && context_.events.size_approx() < maxWaitingEvents)
        return action();
    const auto timer = std::make_shared<asio::steady_timer>(context_.io, std::max(delay, 2ms));
    timer->async_wait([self = shared_from_this(), timer, action = std::move(action)](const NetworkError&) {
        self->whenThereIsRoom(action);
    });
}

void Endpoint::listen(bool beyondLoopback) {
    using V4 = asio::ip::address_v4;
    using V6 = asio::ip::address_v6;
    if (place_.host.empty())
        return listenOnAll({beyondLoopback ? V4::any() : V4::loopback(), beyondLoopback ? V6::any() : V6::loopback()});
    if (!beyondLoopback && !Network::isLoopback(place_.host))
        return refuseToListen(place_.host + " can be reached from other machines; start Cordage with --allow-remote");
    isFindingOwnAddress_ = true;
    ++context_.unsettled;
    context_.hosts.find(place_.host, [this, self = shared_from_this()](const HostLookup::Answer& answer) {
        if (!std::exchange(isFindingOwnAddress_, false))
            return;
        if (answer.addresses.empty())
            refuseToListen(faultOf(answer).message());
        else
            listenOnAll({addressesOf(answer).front()});
        --context_.unsettled;
    });
}

void Endpoint::listenOnAll(const std::vector<IpAddress>& addresses) {
    bool isListening = false;
    try {
        for (const IpAddress& address : addresses) {
            listenOn(address);
            isListening = true;
        }
    } catch (const std::exception& error) {
        // The second address is the IPv6 one, which many machines lack.
        if (!isListening)
            return refuseToListen(error.what());
    }
    report(EventKind::Listening);
}

void Endpoint::listenOn(const IpAddress& address) {
    const auto bind = [&]<class Socket>(Socket socket, const IpAddress& local) {
        const typename Socket::endpoint_type endpoint(local, port());
        socket.open(endpoint.protocol());
        // For UDP this would let two listeners share a port unnoticed, which only a multicast group wants.
        socket.set_option(asio::socket_base::reuse_address(!place_.isUdp || address.is_multicast()));
        if (local.is_v6())
            socket.set_option(asio::ip::v6_only(true));
        socket.bind(endpoint);
        return socket;
    };
    if (place_.isUdp) {
        udp::socket socket = bind(udp::socket(context_.io), address.is_multicast() ? anyLike(address) : address);
        if (address.is_multicast())
            socket.set_option(asio::ip::multicast::join_group(address));
        receive(mailboxes_.emplace_back(Mailbox{std::move(socket)}));
    } else {
        tcp::acceptor acceptor = bind(tcp::acceptor(context_.io), address);
        acceptor.listen();
        accept(acceptors_.emplace_back(std::move(acceptor)));
    }
}

void Endpoint::accept(tcp::acceptor& acceptor) {
    acceptor.async_accept([this, self = shared_from_this(), &acceptor](const NetworkError& error, tcp::socket socket) {
        if (!error && !isClosing_ && streams_.size() < Network::maxConnections)
            adopt(std::make_shared<Stream>(Stream{std::move(socket)}));
        whenThereIsRoom([this, &acceptor] { accept(acceptor); }, error ? 100ms : 0ms);
    });
}

void Endpoint::connect(int localPort, std::chrono::milliseconds timeout) {
    isConnecting_ = true;
    ++context_.unsettled;
    localPort_ = static_cast<std::uint16_t>(localPort);
    timer_.expires_after(timeout);
    timer_.async_wait([self = shared_from_this()](const NetworkError& error) {
        if (!error)
            self->finishConnecting(asio::error::timed_out);
    });
    context_.hosts.find(place_.host, [self = shared_from_this()](const HostLookup::Answer& answer) {
        if (answer.addresses.empty())
            self->finishConnecting(faultOf(answer));
        else if (self->isConnecting_)
            self->tryAddress(addressesOf(answer));
    });
}

/// Tries the first, and then the rest.
void Endpoint::tryAddress(std::vector<IpAddress> addresses) try {
    const IpAddress address = addresses.front();
    addresses.erase(addresses.begin());
    const IpAddress local = address.is_loopback() ? address : anyLike(address);
    if (place_.isUdp) {
        udp::socket socket(context_.io, udp::endpoint(local, localPort_));
        socket.set_option(asio::socket_base::broadcast(true));
        socket.non_blocking(true);
        destination_.emplace(address, port());
        receive(mailboxes_.emplace_back(Mailbox{std::move(socket)}));
        return finishConnecting({});
    }
    attempt_ = std::make_shared<Stream>(Stream{tcp::socket(context_.io)});
    if (localPort_ != 0) {
        attempt_->socket.open(address.is_v4() ? tcp::v4() : tcp::v6());
        attempt_->socket.set_option(asio::socket_base::reuse_address(true));
        attempt_->socket.bind({local, localPort_});
    }
    attempt_->socket.async_connect({address, port()},
                                   [self = shared_from_this(), addresses](const NetworkError& error) {
                                       if (error && self->isConnecting_ && !addresses.empty())
                                           self->tryAddress(addresses);
                                       else
                                           self->finishConnecting(error);
                                   });
} catch (const std::system_error& error) {
    finishConnecting(error.code());
}

void Endpoint::finishConnecting(const NetworkError& error) {
    if (!std::exchange(isConnecting_, false))
        return;
    if (!isClosing_)
        timer_.cancel();
    const StreamPointer stream = std::move(attempt_);
    const std::vector<std::string> backlog = std::move(backlog_);
    if (error) {
        fault(fmt::format("cannot connect to {} {}: {}", place_.host, place_.port, error.message()));
        report(EventKind::Connections);
    } else {
        if (place_.isUdp)
            report(EventKind::Connections);
        else
            adopt(stream);
        for (const std::string& bytes : backlog)
            send(bytes);
    }
    --context_.unsettled;
    closeIfSent();
}

void Endpoint::adopt(const StreamPointer& stream) {
    NetworkError ignored; // a socket that has already failed fails again when it is read
    stream->socket.set_option(tcp::no_delay(true), ignored);
    stream->peer = stream->socket.remote_endpoint(ignored);
    streams_.push_back(stream);
    report(EventKind::Connections, {}, stream->peer.address().to_string(), stream->peer.port());
    read(stream);
}

void Endpoint::read(const StreamPointer& stream) {
    const auto deliver = [this, self = shared_from_this(), stream](const NetworkError& error, std::size_t size) {
        if (error)
            return drop(stream);
        std::string& text = stream->unfinished.append(stream->piece.data(), size);
        if (const std::size_t whole = place_.isText ? finishedFudiLength(text) : text.size(); whole > 0) {
            report(EventKind::Data, text.substr(0, whole), stream->peer.address().to_string(), stream->peer.port());
            text.erase(0, whole);
        }
        if (text.size() <= Network::longestMessage)
            return whenThereIsRoom([this, stream] { read(stream); });
        fault(fmt::format("a peer sent over {} bytes with no semicolon, and was cut off", Network::longestMessage));
        drop(stream);
    };
    stream->socket.async_read_some(asio::buffer(stream->piece), deliver);
}

void Endpoint::receive(Mailbox& mailbox) {
    const auto deliver = [this, self = shared_from_this(), &mailbox](const NetworkError& error, std::size_t size) {
        if (!error)
            report(EventKind::Data, {mailbox.packet.data(), size}, mailbox.sender.address().to_string(),
                   mailbox.sender.port());
        whenThereIsRoom([this, &mailbox] { receive(mailbox); }, error ? 100ms : 0ms);
    };
    mailbox.socket.async_receive_from(asio::buffer(mailbox.packet), mailbox.sender, deliver);
}

void Endpoint::send(const std::string& bytes) {
    if (isConnecting_) {
        backlogBytes_ += bytes.size() + sizeof(std::string);
        if (backlogBytes_ > maxWaitingBytes)
            return finishConnecting(asio::error::no_buffer_space);
        return backlog_.push_back(bytes);
    }
    if (destination_) {
        NetworkError error;
        mailboxes_.front().socket.send_to(asio::buffer(bytes), *destination_, 0, error);
        if (!std::exchange(isFailingToSend_, static_cast<bool>(error)) && error)
            fault("cannot send: " + error.message());
    }
    for (const StreamPointer& stream : std::vector(streams_)) {
        if (stream->waiting.append(bytes).size() > maxWaitingBytes) {
            fault("a peer has stopped reading, and was cut off");
            drop(stream);
        } else if (stream->writing.empty()) {
            write(stream);
        }
    }
}

void Endpoint::write(const StreamPointer& stream) {
    stream->writing = std::exchange(stream->waiting, {});
    if (stream->writing.empty())
        return closeIfSent();
    asio::async_write(stream->socket, asio::buffer(stream->writing),
                      [self = shared_from_this(), stream](const NetworkError& error, std::size_t /*size*/) {
                          if (error)
                              self->drop(stream);
                          else
                              self->write(stream);
                      });
}

void Endpoint::drop(const StreamPointer& stream) {
    NetworkError ignored;
    stream->socket.close(ignored);
    if (std::erase(streams_, stream) > 0)
        report(EventKind::Connections);
    closeIfSent();
}

void Endpoint::close() {
    isClosing_ = true;
    if (std::exchange(isFindingOwnAddress_, false))
        --context_.unsettled;
    NetworkError ignored;
    for (tcp::acceptor& acceptor : acceptors_)
        acceptor.close(ignored);
    timer_.expires_after(lingerTime);
    timer_.async_wait([self = shared_from_this()](const NetworkError& error) {
        if (!error)
            self->closeNow();
    });
    closeIfSent();
}

void Endpoint::closeIfSent() {
    const auto isSent = [](const StreamPointer& stream) { return stream->writing.empty() && stream->waiting.empty(); };
    // Nothing is gained by waiting for a name server, unless there is something to send.
    const bool awaitsPeer = isConnecting_ && (attempt_ || !backlog_.empty());
    if (isClosing_ && !awaitsPeer && std::ranges::all_of(streams_, isSent))
        closeNow();
}

void Endpoint::closeNow() {
    finishConnecting(asio::error::operation_aborted);
    timer_.cancel();
    NetworkError ignored;
    for (const StreamPointer& stream : std::exchange(streams_, {}))
        stream->socket.close(ignored);
    for (Mailbox& mailbox : mailboxes_)
        mailbox.socket.close(ignored);
}

} // namespace

class Network::Thread {
public:
    Thread() {
        asio::local::connect_pair(bell_, bellPull_);
        thread_ = std::thread([this] {
            awaitOrders();
            context.io.run();
        });
    }
    ~Thread() {
        order([this] {
            for (const auto& [id, endpoint] : std::exchange(endpoints, {}))
                endpoint->close();
            isStopping_ = true;
        });
        thread_.join();
    }

    /// asio::post would take a lock that this thread holds too.
    void order(std::function<void()> action) {
        ++context.unsettled;
        orders_.enqueue(std::move(action));
        if (const char ring = 0; !isRung_.exchange(true))
            ::send(bellPull_.native_handle(), &ring, 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    Endpoint& add(Id id, const Place& place) {
        return *(endpoints[id] = std::make_shared<Endpoint>(context, id, place));
    }

    NetworkContext context;
    std::map<Id, std::shared_ptr<Endpoint>> endpoints;
    std::atomic<std::size_t> orderedBytes = 0;

private:
    void awaitOrders() {
        bell_.async_read_some(asio::buffer(rings_), [this](const NetworkError& /*error*/, std::size_t /*size*/) {
            isRung_.exchange(false);
            std::function<void()> action;
            for (std::size_t left = orders_.size_approx(); left > 0 && orders_.try_dequeue(action); --left) {
                action();
                --context.unsettled;
            }
            if (!isStopping_)
                awaitOrders();
        });
    }

    moodycamel::ReaderWriterQueue<std::function<void()>> orders_{1024};
    asio::local::stream_protocol::socket bell_{context.io};
    asio::local::stream_protocol::socket bellPull_{context.io};
    std::array<char, 16> rings_{};
    std::atomic<bool> isRung_ = false;
    bool isStopping_ = false;
    std::thread thread_;
};

bool Network::isLoopback(const std::string& host) {
    NetworkError isName;
    const IpAddress address = asio::ip::make_address(host, isName);
    return isName ? host == "localhost" : address.is_loopback();
}

Network::Network() : thread_(std::make_unique<Thread>()) {}

Network::~Network() = default;

Network::Id Network::listen(const Place& place, bool beyondLoopback) {
    thread_->order([=, &thread = *thread_, id = ++lastId_] { thread.add(id, place).listen(beyondLoopback); });
    return lastId_;
}

Network::Id Network::connect(const Place& place, int localPort, double timeoutMilliseconds) {
    const std::chrono::milliseconds timeout(toInt(timeoutMilliseconds));
    thread_->order([=, &thread = *thread_, id = ++lastId_] { thread.add(id, place).connect(localPort, timeout); });
    return lastId_;
}

bool Network::send(Id id, std::string bytes) {
    const std::size_t cost = bytes.size() + sizeof(std::string);
    if (thread_->orderedBytes + cost > maxWaitingBytes)
        return false;
    thread_->orderedBytes += cost;
    thread_->order([&thread = *thread_, id, cost, bytes = std::move(bytes)] {
        thread.orderedBytes -= cost;
        if (const auto endpoint = thread.endpoints.find(id); endpoint != thread.endpoints.end())
            endpoint->second->send(bytes);
    });
    return true;
}

void Network::close(Id id) {
    thread_->order([&thread = *thread_, id] {
        if (const auto endpoint = thread.endpoints.extract(id))
            endpoint.mapped()->close();
    });
}

bool Network::nextEvent(Event& event) {
    return thread_->context.events.try_dequeue(event);
}

void Network::settle() const {
    while (thread_->context.unsettled > 0)
        std::this_thread::sleep_for(100us);
}

} // namespace cordage
