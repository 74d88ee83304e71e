#include "gui/model/DocumentSync.h"

#include "core/engine/Canvas.h"
#include "core/engine/Engine.h"
#include "gui/link/DocumentWatcher.h"
#include "gui/link/EngineLink.h"
#include "gui/model/Document.h"

namespace cordage {

DocumentSync::DocumentSync(EngineLink& link, std::shared_ptr<Document> document)
    : link_(link), document_(std::move(document)) {
    watcher_ = std::make_shared<DocumentWatcher>(
        document_->root(),
        whileAlive<DocumentReport>(this, [this](DocumentReport report) { take(std::move(report)); }));
    link_.watch(watcher_);
    connect(document_.get(), &Document::edited, this, [this](const Edit& change) {
        ++editsSent_;
        link_.post([watcher = watcher_, copy = change](Engine& engine, EditorHost& host) mutable {
            watcher->apply(engine, host, std::move(copy));
        });
    });
    stateTimer_.setSingleShot(true);
    stateTimer_.setInterval(std::chrono::milliseconds(500));
    stateTimer_.callOnTimeout(this, &DocumentSync::fetchState);
    connect(document_.get(), &Document::stateTouched, this, [this] {
        if (!stateTimer_.isActive())
            stateTimer_.start();
    });
}

DocumentSync::~DocumentSync() {
    link_.unwatch(watcher_);
}

void DocumentSync::fetchSnapshot() {
    link_.post([watcher = watcher_](Engine&, EditorHost&) { watcher->sendSnapshot(); });
}

void DocumentSync::fetchState() {
    const auto question = [root = document_->root()](Engine& engine) {
        const Canvas* canvas = engine.findCanvas(root);
        return canvas != nullptr ? std::optional(canvas->document(true)) : std::nullopt;
    };
    link_.ask(question, this, [this, without = document_->patch()](std::optional<Patch> with) {
        if (with)
            document_->learnState({without, std::move(*with)});
    });
}

void DocumentSync::take(DocumentReport report) {
    if (report.isGone) {
        Q_EMIT gone();
        return;
    }
    bool agrees = report.editsSeen == editsSent_;
    if (report.snapshot && agrees)
        document_->replace(std::move(*report.snapshot));
    for (const Edit& change : report.changes)
        agrees = document_->follow(change) && agrees;
    if (!agrees)
        fetchSnapshot();
}

} // namespace cordage
