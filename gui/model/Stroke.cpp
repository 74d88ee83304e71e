#include "gui/model/Stroke.h"

#include "gui/link/StrokeMemory.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

namespace cordage {

Stroke::Stroke(const CanvasModel& canvas, const BoxId& box, Document* history, bool isKept, QString label, Merge merge)
    : workspace_(canvas.workspace()), box_(canvas.addressOf(box)), history_(history),
      // Playing an abstraction from outside is no reason to save any file.
      saved_(isKept && history == canvas.document() ? Saved::Yes : Saved::No), label_(std::move(label)), merge_(merge) {
}

void Stroke::send(Atoms gesture) {
    const bool isFirst = !memory_;
    if (isFirst)
        memory_ = std::make_shared<StrokeMemory>();
    workspace_.play(box_, [memory = memory_, gesture = std::move(gesture)](Object& box) {
        memory->draw(box, Message::from(gesture));
    });
    if (history_ && isFirst) {
        const auto flip = [&workspace = workspace_, address = box_, memory = memory_] {
            workspace.play(address, [memory](Object& box) { memory->flip(box); });
        };
        history_->record(flip, label_, saved_, merge_);
    }
    if (history_ && saved_ == Saved::Yes)
        Q_EMIT history_->stateTouched();
}

} // namespace cordage
