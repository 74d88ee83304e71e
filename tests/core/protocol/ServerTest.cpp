#include "core/server/Server.h"
#include "core/engine/Engine.h"
#include "core/protocol/Wire.h"

#include <QDeadlineTimer>
#include <QTest>
#include <QThread>
#include <deque>
#include <future>

using namespace cordage;

namespace {

/// Everything goes through bytes, as it would for a client in another process.
class Client {
public:
    RequestId send(Request request) {
        server.send(decodeRequest(encode(Tagged<Request>{++lastId_, std::move(request)})));
        return lastId_;
    }

    Report next(RequestId id) {
        for (const QDeadlineTimer deadline(60'000); reports_[id].empty() && !deadline.hasExpired(); QThread::msleep(1))
            for (const Tagged<Report>& report : server.takeReports())
                reports_[report.id].push_back(decodeReport(encode(report)).body);
        Report report = reports_[id].at(0);
        reports_[id].pop_front();
        return report;
    }

    template <class Kind> typename Kind::Answer ask(Kind request) {
        return std::get<typename Kind::Answer>(next(send(std::move(request))));
    }

    Server server{{}};

private:
    RequestId lastId_ = 0;
    std::map<RequestId, std::deque<Report>> reports_;
};

const Box array{"a", "object", "array define -k kept 2"};

/// A patch with an array of two points.
struct Fixture : Client {
    Address root = ask(request::Open{{{array}, {}, {}}, "test.json"}).root;
    RequestId document = send(request::WatchDocument{root});

    float firstPoint() {
        const auto samples = ask(request::GetState{root}).whole.value().boxes.at(0).properties["samples"].samples();
        return samples && !samples->empty() ? samples->front() : 0;
    }
};

} // namespace

class ServerTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void anEditsDataIsKeptUntilItIsForgotten() {
        constexpr KeptId kept = 1000;
        Fixture client;
        const auto remove = [&](KeptId taken) {
            client.send(request::EditDocument{client.document, {{}, {edit::RemoveBox{"a"}}}, 0, taken});
        };
        const auto restore = [&] {
            client.send(request::EditDocument{client.document, {{}, {edit::InsertBox{array}}}, kept});
        };
        client.send(request::SendByName{{Symbol("kept"), 0, 0.5}});
        remove(kept);
        restore();
        QCOMPARE(client.firstPoint(), 0.5F);
        remove(0);
        client.send(request::Forget{kept});
        restore();
        QCOMPARE(client.firstPoint(), 0.0F);
    }

    void aStrokeIsKeptUntilItIsForgotten() {
        constexpr KeptId stroke = 1000;
        Fixture client;
        const Address box = childOf(client.root, "a");
        client.send(request::Draw{stroke, box, {Symbol("draw"), 0, 0.25, 0, 0.25}});
        QCOMPARE(client.firstPoint(), 0.25F);
        client.send(request::FlipStroke{stroke, box});
        QCOMPARE(client.firstPoint(), 0.0F);
        client.send(request::FlipStroke{stroke, box});
        client.send(request::Forget{stroke});
        client.send(request::FlipStroke{stroke, box});
        QCOMPARE(client.firstPoint(), 0.25F);
    }

    void aFailureHasTheIdOfItsRequest() {
        Client client;
        const auto cause = [&](Request request) {
            return QString::fromStdString(std::get<report::Failed>(client.next(client.send(std::move(request)))).cause);
        };
        QVERIFY(cause(request::ResendDocument{77}).contains("77"));
        QVERIFY(cause(request::StartRecording{"/nowhere/take.wav"}).contains("take.wav"));
        QVERIFY(cause(request::InspectSound{"/nowhere/sound.wav"}).contains("sound.wav"));
        QVERIFY(cause(request::RenderClip{"/nowhere/patch.json"}).contains("patch.json"));
    }

    void aStuckEngineHoldsUpOnlyItsOwnRequests() {
        Client client;
        std::promise<void> release;
        client.server.reachIntoEngineForTest([freed = release.get_future().share()](Engine&) { freed.wait(); });
        const RequestId ping = client.send(request::Ping());
        QVERIFY(std::ranges::count(client.ask(request::ListBuiltins()).objects, "osc~", &ObjectInfo::name) == 1);
        QCOMPARE(client.ask(request::DescribeBox{{"a", "object", "pack 0 0 0"}, {}}).objects.at(0).inlets.size(), 3U);
        release.set_value();
        QVERIFY(std::holds_alternative<report::Done>(client.next(ping)));
    }
};

QTEST_APPLESS_MAIN(ServerTest)
#include "ServerTest.moc"
