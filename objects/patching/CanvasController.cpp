#include "objects/patching/CanvasController.h"

#include "core/engine/Engine.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Factory.h"
#include "core/engine/object/Declare.h"
#include "core/message/Text.h"
#include "core/patch/pd/PdRecord.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

Property numberList(AtomSpan atoms, std::size_t first, std::size_t count) {
    Property::List numbers;
    for (std::size_t index = first; index < first + count; ++index)
        numbers.emplace_back(atomAt(atoms, index).number());
    return numbers;
}

bool containsWords(AtomSpan words, AtomSpan sought, bool wholeWords) {
    const auto fits = [wholeWords](const Atom& word, const Atom& part) {
        return word == part || (!wholeWords && word.isSymbol() && part.isSymbol() &&
                                word.symbol().text().find(part.symbol().text()) != std::string_view::npos);
    };
    return !std::ranges::search(words, sought, fits).empty();
}

} // namespace

CanvasController::CanvasController(const Setup& setup) : Object(setup), publication_(*this, canvas(), {}) {
    constexpr std::string_view json = ".json";
    const std::string_view name = canvas().name().text();
    rename(canvas().name());
    if (canvas().isFile() && name.ends_with(json))
        formerName_.rename(Symbol(fmt::format("pd-{}.pd", name.substr(0, name.size() - json.size()))));
}

Class CanvasController::declare() {
    using Self = CanvasController;
    Declare<Self> type("#canvas", "What a canvas does with messages sent to pd-NAME, or to a name from [namecanvas].");
    type.hidden()
        .on<&Self::addBox>("obj x y text...", "Adds an object box.")
        .on<&Self::addBox>("msg x y text...", "Adds a message box.")
        .on<&Self::addBox>("text x y text...", "Adds a comment.")
        .on<&Self::addBox>("floatatom x y width low high side label receive send", "Adds a number box.")
        .on<&Self::addBox>("symbolatom x y width low high side label receive send", "Adds a symbol box.")
        .on<&Self::addBox>("listbox x y width low high side label receive send", "Adds a list box.")
        .on<&Self::addBox>("graph name x1 y1 x2 y2 left top right bottom", "Adds an empty graph.")
        .on<&Self::addBox>("array name size float flags", "Adds an array to this graph.")
        .on<&Self::setWidth>("f width", "Sets the width of the newest box, in characters.")
        .on<&Self::connect>("connect from outlet to inlet", "Adds a cord. Boxes and ports count from 0.")
        .on<&Self::disconnect>("disconnect from outlet to inlet", "Removes a cord.")
        .on("clear", "Removes every box.",
            [](Self& self) {
                self.scalars_.willClear();
                self.selectAll();
                self.removeSelection();
            })
        .on<&Self::selectAll>("selectall", "Marks every box for 'cut'.")
        .on<&Self::find>("find text whole", "Marks the first box with this text for 'cut'. 1 matches whole words only.")
        .on<&Self::findAgain>("findagain", "Marks the next such box instead.")
        .on<&Self::removeSelection>("cut", "Removes the marked boxes.")
        .on("loadbang", "Fires every [loadbang] inside, as if the canvas had just loaded.",
            [](Self& self) { self.canvas().loadbang(); })
        .on("declare flags...", "Does what a [declare] box would.",
            [](Self& self, AtomSpan flags) { self.canvas().scope().declare(flags); })
        .on<&Self::rename>("rename name", "Answers to pd-NAME until the patch is closed.");

    type.on("scalar template values...", "Adds a scalar, with its fields in the template's order.",
            [](Self& self, AtomSpan words) { self.scalars_.addScalar(words); })
        .on("read file format", "Replaces every box with the scalars in a data file. With cr, rows end its lines.",
            [](Self& self, Symbol file, Symbol format) { self.scalars_.read(file, format); })
        .on("mergefile file format", "Adds the scalars in a data file.",
            [](Self& self, Symbol file, Symbol format) { self.scalars_.merge(file, format); })
        .on("write file format", "Writes the scalars and their templates to a data file.",
            [](Self& self, Symbol file, Symbol format) { self.scalars_.write(file, format); })
        .on("sort", "Puts the scalars in order of their field x.", [](Self& self) { self.scalars_.sort(); });

    type.on<&Self::setCoordinates>("coords left top right bottom width height mode x y",
                                   "Sets the range of values and the part shown on the parent. "
                                   "Mode 1 shows it, and 2 also hides the name.")
        .on<&Self::setFromDialog>("donecanvasdialog xunit yunit mode left top right bottom width height x y",
                                  "The same in another order, with the value of a pixel if the mode is 0.")
        .on<&Self::setShownArea>("goprect x y width height", "Moves the part shown on the parent, and may resize it.")
        .on<&Self::setMarks>("xticks origin step big", "Puts ticks on a graph's top and bottom.")
        .on<&Self::setMarks>("yticks origin step big", "Puts ticks on a graph's sides.")
        .on<&Self::setMarks>("xlabel y values...", "Labels values along a graph's x axis.")
        .on<&Self::setMarks>("ylabel x values...", "Labels values along a graph's y axis.")
        .on("bounds left top right bottom", "Sets a graph's range of values.",
            [](Self& self, AtomSpan edges) {
                self.setProperties({{"range", numberList(edges, 0, 4)}});
            })
        .on("setbounds left top right bottom", "Sets where the window opens.",
            [](Self& self, double left, double top, double right, double bottom) {
                self.setProperties({{"window", Property::List{left, top, right - left, bottom - top}}});
            });

    return type.on<&Self::askHost>("vis open", "Opens or closes the window.")
        .on<&Self::askHost>("editmode on", "Switches between editing and running.")
        .on<&Self::askHost>("dirty on", "Marks the patch as changed, or as saved.")
        .on("menusave", "Saves the patch.",
            [](Self& self, const Message& message) {
                if (mayAccess(self, self.canvas().scope().file))
                    self.askHost(message);
            })
        .on<&Self::askHost>("menusaveas", "Asks for a file name and saves the patch.")
        .on<&Self::askHost>("menuclose force", "Closes the patch; with 1, without asking about changes.");
}

