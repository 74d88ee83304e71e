#pragma once

#include "core/server/Server.h"
#include "gui/model/Document.h"
#include "gui/model/Opener.h"
#include "gui/model/Saver.h"
#include "gui/model/ServerLink.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"

#include <QThread>
#include <future>

// The editor never waits for the engine, but a test reads better if it does.
namespace cordage::test {

constexpr int longestAnswer = 120'000;

/// Calls `begin` with a function that takes the result, and returns that.
template <class Result, class Begin> Result resultOf(Workspace& workspace, Begin begin) {
    const auto result = std::make_shared<std::optional<Result>>();
    begin([result](Result value) { *result = std::move(value); });
    workspace.link().waitUntil([&] { return result->has_value(); }, longestAnswer);
    return std::move(*result).value();
}

using Opened = std::shared_ptr<Document>;

inline Opened openNow(Workspace& workspace, const QString& file, Opener::Loadbang loadbang = Opener::Loadbang::Send) {
    return resultOf<Opened>(workspace, [&](auto then) { workspace.opener().open(file, then, loadbang); });
}

inline Opened createNow(Workspace& workspace, Patch patch) {
    return resultOf<Opened>(workspace, [&](auto then) { workspace.opener().create(std::move(patch), {}, then); });
}

inline void saveNow(Workspace& workspace, Document& document, const QString& file) {
    const auto failure = resultOf<QString>(workspace, [&](auto then) {
        workspace.saver().save(document.shared_from_this(), file, Saver::Panel::StaysWithCopy, then);
    });
    if (!failure.isEmpty())
        throw std::runtime_error(failure.toStdString());
}

inline Patch stateOf(Workspace& workspace, const Document& document) {
    return resultOf<Patch>(workspace, [&](auto then) { workspace.states().withState(document, &workspace, then); });
}

inline Patch stateOf(Workspace& workspace, const Document& document, const CanvasPath& canvas, const BoxId& box) {
    return resultOf<Patch>(workspace,
                           [&](auto then) { workspace.states().withState(document, canvas, {box}, &workspace, then); });
}

inline void onEngine(Workspace& workspace, std::function<void(Engine&)> work) {
    workspace.link().serverForTest().reachIntoEngineForTest(std::move(work));
}

/// What `question(Engine&)` returns on the engine's thread. No report is handed out meanwhile.
template <class Question> auto askEngine(Workspace& workspace, Question question) {
    const auto task = std::make_shared<std::packaged_task<std::invoke_result_t<Question, Engine&>(Engine&)>>(question);
    auto answer = task->get_future();
    onEngine(workspace, [task](Engine& engine) { (*task)(engine); });
    if (answer.wait_for(std::chrono::milliseconds(longestAnswer)) != std::future_status::ready)
        throw std::runtime_error("the engine did not answer");
    return answer.get();
}

/// Keeps the engine's thread busy for as long as it lives.
class Jam {
public:
    explicit Jam(Workspace& workspace) {
        onEngine(workspace, [isOver = isOver_](Engine&) {
            while (!*isOver)
                QThread::msleep(5);
        });
    }
    Jam(const Jam&) = delete;
    Jam& operator=(const Jam&) = delete;
    ~Jam() { *isOver_ = true; }

private:
    std::shared_ptr<std::atomic<bool>> isOver_ = std::make_shared<std::atomic<bool>>();
};

} // namespace cordage::test
