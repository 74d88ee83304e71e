#include "core/patch/Formats.h"

#include "core/message/Text.h"
#include "core/patch/NumberedCord.h"
#include "core/patch/json/JsonFaults.h"
#include "core/patch/pd/PdRecord.h"
#include "core/patch/pd/PdStoredData.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

using pd::Tokens;

class PdReader {
public:
    PdReader(std::string_view text, std::string_view origin) : text_(text), source_(text, origin) {}

    LoadedPatch read() {
        std::size_t at = text_.starts_with("#!") ? std::min(text_.find('\n'), text_.size()) : 0;
        std::vector<std::string_view> tokens;
        std::string_view receiver;
        while (at < text_.size()) {
            const char ending = pd::readMessage(text_, at, tokens);
            Tokens message = tokens;
            if (!message.empty())
                offset_ = static_cast<std::size_t>(message[0].data() - text_.data());
            if (receiver.empty()) {
                receiver = pd::tokenAt(message, 0);
                message = pd::tokensAfter(message, 1);
            }
            if (ending == 0 && !tokens.empty())
                warn("the file ends in the middle of a record");
            if (!tokens.empty())
                deliver(receiver, message);
            if (ending == ';')
                receiver = {};
        }
        return finish();
    }

private:
    struct OpenCanvas {
        Patch patch;
        std::vector<NumberedCord> cords{};
        std::string name{};
        std::optional<Point> oldGraphAt{};
    };

    void warn(std::string_view cause) { warnings_.push_back(source_.describe(offset_, cause)); }
    [[noreturn]] void refuse(std::string_view cause) { throw FileError(source_.describe(offset_, cause)); }
    [[noreturn]] void refuseAsNoPatch() { refuse("not a Pd patch: it does not begin with \"#N canvas\""); }
    Patch& patch() { return canvases_.back().patch; }

    void deliver(std::string_view receiver, Tokens message) {
        const std::string_view selector = pd::tokenAt(message, 0);
        const Tokens arguments = pd::tokensAfter(message, 1);
        if (receiver != "#A" && selector != "f")
            storeData();
        if (receiver == "#N" && selector == "canvas")
            openCanvas(arguments);
        else if (receiver == "#N" && selector == "struct")
            structs_.emplace_back(pd::textFromTokens(arguments));
        else if (receiver == "<<<<<<<") // each marker would swallow a record, and so misdirect the later cords
            refuse(mergeConflict);
        else if (canvases_.empty())
            refuseAsNoPatch();
        else if (!(receiver == "#X" ? readCanvasRecord(selector, arguments) : receiver == "#A" && readData(message)))
            warn(fmt::format("skipped the record \"{:.40} {:.40}\", which has no meaning here", receiver, selector));
    }

    bool readData(Tokens message) {
        return !message.empty() && !patch().boxes.empty() && data_.read(patch().boxes.back(), message);
    }

    void storeData() {
        if (!data_.empty())
            data_.moveInto(patch().boxes.back());
    }

    bool readCanvasRecord(std::string_view selector, Tokens arguments) {
        if (selector == "connect") {
            connect(arguments);
        } else if (std::optional<Box> box = pd::readBox(selector, arguments)) {
            if (selector == "graph")
                push({.patch = *box->patch, .oldGraphAt = box->at});
            else
                add(std::move(*box));
        } else if (selector == "f" && !patch().boxes.empty()) {
            patch().boxes.back().width = std::max(0, toInt(pd::numberAt(arguments, 0)));
        } else if (selector == "restore" && canvases_.size() > 1) {
            closeCanvas({pd::numberAt(arguments, 0), pd::numberAt(arguments, 1)}, pd::tokensAfter(arguments, 2));
        } else if (selector == "pop") {
            if (canvases_.size() > 1)
                closeCanvas({}, {});
        } else if (selector == "coords") {
            for (auto& [name, value] : pd::readCoords(arguments))
                patch().properties.set(name, std::move(value));
        } else if (selector == "declare") {
            declarations_.emplace_back(pd::textFromTokens(arguments));
        } else if (std::ranges::find(graphMarks, selector) != graphMarks.end()) {
            patch().properties.set(selector, pd::textFromTokens(arguments));
        } else {
            return false;
        }
        return true;
    }

    void add(Box box) {
        source_.countBox(offset_);
        box.id = 'b' + std::to_string(patch().boxes.size() + 1);
        patch().boxes.push_back(std::move(box));
    }

