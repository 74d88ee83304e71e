#pragma once

#include "gui/link/EditorHost.h"

#include <QObject>
#include <QPointer>
#include <atomic>
#include <chrono>

class QTimer;

namespace cordage {

class LiveEngine;
class Registry;
struct EngineSettings;

/// A receiver for the Outbox that does nothing once `context` has been destroyed.
template <class Value, class Function> std::function<void(Value)> whileAlive(QObject* context, Function function) {
    return [alive = QPointer<QObject>(context), function = std::move(function)](Value value) {
        if (alive)
            function(std::move(value));
    };
}

/// The editor's end of the engine's thread. Work goes one way and plain data the other, through queues with no lock.
class EngineLink : public QObject {
    Q_OBJECT

public:
    EngineLink(const Registry& registry, EngineSettings settings, EngineEvents events);
    ~EngineLink() override;

    /// For the devices and the meters. Work must go through post(), which keeps its order.
    LiveEngine& live() const { return *live_; }

    /// The work must own all that it captures.
    void post(EditorHost::Work work);
    void watch(std::shared_ptr<Watcher> watcher);
    void unwatch(std::shared_ptr<Watcher> watcher);

    /// Runs `question(Engine&)` on the engine's thread, and later `then` with its answer on this one.
    template <class Question, class Then> void ask(Question question, QObject* context, Then then) {
        using Answer = std::invoke_result_t<Question, Engine&>;
        post([question, receiver = whileAlive<Answer>(context, std::move(then))](Engine& engine, EditorHost& host) {
            host.outbox().send(receiver, question(engine));
        });
    }

    /// Waits for the answer, and delivers nothing meanwhile. It gives none if the engine is still busy in the end.
    template <class Question> auto call(Question question, int milliseconds) {
        using Answer = std::optional<std::invoke_result_t<Question, Engine&>>;
        const auto answer = std::make_shared<Answer>();
        const bool done = await([answer, question = std::move(question)](
                                    Engine& engine, EditorHost&) mutable { *answer = question(engine); },
                                milliseconds);
        return done ? std::move(*answer) : Answer();
    }

    /// How long ago the engine last got round to the editor, which it does 60 times a second if all is well.
    std::chrono::milliseconds silence() const;

    /// See Workspace::settle.
    bool settle(int milliseconds);

Q_SIGNALS:
    void linesArrived(const std::vector<cordage::ConsoleLine>& lines);

private:
    bool await(EditorHost::Work work, int milliseconds);
    void deliver();
    void poll();
    void quicken();

    EditorHost host_;
    std::atomic<std::chrono::steady_clock::time_point> lastFrame_ = std::chrono::steady_clock::now();
    std::unique_ptr<LiveEngine> live_;
    QTimer* timer_;
    unsigned posts_ = 0;
    int quietPolls_ = 0;
};

} // namespace cordage
