#include "gui/help/HelpPatch.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/help/HelpSheet.h"
#include "gui/help/Recipe.h"

#include <fmt/format.h>
#include <set>

namespace cordage {
namespace help {
namespace {

constexpr double margin = 20;
constexpr double rowGap = 7;
/// Each row starts a little further right than the one above, whose cord then passes it by.
constexpr double stagger = 9;
constexpr double noteColumn = 300;
constexpr int noteColumns = 72;

/// A box with the ports that its arguments give it.
struct Subject {
    Box box;
    std::string_view description;
    std::vector<ObjectInfo::Port> inlets{};
    std::vector<ObjectInfo::Port> outlets{};
    /// Of an abstraction's panel.
    double height = 0;
};

struct Feed {
    std::string chain;
    std::string_view note;
};

std::string noteOn(const ObjectInfo::Port& port) {
    return port.description.empty() ? std::string(port.name) : fmt::format("{}: {}", port.name, port.description);
}

Symbol selectorOf(std::string_view link) {
    const Box box = Sheet::boxFor(link);
    if (box.type != box_type::message)
        return box.type == box_type::object ? Symbol() : Symbol(box.type == box_type::bang ? "bang" : "float");
    Atoms words = parseAtoms(link);
    words.erase(std::ranges::find_if(words, &Atom::isSeparator), words.end());
    return Message::from(words).selector;
}

/// Empty for a message whose arguments cannot be guessed.
std::string exampleOf(const ObjectInfo::Phrase& method, const Recipe& recipe) {
    if (const auto known = recipe.messages.find(method.usage); known != recipe.messages.end())
        return known->second;
    if (method.usage == "float")
        return std::string(box_type::number);
    const bool standsAlone = method.usage.find(' ') == std::string_view::npos && method.usage != "pointer";
    return standsAlone ? std::string(method.usage) : "";
}

std::vector<Feed> feedsOf(const ObjectInfo::Port& inlet, std::size_t index, const Recipe& recipe) {
    std::vector<Feed> feeds;
    std::set<std::string_view> shown;
    for (const std::string& chain : index < recipe.inlets.size() ? recipe.inlets[index] : std::vector<std::string>()) {
        const Symbol selector = selectorOf(Sheet::linksOf(chain).back());
        const auto method = std::ranges::find(inlet.methods, selector.text(), &ObjectInfo::Phrase::firstWord);
        const bool isKnown = method != inlet.methods.end();
        const std::string_view note = isKnown ? method->description : inlet.description;
        const bool isNew = shown.insert(isKnown ? method->firstWord() : "anything").second;
        feeds.push_back({chain, isNew ? note : ""});
    }
    if (inlet.isSignal && feeds.empty())
        feeds.push_back({index == 0 ? "[osc~ 220]" : std::string(box_type::number), inlet.description});
    if (recipe.only && (index == 0 || !feeds.empty()))
        return feeds;
    for (const ObjectInfo::Phrase& method : inlet.methods)
        if (std::string chain = exampleOf(method, recipe);
            !chain.empty() && !shown.contains(method.firstWord()) && !(inlet.isSignal && chain == box_type::number))
            feeds.push_back({std::move(chain), method.description});
    if (feeds.empty() && inlet.methods.empty())
        feeds.push_back({std::string(box_type::number), inlet.description});
    return feeds;
}

class Author {
public:
    Author(Subject subject, const Recipe& recipe) : subject_(std::move(subject)), recipe_(recipe) {}

    Patch write() && {
        const std::size_t ports = std::max(subject_.inlets.size(), subject_.outlets.size());
        if (subject_.box.type == box_type::object && ports > 1)
            subject_.box.width =
                static_cast<int>(std::max(subject_.box.text.size(), std::min<std::size_t>(6 * ports, 28)));
        y_ = sheet_.addComment(subject_.description, {margin, 15}, 96) + 18;

        std::vector<std::pair<BoxId, int>> sources;
        for (std::size_t index = 0; index < subject_.inlets.size(); ++index) {
            x_ = std::max(x_, portX(index, subject_.inlets.size()));
            const ObjectInfo::Port& inlet = subject_.inlets[index];
            const std::string about = noteOn(inlet);
            bool isFirst = index > 0;
            for (const Feed& feed : feedsOf(inlet, index, recipe_)) {
                sources.emplace_back(addRow(feed.chain, std::exchange(isFirst, false) ? about : feed.note).last, index);
                x_ += stagger;
            }
        }
        subject_.box.at = {margin, y_ + (sources.empty() ? 0 : 20)};
        const Sheet::Chain box = sheet_.add(subject_.box);
        for (const auto& [source, inlet] : sources)
            sheet_.connect({source, 0}, {box.first, inlet});
        y_ = std::max(box.end.y, subject_.box.at.y + heightOfWidget()) + 28;
        addOutlets(box.first);
        addCompany();
        return std::move(sheet_.patch());
    }

private:
    double portX(std::size_t index, std::size_t count) const {
        const double span = Sheet::widthOf(subject_.box.width) - 13;
        return margin + (count > 1 ? span * static_cast<double>(index) / static_cast<double>(count - 1) : 0);
    }

    /// A sheet knows the sizes of only a few.
    double heightOfWidget() const {
        const Box& box = subject_.box;
        const bool isTall = box.type == box_type::vu || (box.properties["vertical"].flag());
        return isTall ? 200 : widgetType(box.type) != nullptr ? 70 : subject_.height;
    }