void CanvasController::gesture(const Message& message) {
    if (message.selector == "visible")
        visible_ = atomAt(message.arguments, 0).number() != 0;
}

void CanvasController::rename(Symbol name) {
    const Symbol prefixed = name.empty() ? name : Symbol("pd-" + name.string());
    subscription_.rename(prefixed);
    publication_.rename(prefixed);
}

void CanvasController::askHost(const Message& message) {
    engine().host().request(*this, message);
}

void CanvasController::addBox(const Message& record) {
    std::optional<Box> added = boxFromRecord(record.selector, record.arguments);
    if (!added)
        return error("'{}' does not describe a box", formatMessage(record));
    added->id = canvas().freshId();
    noteEditByMessage(canvas().scope());
    canvas().apply({edit::InsertBox{std::move(*added)}});
}

void CanvasController::setWidth(int width) {
    if (canvas().objects().empty())
        return;
    const Box& newest = canvas().objects().back()->box();
    canvas().apply({edit::PlaceBox{newest.id, newest.at, std::max(width, 0)}});
}

Object* CanvasController::numbered(int number) const {
    const auto objects = canvas().objects();
    if (number >= 0 && static_cast<std::size_t>(number) < objects.size())
        return objects[static_cast<std::size_t>(number)].get();
    error("there is no box {} among the {} in '{}'", number, objects.size(), canvas().name().text());
    return nullptr;
}

void CanvasController::connect(int from, int outletIndex, int to, int inletIndex) {
    const Object* source = numbered(from);
    const Object* sink = source != nullptr ? numbered(to) : nullptr;
    if (sink == nullptr)
        return;
    const auto has = [](const Object& object, int port, std::size_t ports) {
        return port >= 0 && (isBroken(object) || static_cast<std::size_t>(port) < ports);
    };
    if (!has(*source, outletIndex, source->outlets().size()))
        return error("box {} has no outlet {} to connect", from, outletIndex);
    if (!has(*sink, inletIndex, sink->inlets().size()))
        return error("box {} has no inlet {} to connect", to, inletIndex);
    canvas().apply({edit::InsertCord{{{source->box().id, outletIndex}, {sink->box().id, inletIndex}}}});
}

