#include "gui/model/AbstractionSummary.h"

#include "core/patch/PatchFile.h"

namespace cordage {

QString abstractionSummary(const QString& file) {
    try {
        const Patch patch = loadPatch(file.toStdString()).patch;
        const Box* topmost = nullptr;
        for (const Box& box : patch.boxes)
            if (box.type == box_type::comment && (topmost == nullptr || box.at.y < topmost->at.y))
                topmost = &box;
        return topmost != nullptr ? QString::fromStdString(topmost->text) : QString();
    } catch (const FileError&) {
        return {};
    }
}

} // namespace cordage
