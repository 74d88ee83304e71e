#include "gui/canvas/commands/Commands.h"

#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Put.h"
#include "gui/canvas/commands/Transfer.h"
#include "gui/canvas/commands/Walk.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/canvas/patching/Arrange.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/patching/Connect.h"
#include "gui/canvas/patching/Triggerize.h"
#include "gui/canvas/typing/Typing.h"
#include "gui/model/Workspace.h"

#include <QKeyEvent>

namespace cordage::canvas {

namespace {

using patching::Axis;
using patching::Situation;
using Action = std::function<void(Workbench&)>;

bool always(Workbench& /*bench*/) {
    return true;
}
bool editable(Workbench& bench) {
    return bench.model().document() != nullptr && bench.mode() != CanvasMode::Present;
}
bool anySelected(Workbench& bench) {
    return editable(bench) && !bench.selection().empty();
}
bool boxesSelected(Workbench& bench) {
    return editable(bench) && !bench.selection().boxes.empty();
}
bool presentable(Workbench& bench) {
    return !bench.selection().boxes.empty();
}
bool oneSelected(Workbench& bench) {
    return bench.soleItem() != nullptr;
}
bool textSelected(Workbench& bench) {
    return editable(bench) && bench.soleItem() != nullptr && bench.soleItem()->hasText();
}
bool canvasSelected(Workbench& bench) {
    const Item* item = bench.soleItem();
    return item != nullptr && item->info && item->info->canvases > 0;
}
bool unpackable(Workbench& bench) {
    return editable(bench) && canvasSelected(bench) && !bench.soleItem()->info->isClone;
}
bool cordsSelected(Workbench& bench) {
    return !bench.selection().cords.empty();
}
bool messageCordSelected(Workbench& bench) {
    const Wire* wire = cordsSelected(bench) ? bench.scene().find(*bench.selection().cords.begin()) : nullptr;
    return wire != nullptr && !wire->isSignal;
}

Action performing(const char* label, std::function<patching::Change(const Situation&)> operation) {
    return [label, operation = std::move(operation)](Workbench& bench) {
        bench.perform(operation(bench.situation()), label);
    };
}

Action aligning(Axis axis, double share) {
    return performing("Align", [=](const Situation& now) { return patching::align(now, axis, share); });
}

Action distributing(Axis axis) {
    return performing("Distribute", [=](const Situation& now) { return patching::distribute(now, axis); });
}

Action puttingType(const char* type, int width = 0) {
    return [=](Workbench& bench) { put(bench, {.id = {}, .type = type, .width = width}); };
}

Action puttingText(const char* text) {
    return [=](Workbench& bench) { put(bench, boxFromText(text)); };
}

Action zooming(int steps) {
    // Steps are quarters of an octave, on a scale that always comes back to 100%.
    return [=](Workbench& bench) {
        bench.view().setZoom(std::exp2((std::round(4 * std::log2(bench.viewport().zoom)) + steps) / 4));
    };
}

void selectAll(Workbench& bench) {
    bench.view().setMode(CanvasMode::Edit);
    Selection all;
    for (const Item* item : bench.scene().items())
        all.boxes.insert(item->box.id);
    bench.select(std::move(all));
}

void cut(Workbench& bench) {
    copyToClipboard(bench);
    removeSelection(bench, "Cut");
}

/// What the mouse does in run mode, for those who have only the keyboard.
void playSelected(Workbench& bench) {
    const Item& item = *bench.soleItem();
    const Remote remote{bench.model().workspace().canvas(bench.model().address()), item.box.id};
    static const std::set<std::string_view> valued{box_type::slider, box_type::knob,    box_type::radio,
                                                   box_type::number, box_type::number2, box_type::symbol,
                                                   box_type::list};
    if (!valued.contains(item.box.type)) {
        remote.send({Symbol("click")});
        return;
    }
    const QRectF field(item.bounds.topLeft(), bench.scene().metrics().boxSize(6, 1));
    bench.typing().offerValue({field, item.face->value(), [remote, type = item.box.type](const std::string& text) {
                                   remote.sendValue(type, text);
                               }});
    bench.typing().editValueAt(field.center());
}

void toggleBreakpoint(Workbench& bench) {
    const Cord cord{bench.selection().cords.begin()->from, bench.selection().cords.begin()->to};
    bench.model().setBreakpoint(cord, !bench.model().hasBreakpoint(cord));
}

class TableWriter {
public:
    void menu(const char* name) { menu_ = name; }
    void separator() { ++group_; }
    void add(const char* id, const char* title, const char* keys, bool (*isEnabled)(Workbench&), Action run) {
        entries.push_back({{id, menu_, group_, title, keys}, isEnabled, std::move(run)});
    }