void CanvasController::disconnect(int from, int outletIndex, int to, int inletIndex) {
    // Patches disconnect just in case, so a cord that is not there is no error.
    const auto objects = canvas().objects();
    const auto at = [&](int number) {
        return number >= 0 && number < std::ssize(objects) ? objects[static_cast<std::size_t>(number)].get() : nullptr;
    };
    const LiveCord cord{at(from), outletIndex, at(to), inletIndex};
    if (cord.from != nullptr && cord.to != nullptr && canvas().cords().contains(cord))
        canvas().apply({edit::RemoveCord{{{cord.from->box().id, outletIndex}, {cord.to->box().id, inletIndex}}}});
}

void CanvasController::selectAll() {
    selection_.clear();
    for (const auto& object : canvas().objects())
        selection_.push_back(object->box().id);
}

void CanvasController::find(Symbol text, double wholeWords) {
    sought_ = text;
    seeksWholeWords_ = wholeWords != 0;
    matchesPassed_ = 0;
    findAgain();
}

void CanvasController::findAgain() {
    const Atoms sought = parseAtoms(sought_.text());
    std::size_t toSkip = matchesPassed_++;
    selection_.clear();
    for (const auto& object : canvas().objects())
        if (containsWords(parseAtoms(object->box().text), sought, seeksWholeWords_) && toSkip-- == 0)
            return selection_.push_back(object->box().id);
}

void CanvasController::removeSelection() {
    std::vector<edit::Step> steps;
    for (; !selection_.empty(); selection_.pop_back())
        if (canvas().find(selection_.back()) != nullptr)
            steps.emplace_back(edit::RemoveBox{selection_.back()});
    canvas().apply(std::move(steps));
}

void CanvasController::setProperties(std::vector<Properties::Entry> properties) {
    std::vector<edit::Step> steps;
    for (auto& [name, value] : properties)
        if (canvas().properties()[name] != value)
            steps.emplace_back(edit::SetPatchProperty{std::move(name), std::move(value)});
    canvas().apply(std::move(steps));
}

void CanvasController::setCoordinates(AtomSpan arguments) {
    setProperties(propertiesFromCoords(arguments));
}

void CanvasController::setFromDialog(AtomSpan arguments) {
    const auto at = [&](std::size_t index) { return atomAt(arguments, index).number(); };
    const int mode = toInt(at(2));
    const bool isShown = (mode & 1) != 0;
    const Property::List& window = canvas().properties()["window"].list();
    // The values at the two edges of an axis, or at its first two pixels when the canvas is not shown on its parent.
    const auto edges = [&](std::size_t axis) -> std::pair<double, double> {
        if (isShown)
            return at(3 + axis) != at(5 + axis) ? std::pair(at(3 + axis), at(5 + axis)) : std::pair(0.0, 1.0);
        const double unit = at(axis) != 0 ? at(axis) : 1;
        const double start = unit < 0 && window.size() == 4 ? -unit * window[2 + axis].number() : 0;
        return {start, start + unit};
    };
    const auto [left, right] = edges(0);
    const auto [top, bottom] = edges(1);
    setCoordinates(std::array<Atom, 9>{left, top, right, bottom, at(7), at(8), isShown ? mode : 0, at(9), at(10)});
}

void CanvasController::setShownArea(AtomSpan arguments) {
    if (arguments.size() < 2)
        return error("'goprect' needs x and y, and may have a width and a height");
    std::vector<Properties::Entry> properties{{"graphOrigin", numberList(arguments, 0, 2)}};
    if (arguments.size() >= 4)
        properties.emplace_back("graphSize", numberList(arguments, 2, 2));
    setProperties(std::move(properties));
}

void CanvasController::setMarks(const Message& message) {
    setProperties({{message.selector.string(), formatAtoms(message.arguments, Digits::All)}});
}

} // namespace cordage::objects
