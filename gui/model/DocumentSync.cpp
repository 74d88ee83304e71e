#include "gui/model/DocumentSync.h"

#include "core/patch/BoxTraits.h"
#include "core/protocol/Addresses.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"

namespace cordage {
namespace {

/// While the user edits, the journal learns this often of what has been changed by playing.
constexpr std::chrono::seconds wholeStateInterval(10);

} // namespace

DocumentSync::DocumentSync(ServerLink& link, std::shared_ptr<Document> document)
    : link_(link), document_(std::move(document)) {
    watch_ = link_.follow(request::WatchDocument{document_->root()},
                          [this](report::DocumentNews news) { take(std::move(news)); });
    connect(document_.get(), &Document::edited, this, [this](const Edit& change, const EditData& data) {
        ++editsSent_;
        *data.taken = link_.keep();
        link_.send(
            request::EditDocument{watch_.id(), change, data.restored ? data.restored->id() : 0, data.taken->id()});
        noteEdit(change);
    });
    stateTimer_.setSingleShot(true);
    stateTimer_.setInterval(std::chrono::milliseconds(500));
    stateTimer_.callOnTimeout(this, &DocumentSync::fetchState);
    connect(document_.get(), &Document::stateTouched, this, &DocumentSync::touch);
}

void DocumentSync::fetchSnapshot() {
    link_.send(request::ResendDocument{watch_.id()});
}

/// A new box may have been given data that the document does not have.
void DocumentSync::noteEdit(const Edit& change) {
    for (const edit::Step& step : change.steps) {
        const auto* set = std::get_if<edit::SetBoxProperty>(&step);
        const BoxId* id = set != nullptr && set->name == "size" ? &set->id : boxMadeOrRemoved(step);
        if (id != nullptr && !std::holds_alternative<edit::RemoveBox>(step)) {
            CanvasPath box = change.canvas;
            box.push_back(*id);
            touched_.insert(std::move(box));
        }
    }
    if (!stateTimer_.isActive())
        stateTimer_.start();
}

void DocumentSync::touch(const Address& box) {
    CanvasPath path = isWithin(box, document_->root()) ? pathBelow(box, document_->root()) : CanvasPath();
    // What is inside an abstraction is saved with its box.
    while (!path.empty() && boxAt(document_->patch(), path) == nullptr)
        path.pop_back();
    if (path.empty())
        wholeStateDue_ = {};
    else
        touched_.insert(std::move(path));
    if (!stateTimer_.isActive())
        stateTimer_.start();
}

void DocumentSync::fetchState() {
    const std::vector<CanvasPath> boxes(touched_.begin(), touched_.end());
    touched_.clear();
    const bool isWhole = wholeStateDue_.hasExpired() && document_->isModified();
    if (isWhole)
        wholeStateDue_.setRemainingTime(wholeStateInterval);
    else if (boxes.empty())
        return;
    const request::GetState question{document_->root(), isWhole ? std::nullopt : std::optional(boxes)};
    link_.ask(question, this, [this, without = document_->patch()](report::State report) {
        document_->learnState(document_->knownState()->updated(without, std::move(report)));
    });
}

void DocumentSync::take(report::DocumentNews report) {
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
