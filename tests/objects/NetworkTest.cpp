#include "core/io/network/Network.h"
#include "core/io/network/Osc.h"
#include "tests/sanitizers/PlainClone.h"
#include "tests/support/Rig.h"

#include <QProcess>
#include <QTest>

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <netdb.h>
#include <netinet/in.h>
#include <random>
#include <unistd.h>

using namespace cordage;
using namespace std::string_literals;

namespace {

/// A plain socket on loopback, at a port that the system chooses.
class LoopbackSocket {
public:
    explicit LoopbackSocket(int type = SOCK_STREAM) : socket_(socket(AF_INET, type, 0)) {
        sockaddr_in address = addressOf(0);
        socklen_t size = sizeof address;
        if (bind(socket_, reinterpret_cast<sockaddr*>(&address), size) == 0 &&
            getsockname(socket_, reinterpret_cast<sockaddr*>(&address), &size) == 0)
            port = ntohs(address.sin_port);
    }
    ~LoopbackSocket() { close(socket_); }

    bool connectTo(int otherPort) const {
        const sockaddr_in address = addressOf(otherPort);
        return connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    }
    /// Returns how much was taken.
    ssize_t offer(const std::string& bytes) const {
        return send(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    }

    int port = 0;

private:
    static sockaddr_in addressOf(int port) {
        return {AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
    }

    int socket_;
};

struct NetworkRig : test::Rig {
    void report(const Problem& problem) override { console += problem.text + "\n"; }

    /// Runs the engine until the condition holds, or half a minute has gone by.
    bool runUntil(const std::function<bool()>& condition) {
        return QTest::qWaitFor(
            [&] {
                if (const std::string more = wait(1); !more.empty())
                    log += (log.empty() ? "" : "; ") + more;
                return condition();
            },
            30000);
    }
    /// All that is heard until there is as much as expected.
    QString await(const QString& expected) {
        runUntil([&] { return std::ssize(log) >= expected.size(); });
        return QString::fromStdString(std::exchange(log, {}));
    }
    bool awaitConsole(const char* text) {
        return runUntil([&] { return console.find(text) != std::string::npos; });
    }

    std::string log;
    std::string console;
};

#define AWAIT(rig, expected) QCOMPARE((rig).await(expected), QString(expected))

std::string byteList(const std::string& bytes) {
    return fmt::format("{}", fmt::join(std::vector<unsigned char>(bytes.begin(), bytes.end()), " "));
}

std::atomic<bool> slowNamesWait = false;
std::atomic<int> slowNamesAsked = 0;

} // namespace

/// Stands before the system's resolver. A name in slow.test means loopback, after a wait of a minute at most.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" [[gnu::visibility("default")]] int getaddrinfo(const char* name, const char* service, const addrinfo* wanted,
                                                          addrinfo** found) {
    if (name != nullptr && std::string_view(name).ends_with(".slow.test") && (wanted->ai_flags & AI_NUMERICHOST) == 0) {
        ++slowNamesAsked;
        for (int waits = 0; slowNamesWait && waits < 6000; ++waits)
            usleep(10'000);
        --slowNamesAsked;
        name = "127.0.0.1";
    }
    return reinterpret_cast<decltype(&getaddrinfo)>(dlsym(RTLD_NEXT, "getaddrinfo"))(name, service, wanted, found);
}

class NetworkTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void oscFollowsTheSpecification() {
        // The second example in the OSC 1.0 specification.
        const std::string packet = "/foo\0\0\0\0,iisff\0\0\0\0\x03\xE8\xFF\xFF\xFF\xFFhello\0\0\0"
                                   "\x3F\x9D\xF3\xB6\x40\xB5\xB2\x2D"s;
        test::Rig rig;
        QVERIFY(rig.send(rig.watch("oscformat -f ii foo"), 0, "1000 -1 hello 1.234 5.678") == "0: " + byteList(packet));
        QCOMPARE(rig.send(rig.watch("oscparse"), 0, byteList(packet)).c_str(),
                 "1: 1; 0: list foo 1000 -1 hello 1.234 5.678");
    }

    void oscHasBlobsBundlesAndNumberedAddresses() {
        test::Rig rig;
        const std::string blob = "/a/5\0\0\0\0,bf\0\0\0\0\2\7\xFF\0\0\x3F\x80\0\0"s;
        QVERIFY(rig.send(rig.watch("oscformat -f b /a 5"), 0, "2 7 255 1") == "0: " + byteList(blob));
        const std::string bundle =
            "#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x18"s + blob + "\0\0\0\x10/b\0\0,Td\0\x40\0\0\0\0\0\0\0"s;
        QCOMPARE(rig.send(rig.watch("oscparse -n"), 0, byteList(bundle)).c_str(),
                 "1: 2; 0: list a 5 2 7 255 1; 1: 1; 0: list b 1 2");

        std::mt19937 random(1);
        int refused = 0;
        for (int round = 0; round < 2000; ++round) {
            std::string damaged = bundle;
            damaged[random() % damaged.size()] = static_cast<char>(random());
            const OscPacket packet = parseOsc(damaged);
            QVERIFY(packet.messages.size() <= 2);
            refused += packet.fault.empty() ? 0 : 1;
        }
        QVERIFY(refused > 0 && refused < 2000);
    }

    void oneBadMessageDoesNotSpoilItsBundle() {
        const std::string bundle = "#bundle\0\0\0\0\0\0\0\0\1"
                                   "\0\0\0\x0C/a\0\0,i\0\0\0\0\0\1"
                                   "\0\0\0\x0C/b\0\0,Q\0\0\0\0\0\2"
                                   "\0\0\0\x0C/c\0\0,i\0\0\0\0\0\3"s;
        test::Rig rig;
        const int parser = rig.watch("oscparse");
        for (const std::string& packet : {bundle, bundle + "\0\0\0\x40/cut"s}) {
            QCOMPARE(rig.send(parser, 0, byteList(packet)).c_str(), "1: 1; 0: list a 1; 1: 1; 0: list c 3");
            QCOMPARE(rig.errors().size(), 1U);
        }
    }

    void aSlowNameHoldsUpNothingElse() {
        const int port = LoopbackSocket().port;
        const auto release = qScopeGuard([] { slowNamesWait = false; });
        const auto start = [&](Network& network) {
            slowNamesWait = true;
            network.listen({.host = "listener.slow.test", .port = LoopbackSocket().port}, true);
            network.send(network.connect({.host = "peer.slow.test", .port = port}, 0, 600'000), "late;");
            network.listen({.host = "localhost", .port = port}, false);
        };
        const auto arrives = [](Network& network, Network::Event::Kind kind, const std::string& text) {
            bool hasArrived = false;
            const auto look = [&](const Network::Event& event) {
                hasArrived |= event.kind == kind && event.text == text;
            };
            return QTest::qWaitFor(
                [&] {
                    network.takeShareOfTick(look);
                    return hasArrived;
                },
                30000);
        };
        {
            Network network;
            start(network);
            QVERIFY(arrives(network, Network::Event::Kind::Listening, ""));
            network.send(network.connect({.host = "localhost", .port = port}, 0, 600'000), "early;");
            QVERIFY(arrives(network, Network::Event::Kind::Data, "early;"));
            slowNamesWait = false;
            QVERIFY(arrives(network, Network::Event::Kind::Data, "late;"));
            network.settle();
        }
        {
            Network network;
            start(network);
            QVERIFY(QTest::qWaitFor([] { return slowNamesAsked == 2; }, 30000));
        }
        QCOMPARE(slowNamesAsked.load(), 2); // the network has ended, and they are still unanswered
    }

    void fudiIsTheTextOfMessages() {
        test::Rig rig;
        QVERIFY(rig.send(rig.watch("fudiformat"), 0, "1.23456789 16777217") ==
                "0: " + byteList("list 1.23457 16777217;\n"));
        QVERIFY(rig.send(rig.watch("fudiformat -u"), 0, "foo a\\ b") == "0: " + byteList("foo a\\ b"));
        QCOMPARE(rig.send(rig.watch("fudiparse"), 0, byteList("a 1, 2 3;; x $1; b")).c_str(), "0: a 1; 0: 2 3; 0: b");
        QCOMPARE(rig.errors().size(), 1U);
    }

    void hearsPdsend() {
        for (const bool isUdp : {false, true}) {
            const int port = LoopbackSocket(isUdp ? SOCK_DGRAM : SOCK_STREAM).port;
            NetworkRig rig;
            rig.watch(fmt::format("netreceive {} {}", isUdp ? "-u" : "", port));
            QVERIFY(rig.awaitConsole("--allow-remote"));
            QProcess pdsend;
            pdsend.start("pdsend", {QString::number(port), "127.0.0.1", isUdp ? "udp" : "tcp"});
            pdsend.write("foo 1 bar;\n2 3, 4;\n");
            pdsend.closeWriteChannel();
            QVERIFY(pdsend.waitForFinished());
            AWAIT(rig, isUdp ? "0: foo 1 bar; 0: 2 3; 0: 4" : "1: 1; 0: foo 1 bar; 0: 2 3; 0: 4; 1: 0");
        }
    }

    void reachesPdreceive() {
        for (const bool isUdp : {false, true}) {
            const int port = LoopbackSocket(isUdp ? SOCK_DGRAM : SOCK_STREAM).port;
            QProcess pdreceive;
            pdreceive.start("pdreceive", {QString::number(port), isUdp ? "udp" : "tcp", "127.0.0.1"});
            NetworkRig rig;
            const int sender = rig.add(isUdp ? "netsend -u" : "netsend");
            // It cannot be known when pdreceive is ready. A connection closed at once still delivers.
            QByteArray received;
            rig.runUntil([&] {
                for (const std::string& message :
                     {fmt::format("connect localhost {}", port), "send foo 1.5"s, "disconnect"s})
                    rig.send(sender, 0, message);
                pdreceive.waitForReadyRead(200);
                return (received += pdreceive.readAll()).contains('\n');
            });
            pdreceive.kill();
            pdreceive.waitForFinished();
            QCOMPARE(received.left(9), "foo 1.5;\n");
        }
    }

    void tcpGoesBothWaysAndTellsItsState() {
        const int port = LoopbackSocket().port;
        NetworkRig rig;
        const int receiver = rig.chain({"netreceive -b", "print in"});
        const int sender = rig.watch("netsend -b");
        rig.send(sender, 0, fmt::format("connect 127.0.0.1 {}", port));
        AWAIT(rig, "0: 0");
        QVERIFY(rig.awaitConsole("cannot connect"));

        rig.send(receiver, 0, fmt::format("listen {}", port));
        rig.send(sender, 0, fmt::format("connect 127.0.0.1 {}", port));
        rig.send(sender, 0, "0 255");
        AWAIT(rig, "0: 1; in: 0; in: 255");
        rig.send(receiver, 0, "send 7");
        rig.send(receiver, 0, "listen 0");
        AWAIT(rig, "1: 7; 0: 0");
    }

    void udpKeepsPacketsAndNamesTheSender() {
        const int port = LoopbackSocket(SOCK_DGRAM).port;
        NetworkRig rig;
        rig.watch(fmt::format("netreceive -u -b -f {}", port));
        rig.wait(1);
        const LoopbackSocket peer(SOCK_DGRAM);
        QVERIFY(peer.connectTo(port));
        peer.offer("\1\2\xFF");
        AWAIT(rig, QString("1: list 127.0.0.1 %1; 0: 1 2 255").arg(peer.port));

        rig.add(fmt::format("netreceive -u {}", port));
        QVERIFY(rig.awaitConsole("cannot listen"));
    }

    void listensBeyondLoopbackOnlyIfAllowed() {
        NetworkRig rig;
        rig.add(fmt::format("netreceive {} 0.0.0.0", LoopbackSocket().port));
        QVERIFY(rig.awaitConsole("0.0.0.0 can be reached from other machines; start Cordage with --allow-remote"));
    }

    void aMessageMayArriveInPiecesButNotForEver() {
        const int port = LoopbackSocket().port;
        NetworkRig rig;
        rig.watch(fmt::format("netreceive {}", port));
        rig.wait(1);
        const LoopbackSocket peer;
        QVERIFY(peer.connectTo(port));
        peer.offer("a; 12");
        AWAIT(rig, "1: 1; 0: a");
        peer.offer("3 b\\;c;");
        AWAIT(rig, "0: 123 b\\;c");
        QVERIFY(rig.runUntil([&] {
            peer.offer(std::string(20000, 'x'));
            return rig.console.find("no semicolon") != std::string::npos;
        }));
        AWAIT(rig, "1: 0");
    }

    void aFloodGetsOnlyItsShareOfATick() {
        const int port = LoopbackSocket().port;
        NetworkRig rig;
        rig.chain({fmt::format("netreceive -b {}", port), "print"});
        rig.wait(1);
        const LoopbackSocket peer;
        QVERIFY(peer.connectTo(port));
        const ssize_t sent = peer.offer(std::string(40000, '\1'));
        QVERIFY(sent > 8192);
        ssize_t received = 0;
        ssize_t mostInTick = 0;
        QVERIFY(QTest::qWaitFor(
            [&] {
                const ssize_t count = std::ranges::count(rig.wait(1), '1');
                mostInTick = std::max(mostInTick, count);
                return (received += count) == sent;
            },
            30000));
        QVERIFY(mostInTick <= 8192);
    }

    void aPeerThatNeverReadsIsCutOff() {
        const int port = LoopbackSocket().port;
        NetworkRig rig;
        const int receiver = rig.watch(fmt::format("netreceive {}", port));
        rig.wait(1);
        const LoopbackSocket peer;
        QVERIFY(peer.connectTo(port));
        AWAIT(rig, "1: 1");
        const std::string message = "send " + std::string(500000, 'x');
        QVERIFY(rig.runUntil([&] {
            rig.send(receiver, 0, message);
            return rig.console.find("stopped reading") != std::string::npos;
        }));
    }
};

QTEST_GUILESS_MAIN(NetworkTest)
#include "NetworkTest.moc"
