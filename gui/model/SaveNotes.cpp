#include "gui/model/SaveNotes.h"

#include "core/patch/PatchFile.h"
#include "core/patch/model/BoxData.h"
#include "gui/model/Document.h"

#include <QFileInfo>
#include <fmt/format.h>

namespace cordage {
namespace {

int changedValues(const Patch& before, const Patch& after) {
    int count = 0;
    for (std::size_t index = 0; index < std::min(before.boxes.size(), after.boxes.size()); ++index) {
        const Box& old = before.boxes[index];
        const Box& box = after.boxes[index];
        if (old.id == box.id)
            count += old.patch && box.patch ? changedValues(*old.patch, *box.patch)
                                            : int{old.properties["value"].number() != box.properties["value"].number()};
    }
    return count;
}

bool hasPanelSettings(const Patch& patch) {
    return std::ranges::any_of(patch.boxes, [](const Box& box) {
        return box.patch ? hasPanelSettings(*box.patch) : !box.properties[data_key::inside].isNull();
    });
}

} // namespace

std::vector<std::string> notesOnSaving(const Document& document, const Patch& written, const QString& file,
                                       bool leavesSettings) {
    const std::string name = QFileInfo(file).fileName().toStdString();
    std::vector<std::string> notes;
    if (leavesSettings)
        notes.push_back(fmt::format("{}: what is set on the panel stays with this copy, in the patch that uses it. "
                                    "File > Save Panel as Default gives it to every copy.",
                                    name));
    if (document.isAbstraction())
        if (const int count = changedValues(document.knownState()->addedTo(document.patch()), written); count > 0)
            notes.push_back(fmt::format("{}: every copy now starts with this copy's {}", name,
                                        count == 1 ? "value of 1 widget" : fmt::format("values of {} widgets", count)));
    if (formatOf(name) == PatchFormat::Pd && hasPanelSettings(written))
        notes.push_back(fmt::format("{}: a .pd file cannot hold what is set on the panels of its abstractions; a .json "
                                    "file would",
                                    name));
    return notes;
}

} // namespace cordage
