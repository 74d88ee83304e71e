#include "gui/model/StateFetcher.h"

#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

#include <QTimer>

namespace cordage {
namespace {

constexpr std::chrono::seconds longestGathering(10);
/// An engine that was stuck at the last report may just have come free.
constexpr std::chrono::milliseconds shortestPatience(100);

} // namespace

void StateFetcher::withState(const Document& document, QObject* context, std::function<void(Patch)> then) {
    fetch(document, std::nullopt, context,
          [then, known = document.knownState(), plain = document.patch()](report::State state) {
              then(state.whole ? std::move(*state.whole) : known->addedTo(plain));
          });
}

void StateFetcher::withState(const Document& document, const CanvasPath& canvas, const std::vector<BoxId>& boxes,
                             QObject* context, std::function<void(Patch)> then) {
    std::vector<CanvasPath> paths(boxes.size(), canvas);
    for (std::size_t index = 0; index < boxes.size(); ++index)
        paths[index].push_back(boxes[index]);
    fetch(document, std::move(paths), context,
          [then, canvas, known = document.knownState(), plain = document.patch()](report::State state) {
              state.copysOwn.clear();
              const KnownState updated = known->updated(plain, std::move(state));
              const Patch* found = updated.with.canvas(canvas);
              then(found != nullptr ? *found : Patch());
          });
}

void StateFetcher::fetch(const Document& document, std::optional<std::vector<CanvasPath>> boxes, QObject* context,
                         std::function<void(report::State)> then) {
    // It is emptied by whichever comes first: the answer, or the end of patience.
    const auto waiting = std::make_shared<std::function<void(report::State)>>(std::move(then));
    auto* patience = new QTimer(this);
    const auto finish = [this, waiting, patience, alive = QPointer(context)](report::State state) {
        const auto receiver = std::exchange(*waiting, nullptr);
        if (!receiver)
            return;
        patience->stop();
        patience->deleteLater();
        if (alive)
            receiver(std::move(state));
        pending_.end();
    };
    const auto doWithout = [this, waiting, finish, name = document.name().toStdString()](const QString& cause) {
        if (*waiting)
            workspace_.console().add({false, name + ": " + cause.toStdString() +
                                                 ", so arrays and widgets have the values that they had when they were "
                                                 "last saved or drawn"});
        finish({});
    };
    const auto giveUp = [doWithout] { doWithout("the engine is busy"); };
    pending_.begin();
    // Gathering may take long, so the engine first has to show that it is listening at all.
    ServerLink& link = workspace_.link();
    link.ask(request::Ping(), patience, [patience](report::Done) { patience->start(longestGathering); });
    link.ask(request::GetState{document.root(), std::move(boxes)}, patience, finish, doWithout);
    patience->setSingleShot(true);
    patience->callOnTimeout(this, [&link, patience, giveUp] {
        // This thread may be the one that has been busy, with the answer waiting.
        if (link.deliver(); !patience->isActive())
            giveUp();
    });
    patience->start(workspace_.isStuck() ? shortestPatience : Workspace::longestSilence);
}

} // namespace cordage
