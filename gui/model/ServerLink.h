#pragma once

#include "core/protocol/Requests.h"
#include "gui/model/Lease.h"

#include <QObject>
#include <QPointer>
#include <deque>
#include <map>

class QTimer;

namespace cordage {

class Server;

/// The editor's end of the protocol. It numbers the requests, and hands each report to whoever waits for it. Nothing
/// is called once its `context` has been destroyed.
class ServerLink : public QObject {
public:
    /// Without one, the console shows the cause.
    using OnFailure = std::function<void(const QString& cause)>;

    explicit ServerLink(const ServerSettings& settings);
    ~ServerLink() override;

    RequestId send(Request request);

    /// Later calls `then` with the answer.
    template <class Kind, class Then> void ask(Kind request, QObject* context, Then then, OnFailure onFailure = {}) {
        receivers_[send(std::move(request))] = {context, taking<typename Kind::Answer>(std::move(then)),
                                                std::move(onFailure), true};
    }

    /// Calls `then` with each piece of news. The watch or the job ends with the lease.
    template <class Kind, class Then> [[nodiscard]] Lease follow(Kind request, Then then, OnFailure onFailure = {}) {
        constexpr bool isWatch = std::is_same_v<Kind, request::WatchDocument> ||
                                 std::is_same_v<Kind, request::WatchCanvas> ||
                                 std::is_same_v<Kind, request::WatchOutlet>;
        const RequestId id = send(std::move(request));
        receivers_[id] = {this, taking<typename Kind::News>(std::move(then)), std::move(onFailure), false};
        return isWatch ? lease(id, request::Unwatch{id}) : lease(id, request::Cancel{id});
    }

    /// Calls `then` with every report of a kind that comes unasked.
    template <class Kind, class Then> void listen(QObject* context, Then then) {
        listeners_.push_back({context, [then](Report& report) {
                                  if (const Kind* wanted = std::get_if<Kind>(&report))
                                      then(*wanted);
                              }});
    }

    /// A new id under which the server may keep data.
    Lease keep();

    /// The latest.
    const report::Status& status() const { return status_; }
    /// The largest magnitude in each output channel since the last call.
    std::vector<float> takePeaks() { return std::exchange(peaks_, std::vector<float>(peaks_.size())); }

    /// Calls `then` once the engine has served all that it was asked, and its news has led to no more requests.
    void whenSettled(QObject* context, std::function<void()> then);
    /// Waits for that and for every answer, and returns false if the time runs out.
    bool settle(int milliseconds);
    /// Hands out reports until the condition holds or the time has run out.
    bool waitUntil(const std::function<bool()>& condition, int milliseconds);
    /// Hands out the reports that have come, as a timer does otherwise.
    void deliver();

    Server& serverForTest() const { return *server_; }

private:
    struct Receiver {
        QPointer<QObject> context;
        std::function<void(Report&)> take;
        OnFailure onFailure{};
        bool takesOne = false;
    };

    template <class Kind, class Then> static std::function<void(Report&)> taking(Then then) {
        return [then = std::move(then)](Report& report) { then(std::get<Kind>(std::move(report))); };
    }
    Lease lease(RequestId id, Request ending);
    void hand(Tagged<Report> report);
    void note(const report::Status& status);
    void poll();
    void quicken();

    std::unique_ptr<Server> server_;
    RequestId lastId_ = 0;
    std::map<RequestId, Receiver> receivers_;
    /// A listener may add another.
    std::deque<Receiver> listeners_;
    /// A receiver may cause the next delivery, which must go on where this one is.
    std::deque<Tagged<Report>> arrived_;
    report::Status status_;
    std::vector<float> peaks_;
    QTimer* timer_;
    int quietPolls_ = 0;
};

} // namespace cordage
