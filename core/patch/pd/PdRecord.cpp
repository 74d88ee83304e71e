#include "core/patch/pd/PdRecord.h"

#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdWidgets.h"

#include <algorithm>

namespace cordage {
namespace pd {
namespace {

Box textBox(std::string_view type, Tokens words) {
    return {.id = {}, .type = std::string(type), .text = textFromTokens(words)};
}

/// The form that files had before graphs were subpatches: a name, the range, and two corners in pixels.
Box readOldGraph(Tokens arguments) {
    const auto at = [&](std::size_t index) { return numberAt(arguments, index); };
    const bool hasRange = at(1) != at(3) && at(2) != at(4);
    const bool hasCorners = at(5) != at(7) && at(6) != at(8);
    const bool upward = at(6) > at(8);
    auto graph = std::make_shared<Patch>();
    if (!arguments.empty())
        graph->properties.set("name", nameFromToken(arguments[0]));
    graph->properties.set("graphOnParent", true);
    graph->properties.set("range", hasRange ? Property::List{at(1), at(upward ? 4 : 2), at(3), at(upward ? 2 : 4)}
                                            : Property::List{0, 1, 100, -1});
    graph->properties.set("graphSize", hasCorners ? Property::List{std::abs(at(7) - at(5)), std::abs(at(8) - at(6))}
                                                  : Property::List{200, 140});
    const Point corner = hasCorners ? Point{std::min(at(5), at(7)), std::min(at(6), at(8))} : Point{100, 20};
    return {.id = {}, .type = std::string(box_type::subpatch), .text = "graph", .at = corner, .patch = graph};
}

Box readObject(Tokens words) {
    if (tokenAt(words, 0) == "pd") {
        Box box = textBox(box_type::subpatch, words);
        box.patch = std::make_shared<Patch>();
        return box;
    }
    if (std::optional<Box> widget = readWidget(words))
        return std::move(*widget);
    return textBox(box_type::object, words);
}

std::optional<Box> readPlacedBox(std::string_view kind, Tokens words) {
    if (kind == "obj")
        return readObject(words);
    if (kind == "msg")
        return textBox(box_type::message, words);
    if (kind == "text") {
        Box comment = textBox(box_type::comment, words);
        if (comment.text.empty())
            comment.text = "comment";
        return comment;
    }
    if (kind == "floatatom")
        return readAtomBox(box_type::number, words);
    if (kind == "symbolatom")
        return readAtomBox(box_type::symbol, words);
    if (kind == "listbox")
        return readAtomBox(box_type::list, words);
    return std::nullopt;
}

} // namespace

std::optional<Box> readBox(std::string_view kind, Tokens arguments) {
    if (kind == "array")
        return readArray(arguments);
    if (kind == "scalar")
        return textBox(box_type::scalar, arguments);
    if (kind == "graph")
        return readOldGraph(arguments);
    std::optional<Box> box = readPlacedBox(kind, tokensAfter(arguments, 2));
    if (box)
        box->at = {numberAt(arguments, 0), numberAt(arguments, 1)};
    return box;
}

Property readNumbers(Tokens tokens, std::size_t count) {
    Property::List numbers;
    for (std::size_t at = 0; at < count; ++at)
        numbers.emplace_back(numberAt(tokens, at));
    return numbers;
}

std::vector<Properties::Entry> readCoords(Tokens arguments) {
    const int mode = toInt(numberAt(arguments, 6));
    return {{"range", readNumbers(arguments, 4)},
            {"graphSize", readNumbers(tokensAfter(arguments, 4), 2)},
            {"graphOnParent", mode != 0 ? Property(true) : Property()},
            {"hideName", (mode & 2) != 0 ? Property(true) : Property()},
            {"graphOrigin", arguments.size() > 7 ? readNumbers(tokensAfter(arguments, 7), 2) : Property()}};
}

} // namespace pd

Box boxFromText(std::string_view text, Point at) {
    const std::string joined = pd::tokensFromText(text);
    Box box = joined == "graph" ? pd::readOldGraph({}) : pd::readObject(pd::splitTokens(joined));
    if (joined == box_type::knob || joined == box_type::keyboard)
        box = {.id = {}, .type = joined};
    else if (!box.text.empty())
        box.text = text;
    box.at = at;
    return box;
}

std::optional<Box> boxFromRecord(Symbol kind, AtomSpan arguments) {
    const std::string joined = pd::tokensFromAtoms(arguments);
    return pd::readBox(kind.text(), pd::splitTokens(joined));
}

std::vector<Properties::Entry> propertiesFromCoords(AtomSpan arguments) {
    const std::string joined = pd::tokensFromAtoms(arguments);
    return pd::readCoords(pd::splitTokens(joined));
}

} // namespace cordage
