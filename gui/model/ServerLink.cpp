#include "gui/model/ServerLink.h"

#include "core/server/Server.h"

#include <QDeadlineTimer>
#include <QThread>
#include <QTimer>

namespace cordage {
namespace {

// Waking this thread would take Qt's lock on the engine's, so it polls: each frame, or slowly while nothing happens.
constexpr int busyInterval = 16;
constexpr int quietInterval = 100;
constexpr int pollsBeforeQuiet = 90;

} // namespace

ServerLink::ServerLink(const ServerSettings& settings)
    : server_(std::make_unique<Server>(settings)), timer_(new QTimer(this)) {
    connect(timer_, &QTimer::timeout, this, &ServerLink::poll);
    timer_->start(busyInterval);
}

ServerLink::~ServerLink() {
    // Receivers may hold leases, which send requests as they end.
    std::exchange(receivers_, {}).clear();
    listeners_.clear();
}

RequestId ServerLink::send(Request request) {
    server_->send({++lastId_, std::move(request)});
    quicken();
    return lastId_;
}

Lease ServerLink::keep() {
    const KeptId id = ++lastId_;
    return lease(id, request::Forget{id});
}

Lease ServerLink::lease(RequestId id, Request ending) {
    return {id, [link = QPointer(this), id, ending = std::move(ending)] {
                if (!link)
                    return;
                const auto receiver = link->receivers_.extract(id);
                link->send(ending);
            }};
}

void ServerLink::whenSettled(QObject* context, std::function<void()> then) {
    ask(request::Ping{.publishes = true}, context, [this, context, then, ping = lastId_ + 1](report::Done) {
        lastId_ == ping ? then() : whenSettled(context, then);
    });
}

bool ServerLink::settle(int milliseconds) {
    const QDeadlineTimer deadline(milliseconds);
    const auto hasAllAnswers = [this] {
        return std::ranges::none_of(receivers_, [](const auto& entry) { return entry.second.takesOne; });
    };
    // What is delivered may lead to more requests, as when one graph-on-parent box turns out to hold another.
    for (RequestId ping = 0; ping == 0 || ping != lastId_;) {
        ask(request::Ping{.publishes = true}, this, [](report::Done) {});
        ping = lastId_;
        if (!waitUntil(hasAllAnswers, static_cast<int>(deadline.remainingTime())))
            return false;
    }
    return true;
}

bool ServerLink::waitUntil(const std::function<bool()>& condition, int milliseconds) {
    for (const QDeadlineTimer deadline(milliseconds); !deadline.hasExpired(); QThread::usleep(200))
        if (deliver(); condition())
            return true;
    return false;
}

void ServerLink::deliver() {
    std::ranges::move(server_->takeReports(), std::back_inserter(arrived_));
    while (!arrived_.empty()) {
        Tagged<Report> next = std::move(arrived_.front());
        arrived_.pop_front();
        hand(std::move(next));
    }
}

void ServerLink::hand(Tagged<Report> report) {
    if (const auto* status = std::get_if<report::Status>(&report.body))
        note(*status);
    else
        quicken();
    const auto* failure = std::get_if<report::Failed>(&report.body);
    if (const auto found = receivers_.find(report.id); found != receivers_.end()) {
        const Receiver receiver = found->second;
        if (receiver.takesOne || failure != nullptr)
            receivers_.erase(found);
        if (failure == nullptr && receiver.context)
            return receiver.take(report.body);
        if (failure != nullptr && receiver.context && receiver.onFailure)
            return receiver.onFailure(QString::fromStdString(failure->cause));
    }
    if (report.id == 0 || failure != nullptr)
        for (std::size_t index = 0; index < listeners_.size(); ++index)
            if (listeners_[index].context)
                listeners_[index].take(report.body);
}

void ServerLink::note(const report::Status& status) {
    status_ = status;
    peaks_.resize(status.peaks.size());
    std::ranges::transform(peaks_, status.peaks, peaks_.begin(), [](float a, float b) { return std::max(a, b); });
    // The meter needs every frame.
    if (std::ranges::any_of(status.peaks, [](float peak) { return peak > 0; }))
        quicken();
}

void ServerLink::poll() {
    if (quietPolls_ < pollsBeforeQuiet && ++quietPolls_ == pollsBeforeQuiet)
        timer_->setInterval(quietInterval);
    deliver();
}

void ServerLink::quicken() {
    if (std::exchange(quietPolls_, 0) == pollsBeforeQuiet)
        timer_->setInterval(busyInterval);
}

} // namespace cordage