    /// Ends a row with a note to the right of its boxes.
    void annotate(const Sheet::Chain& boxes, std::string_view note) {
        const double below = sheet_.addComment(note, {std::max(noteColumn, boxes.end.x + 12), y_}, noteColumns);
        y_ = std::max(boxes.end.y, below) + rowGap;
    }

    Sheet::Chain addRow(std::string_view chain, std::string_view note) {
        const Sheet::Chain added = sheet_.addChain(chain, {x_, y_});
        annotate(added, note);
        return added;
    }

    /// From right to left, so that no cord crosses a display.
    void addOutlets(const BoxId& box) {
        std::vector<int> signals;
        for (std::size_t index = subject_.outlets.size(); index-- > 0;) {
            const ObjectInfo::Port& outlet = subject_.outlets[index];
            const std::string note = noteOn(outlet);
            const Port port{box, static_cast<int>(index)};
            x_ = portX(index, subject_.outlets.size());
            if (outlet.isSignal) {
                signals.insert(signals.begin(), port.index);
                y_ = sheet_.addComment(note, {noteColumn, y_}, noteColumns) + rowGap;
            } else {
                sheet_.connect(port, {addDisplay(outlet, note), 0});
            }
        }
        if (!signals.empty())
            addSignalDisplay({box, signals.front()}, {box, signals[signals.size() > 1 ? 1 : 0]});
    }

    BoxId addDisplay(const ObjectInfo::Port& outlet, std::string_view note) {
        if (outlet.description.starts_with("A bang") || outlet.description.starts_with("Bangs") ||
            outlet.description == "The bangs." || outlet.name == "bang")
            return addRow("bang", note).first;
        // Only [list] makes any message fit a list box.
        const Sheet::Chain adapter = sheet_.addChain("[list]", {x_, y_});
        const Sheet::Chain display = sheet_.add({{}, std::string(box_type::list), {}, {x_, adapter.end.y + 10}, 16});
        sheet_.connect({adapter.last, 0}, {display.first, 0});
        annotate(display, note);
        return adapter.first;
    }

    void addSignalDisplay(const Port& left, const Port& right) {
        if (recipe_.show == "number") {
            const Sheet::Chain clock = sheet_.addChain("[loadbang] -> [metro 50]", {margin + 70, y_ - 20});
            const Sheet::Chain display = sheet_.addChain("[snapshot~] -> number", {margin, clock.end.y + 14});
            sheet_.connect(left, {display.first, 0});
            sheet_.connect({clock.last, 0}, {display.first, 0});
            y_ = display.end.y + rowGap;
            return;
        }
        const bool isHeard = recipe_.show != "scope";
        const Sheet::Chain display = sheet_.addChain(recipe_.show == "spectrum" ? "[spectrum~]" : "[scope~]",
                                                     {isHeard ? noteColumn : margin, y_ + 6});
        sheet_.connect(left, {display.first, 0});
        if (isHeard) {
            const BoxId output = sheet_.addChain("[output~ 75]", {margin, y_ + 36}).first;
            sheet_.connect(left, {output, 0});
            sheet_.connect(right, {output, 1});
        }
        y_ = display.end.y + rowGap;
    }

    void addCompany() {
        constexpr double rightEdge = 520;
        Point at{margin, y_ + 16};
        for (const std::string& chain : recipe_.beside) {
            const Point end = sheet_.addChain(chain, at).end;
            y_ = std::max(y_, end.y);
            at = end.x < rightEdge ? Point{end.x + 24, at.y} : Point{margin, y_ + 16};
        }
    }

    Subject subject_;
    const Recipe& recipe_;
    Sheet sheet_;
    double x_ = margin;
    double y_ = 0;
};

Subject subjectOf(const ObjectInfo& declaration, const Recipe& recipe) {
    const std::string text = std::string(declaration.name) + (recipe.arguments.empty() ? "" : " ") + recipe.arguments;
    Subject subject{boxFromText(text), declaration.description, declaration.inlets, declaration.outlets,
                    declaration.panelHeight};
    if (declaration.isHidden)
        subject.box = {.id = {}, .type = std::string(declaration.boxType), .width = 12};
    subject.box.id = "subject";
    return subject;
}

} // namespace
} // namespace help

Box boxToTry(const ObjectInfo& object) {
    return help::subjectOf(object, help::Recipe::forObject(object.name)).box;
}

Patch makeHelpPatch(const ObjectInfo& object, const ObjectInfo& made) {
    const help::Recipe recipe = help::Recipe::forObject(object.name);
    help::Subject subject = help::subjectOf(object, recipe);
    subject.inlets = made.inlets;
    subject.outlets = made.outlets;
    return help::Author(std::move(subject), recipe).write();
}

Patch makeHelpPatch(const ObjectInfo& abstraction) {
    help::Recipe recipe{.arguments = abstraction.exampleArguments};
    for (const ObjectInfo::Port& inlet : abstraction.inlets) {
        const bool takesSound =
            inlet.isSignal && (recipe.inlets.empty() || inlet.name == "right" || inlet.name == "carrier");
        recipe.inlets.emplace_back(takesSound ? 1 : 0, inlet.name == "carrier" ? "[saw~ 110]" : "[audition~ 0]");
        for (const ObjectInfo::Phrase& method : inlet.methods)
            if (!method.example.empty())
                recipe.messages.emplace(method.usage, method.example);
    }
    return help::Author(help::subjectOf(abstraction, recipe), recipe).write();
}

} // namespace cordage