    std::vector<CommandEntry> entries;

private:
    const char* menu_ = "";
    int group_ = 0;
};

void writeEditMenu(TableWriter& table) {
    table.menu("Edit");
    table.add("edit.cut", "Cut", "Ctrl+X", boxesSelected, cut);
    table.add("edit.copy", "Copy", "Ctrl+C", boxesSelected, copyToClipboard);
    table.add("edit.paste", "Paste", "Ctrl+V", editable, pasteFromClipboard);
    table.add("edit.pasteReplace", "Paste Replace", "Ctrl+Alt+V", boxesSelected, pasteReplacing);
    table.add("edit.duplicate", "Duplicate", "Ctrl+D", anySelected, duplicate);
    table.add("edit.delete", "Delete", "Del; Backspace", anySelected,
              [](Workbench& bench) { removeSelection(bench, "Delete"); });
    table.add("edit.text", "Edit Text", "F2", textSelected,
              [](Workbench& bench) { bench.typing().begin(bench.soleItem()->box.id, Typing::Start::Afresh); });
    table.add("edit.play", "Click or Set Value", "Ctrl+Shift+Return", oneSelected, playSelected);
    table.separator();
    table.add("edit.selectAll", "Select All", "Ctrl+A", editable, selectAll);
    table.add("edit.selectNext", "Also Select Next Box", "Alt+Right", editable,
              [](Workbench& bench) { extendSelection(bench, 1); });
    table.add("edit.selectPrevious", "Also Select Previous Box", "Alt+Left", editable,
              [](Workbench& bench) { extendSelection(bench, -1); });
    table.add("edit.followCord", "Follow Cord", "Alt+Down", anySelected, followCord);
    table.separator();
    table.add("edit.connect", "Connect or Disconnect", "Ctrl+K", anySelected,
              performing("Connect", patching::connectSelection));
    table.add("edit.triggerize", "Triggerize", "Ctrl+T", anySelected, performing("Triggerize", patching::triggerize));
}

void writePutMenu(TableWriter& table) {
    table.menu("Put");
    table.add("put.object", "Object", "Ctrl+1", editable, puttingType("object"));
    table.add("put.message", "Message", "Ctrl+2", editable, puttingType("message"));
    table.add("put.number", "Number", "Ctrl+3", editable, puttingType("number", 5));
    table.add("put.list", "List", "Ctrl+4", editable, puttingType("list", 20));
    table.add("put.comment", "Comment", "Ctrl+5", editable, puttingType("comment"));
    table.add("put.symbol", "Symbol", "Ctrl+6", editable, puttingType("symbol", 10));
    table.separator();
    table.add("put.bang", "Bang", "Ctrl+Shift+B", editable, puttingType("bang"));
    table.add("put.toggle", "Toggle", "Ctrl+Shift+T", editable, puttingType("toggle"));
    table.add("put.number2", "Number2", "Ctrl+Shift+N", editable, puttingType("number2"));
    table.add("put.vslider", "Vertical Slider", "Ctrl+Shift+V", editable, puttingText("vsl"));
    table.add("put.hslider", "Horizontal Slider", "Ctrl+Shift+J", editable, puttingText("hsl"));
    table.add("put.vradio", "Vertical Radio", "Ctrl+Shift+D", editable, puttingText("vradio"));
    table.add("put.hradio", "Horizontal Radio", "Ctrl+Shift+I", editable, puttingText("hradio"));
    table.add("put.knob", "Knob", "Ctrl+Shift+K", editable, puttingType("knob"));
    table.add("put.keyboard", "Keyboard", "Ctrl+Shift+Y", editable, puttingType("keyboard"));
    table.add("put.panel", "Panel", "Ctrl+Shift+C", editable, puttingType("panel"));
    table.separator();
    table.add("put.scope", "Scope", "Ctrl+7", editable, puttingText("scope~"));
    table.add("put.spectrum", "Spectrum", "Ctrl+8", editable, puttingText("spectrum~"));
    table.add("put.meter", "Meter", "Ctrl+9", editable, puttingText("meter~"));
    table.add("put.vu", "VU Meter", "Ctrl+Shift+U", editable, puttingType("vu"));
    table.separator();
    table.add("put.graph", "Graph", "Ctrl+Shift+G", editable, [](Workbench& bench) { put(bench, newGraph()); });
    table.add("put.array", "Array", "Ctrl+Shift+A", editable,
              [](Workbench& bench) { put(bench, newArray(bench.model().document()->patch())); });
}

void writeArrangeMenu(TableWriter& table) {
    table.menu("Arrange");
    table.add("arrange.tidy", "Tidy Up", "Ctrl+Shift+R", editable, performing("Tidy Up", patching::tidy));
    table.separator();
    table.add("arrange.left", "Align Left", "Alt+Shift+Left", boxesSelected, aligning(Axis::Across, 0));
    table.add("arrange.centre", "Align Centres", "Alt+Shift+C", boxesSelected, aligning(Axis::Across, 0.5));
    table.add("arrange.right", "Align Right", "Alt+Shift+Right", boxesSelected, aligning(Axis::Across, 1));
    table.add("arrange.top", "Align Top", "Alt+Shift+Up", boxesSelected, aligning(Axis::Down, 0));
    table.add("arrange.middle", "Align Middles", "Alt+Shift+M", boxesSelected, aligning(Axis::Down, 0.5));
    table.add("arrange.bottom", "Align Bottom", "Alt+Shift+Down", boxesSelected, aligning(Axis::Down, 1));
    table.add("arrange.across", "Distribute Across", "Alt+Shift+X", boxesSelected, distributing(Axis::Across));
    table.add("arrange.down", "Distribute Down", "Alt+Shift+Y", boxesSelected, distributing(Axis::Down));
    table.separator();
    table.add("arrange.subpatch", "Make Subpatch", "Ctrl+Alt+S", boxesSelected, moveToSubpatch);
    table.add("arrange.abstraction", "Make Abstraction…", "Ctrl+Alt+A", boxesSelected, askForAbstraction);
    table.add("arrange.unpack", "Unpack Contents", "Ctrl+Alt+U", unpackable, unpackSelected);
    table.separator();
    table.add("arrange.present", "Add to or Remove from Presentation", "Ctrl+Alt+P", presentable,
              performing("Presentation", patching::togglePresented));
}

void writeViewMenu(TableWriter& table) {
    table.menu("View");
    table.add("view.zoomIn", "Zoom In", "Ctrl++; Ctrl+=", always, zooming(1));
    table.add("view.zoomOut", "Zoom Out", "Ctrl+-", always, zooming(-1));
    table.add("view.actualSize", "Actual Size", "Ctrl+0", always, [](Workbench& bench) { bench.view().setZoom(1); });
    table.add("view.fit", "Zoom to Fit", "Ctrl+Alt+0", always, &Workbench::zoomToFit);
    table.separator();
    table.add("view.open", "Open Box", "Ctrl+Return", canvasSelected,
              [](Workbench& bench) { Q_EMIT bench.view().openRequested(BoxId(bench.soleItem()->box.id)); });
    table.add("view.probe", "Pin or Unpin Probe", "Ctrl+Alt+O", cordsSelected, [](Workbench& bench) {
        for (const Ends& cord : bench.selection().cords)
            bench.probes().togglePin(cord);
    });
    table.add("view.breakpoint", "Set or Clear Breakpoint", "Ctrl+Alt+B", messageCordSelected, toggleBreakpoint);
}

} // namespace

const std::vector<CommandEntry>& commandTable() {
    static const std::vector<CommandEntry> entries = [] {
        TableWriter table;
        for (const auto write : {writeEditMenu, writePutMenu, writeArrangeMenu, writeViewMenu}) {
            write(table);
            table.separator();
        }
        return table.entries;
    }();
    return entries;
}

const CommandEntry* findCommand(const QString& id) {
    const auto& table = commandTable();
    const auto entry = std::ranges::find_if(table, [&](const CommandEntry& each) { return each.command.id == id; });
    return entry != table.end() ? &*entry : nullptr;
}

bool runCommandFor(Workbench& bench, const QKeyEvent& event) {
    const QKeySequence pressed(
        QKeyCombination(event.modifiers() & ~Qt::KeypadModifier, static_cast<Qt::Key>(event.key())));
    for (const CommandEntry& entry : commandTable()) {
        if (QKeySequence::listFromString(entry.command.keys).contains(pressed) && entry.isEnabled(bench)) {
            bench.view().run(entry.command.id);
            return true;
        }
    }
    return false;
}

} // namespace cordage::canvas