    void connect(Tokens arguments) {
        NumberedCord cord{{}, offset_};
        for (std::size_t at = 0; at < cord.ends.size(); ++at)
            cord.ends[at] = at < arguments.size() ? toInt(pd::numberAt(arguments, at)) : -1;
        const auto [from, outlet, to, inlet] = cord.ends;
        if (std::ranges::min(cord.ends) < 0 || std::max(outlet, inlet) > highestPort)
            warn("skipped a cord: it needs a box, an outlet, a box and an inlet");
        else if (static_cast<std::size_t>(std::max(from, to)) >= patch().boxes.size())
            warn(fmt::format("skipped a cord: there is no box number {}", std::max(from, to)));
        else
            canvases_.back().cords.push_back(cord);
    }

    void push(OpenCanvas canvas) {
        if (canvases_.size() > deepestNesting)
            refuse(fmt::format("subpatches are nested more than {} deep", deepestNesting));
        canvases_.push_back(std::move(canvas));
    }

    void openCanvas(Tokens arguments) {
        OpenCanvas canvas;
        Properties& properties = canvas.patch.properties;
        const Property window = pd::readNumbers(arguments, defaultWindow.size());
        if (arguments.size() >= defaultWindow.size() &&
            window != Property::List(defaultWindow.begin(), defaultWindow.end()))
            properties.set("window", window);
        if (canvases_.empty()) {
            canvas.patch.boxes.reserve(source_.roomFor(';'));
            properties.set("dialect", "pd");
            if (const double size = pd::numberAt(arguments, 4); size > 0 && size != defaultFontSize)
                properties.set("fontSize", size);
        } else {
            canvas.name = pd::nameFromToken(pd::tokenAt(arguments, 4));
            if (pd::numberAt(arguments, 5) != 0)
                properties.set("open", true);
        }
        push(std::move(canvas));
    }

    Patch popCanvas() {
        OpenCanvas canvas = std::move(canvases_.back());
        canvases_.pop_back();
        const std::vector<bool> repeated = repeatedCords(canvas.cords);
        const auto idOf = [&](int number) { return canvas.patch.boxes[static_cast<std::size_t>(number)].id; };
        canvas.patch.cords.reserve(canvas.cords.size());
        for (std::size_t at = 0; at < canvas.cords.size(); ++at) {
            const auto [from, outlet, to, inlet] = canvas.cords[at].ends;
            if (repeated[at])
                warnings_.push_back(
                    source_.describe(canvas.cords[at].offset, "skipped a cord: it repeats an earlier one"));
            else
                canvas.patch.cords.push_back({{idOf(from), outlet}, {idOf(to), inlet}});
        }
        return std::move(canvas.patch);
    }

    void closeCanvas(Point at, Tokens words) {
        const OpenCanvas& canvas = canvases_.back();
        const bool hasName = !canvas.name.empty() && canvas.name != unnamedCanvas;
        Box box{.id = {}, .type = std::string(box_type::subpatch), .at = canvas.oldGraphAt.value_or(at)};
        if (!words.empty())
            box.text = pd::textFromTokens(words);
        else if (canvas.oldGraphAt)
            box.text = "graph";
        else
            box.text = hasName ? "pd " + formatAtom(Symbol(canvas.name)) : "pd";
        if (hasName && words.size() == 1)
            patch().properties.set("name", canvas.name);
        box.patch = std::make_shared<Patch>(popCanvas());
        add(std::move(box));
    }

    LoadedPatch finish() {
        if (canvases_.empty())
            refuseAsNoPatch();
        storeData();
        if (canvases_.size() > 1)
            warn("the file ends inside a subpatch");
        while (canvases_.size() > 1)
            closeCanvas({}, {});
        Patch top = popCanvas();
        releaseSpareRoom(top);
        if (!structs_.empty())
            top.properties.set("structs", std::move(structs_));
        if (!declarations_.empty())
            top.properties.set("declare", std::move(declarations_));
        return {std::move(top), std::move(warnings_)};
    }

    std::string_view text_;
    SourceText source_;
    std::size_t offset_ = 0; ///< of the record being read
    std::vector<OpenCanvas> canvases_;
    pd::StoredData data_;
    Property::List structs_;
    Property::List declarations_;
    std::vector<std::string> warnings_;
};

} // namespace

LoadedPatch readPd(std::string_view text, std::string_view origin) {
    return PdReader(text, origin).read();
}

} // namespace cordage
