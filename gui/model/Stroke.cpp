#include "gui/model/Stroke.h"

#include "core/patch/PatchFile.h"
#include "core/patch/model/Widgets.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {

namespace {

/// What is drawn on an abstraction's panel from outside is saved with the parent, if it is an array and that is JSON.
bool isSavedWith(const Document* history, const CanvasModel& canvas, const BoxId& box) {
    const Box* drawn = canvas.patch().find(box);
    return history == canvas.document() || (history != nullptr && drawn != nullptr && drawn->type == box_type::array &&
                                            formatOf(history->name().toStdString()) != PatchFormat::Pd);
}

} // namespace

Stroke::Stroke(const CanvasModel& canvas, const BoxId& box, Document* history, bool isKept, QString label, Merge merge)
    : workspace_(canvas.workspace()), box_(canvas.addressOf(box)), history_(history),
      saved_(isKept && isSavedWith(history, canvas, box) ? Saved::Yes : Saved::No), label_(std::move(label)),
      merge_(merge) {}

void Stroke::send(Atoms gesture) {
    const bool isFirst = !memory_;
    if (isFirst)
        memory_ = std::make_shared<const Lease>(workspace_.link().keep());
    workspace_.link().send(request::Draw{memory_->id(), box_, std::move(gesture)});
    const auto touch = [history = history_, saved = saved_, address = box_] {
        if (history && saved == Saved::Yes)
            Q_EMIT history->stateTouched(address);
    };
    if (history_ && isFirst) {
        const auto flip = [&workspace = workspace_, address = box_, memory = memory_, touch] {
            workspace.link().send(request::FlipStroke{memory->id(), address});
            touch();
        };
        history_->record(flip, label_, saved_, merge_);
    }
    touch();
}

} // namespace cordage
