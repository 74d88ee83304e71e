#include "gui/model/CanvasModel.h"

#include "core/patch/BoxTraits.h"
#include "core/protocol/Addresses.h"
#include "gui/model/Debugger.h"
#include "gui/model/Probe.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {

CanvasModel::CanvasModel(Workspace& workspace, Address address) : workspace_(workspace), address_(std::move(address)) {
    attach(workspace_.documentHolding(address_));
    watch_ = workspace_.link().follow(request::WatchCanvas{address_},
                                      [this](report::CanvasNews news) { take(std::move(news)); });
    connect(&workspace_.debugger(), &Debugger::changed, this, &CanvasModel::breakpointsChanged);
}

Address CanvasModel::addressOf(const BoxId& box) const {
    return childOf(address_, box);
}

Address CanvasModel::addressInside(const BoxId& box, int copy) const {
    const BoxInfo* known = info(box);
    return known != nullptr && known->isClone ? childOf(addressOf(box), std::to_string(copy)) : addressOf(box);
}

const Patch& CanvasModel::patch() const {
    static const Patch empty;
    if (!document_)
        return empty;
    if (patchRevision_ != document_->revision()) {
        patch_ = document_->patch().canvas(path_);
        patchRevision_ = document_->revision();
    }
    return patch_ != nullptr ? *patch_ : empty;
}

bool CanvasModel::isPdDialect() const {
    return document_ && document_->patch().properties["dialect"].text() == "pd";
}

bool CanvasModel::edit(std::vector<edit::Step> steps, const QString& label, Merge merge) {
    return document_ && document_->edit({path_, std::move(steps)}, label, merge);
}

const BoxInfo* CanvasModel::info(const BoxId& box) const {
    const auto found = info_.boxes.find(box);
    return found != info_.boxes.end() ? &found->second : nullptr;
}

const Property& CanvasModel::view(const BoxId& box) const {
    static const Property none;
    const auto found = views_.find(box);
    return found != views_.end() ? found->second : none;
}

void CanvasModel::gesture(const BoxId& box, Atoms message) {
    workspace_.gesture(addressOf(box), std::move(message));
}

void CanvasModel::send(const BoxId& box, int inlet, Atoms message) {
    workspace_.link().send(request::SendToInlet{addressOf(box), inlet, std::move(message)});
}

std::unique_ptr<Probe> CanvasModel::probe(const Port& outlet) {
    return std::make_unique<Probe>(workspace_, addressOf(outlet.box), outlet.index);
}

bool CanvasModel::hasBreakpoint(const Cord& cord) const {
    return std::ranges::any_of(workspace_.debugger().breakpoints(), [&](const CordAddress& known) {
        return known.from == cord.from && known.to == cord.to && known.canvas == address_;
    });
}

void CanvasModel::setBreakpoint(const Cord& cord, bool on) {
    workspace_.debugger().setBreakpoint({address_, cord.from, cord.to}, on);
}

std::optional<Cord> CanvasModel::pausedCord() const {
    const Chain& chain = workspace_.debugger().chain();
    if (chain.empty() || chain.back().cord.canvas != address_)
        return std::nullopt;
    return Cord{chain.back().cord.from, chain.back().cord.to};
}

double CanvasModel::cost(const BoxId& box) const {
    const auto found = costs_.find(box);
    return found != costs_.end() && workspace_.isProfiling() ? found->second : 0;
}

void CanvasModel::attach(std::shared_ptr<Document> document) {
    if (document_)
        document_->disconnect(this);
    document_ = std::move(document);
    patchRevision_.reset();
    if (!document_)
        return;
    path_ = pathBelow(address_, document_->root());
    connect(document_.get(), &Document::changed, this, &CanvasModel::documentChanged);
    connect(document_.get(), &Document::replaced, this, &CanvasModel::announceReset);
}

void CanvasModel::documentChanged(const Edit& change) {
    const auto [mine, theirs] = std::ranges::mismatch(path_, change.canvas);
    if (mine == path_.end() && theirs == change.canvas.end()) {
        Q_EMIT changed(change.steps);
    } else if (mine == path_.end()) {
        Q_EMIT changedInside(*theirs);
    } else if (theirs == change.canvas.end()) {
        const auto touchesAncestor = [ancestor = *mine](const edit::Step& step) {
            const BoxId* id = boxMadeOrRemoved(step);
            return id != nullptr && *id == ancestor;
        };
        if (std::ranges::any_of(change.steps, touchesAncestor))
            announceReset();
    }
}

void CanvasModel::announceReset() {
    const bool exists = document_ && document_->patch().canvas(path_) != nullptr;
    const bool wasGone = std::exchange(isGone_, !exists);
    const QPointer alive(this);
    Q_EMIT reset();
    if (alive && !exists && !wasGone)
        Q_EMIT gone();
}

void CanvasModel::take(report::CanvasNews report) {
    if (report.isGone) {
        // An undo may have brought the canvas back since.
        if (!workspace_.documentHolding(address_) || document_ == nullptr || document_->isAbstraction()) {
            attach(nullptr);
            announceReset();
        }
        return;
    }
    if (const auto& identity = report.identity) {
        info_ = {{}, identity->instanceNumber, identity->arguments, std::move(info_.searchFolders)};
        views_.clear();
    }
    if (report.searchFolders)
        info_.searchFolders = std::move(*report.searchFolders);
    for (const BoxId& id : report.removed) {
        info_.boxes.erase(id);
        views_.erase(id);
    }
    std::vector<BoxId> described;
    for (auto& [id, box] : report.boxes) {
        described.push_back(id);
        info_.boxes.insert_or_assign(id, std::move(box));
    }
    std::vector<BoxId> redrawn;
    for (auto& [id, view] : report.views) {
        if (view.isNull() && views_.erase(id) == 0)
            continue;
        redrawn.push_back(id);
        views_.insert_or_assign(id, std::move(view));
    }
    if (report.costs)
        costs_ = {report.costs->begin(), report.costs->end()};

    // Whoever hears one of these signals may let go of the model.
    const QPointer alive(this);
    if (const auto& identity = report.identity) {
        auto document = identity->root.path.empty()
                            ? workspace_.documentHolding(identity->root)
                            : workspace_.abstractionAt(identity->root, identity->file, identity->contents);
        if (document != document_) {
            attach(std::move(document));
            announceReset();
        }
    }
    if (alive && !described.empty())
        Q_EMIT infoChanged(described);
    if (alive && !redrawn.empty())
        Q_EMIT viewsChanged(redrawn);
    if (alive && report.costs)
        Q_EMIT costsChanged();
}

} // namespace cordage
