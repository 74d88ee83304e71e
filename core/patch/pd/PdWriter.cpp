#include "core/patch/Formats.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdStoredData.h"
#include "core/patch/pd/PdWidgets.h"

#include <algorithm>
#include <fmt/format.h>
#include <set>
#include <unordered_map>

namespace cordage {
namespace {

std::string firstWord(std::string_view tokens) {
    return std::string(pd::tokenAt(pd::splitTokens(tokens), 0));
}

std::string afterFirstWord(std::string_view tokens) {
    return std::string(tokens.substr(std::min(firstWord(tokens).size() + 1, tokens.size())));
}

std::vector<std::string> recordsIn(const Property& list) {
    std::vector<std::string> records;
    for (const Property& text : list.list())
        records.push_back(pd::tokensFromText(text.text()));
    return records;
}

/// What Pd needs at the top of a file, as found in the boxes below.
struct Hoisted {
    std::vector<std::string> declarations;
    std::vector<std::string> structs;
    std::set<std::string> templatesInUse;
};

/// A slider of the same range and about the same size, which is the nearest that Pd has to a knob.
Box sliderFor(const Box& knob) {
    Box slider = knob;
    slider.type = box_type::slider;
    for (const std::string_view name : {"max", "labelX"})
        setWidgetProperty(slider, name, widgetNumber(knob, name));
    setWidgetProperty(slider, "length", widgetNumber(knob, "size"));
    return slider;
}

class PdWriter {
public:
    std::string file(const Patch& patch) {
        contents(patch);
        const std::string body = std::exchange(text_, {});
        for (const std::string& fields : structs(patch))
            record("#N struct", fields);
        record("#N canvas",
               window(patch) + ' ' + pd::numberToken(patch.properties["fontSize"].number(defaultFontSize)));
        std::vector<std::string> declarations = recordsIn(patch.properties["declare"]);
        for (const std::string& flags : hoisted_.declarations)
            if (std::ranges::find(declarations, flags) == declarations.end())
                declarations.push_back(flags);
        for (const std::string& flags : declarations)
            record("#X declare", flags);
        return text_ + body;
    }

private:
    template <std::size_t Count>
    static std::string numbers(const Property& list, const std::array<double, Count>& fallback) {
        std::string tokens;
        for (std::size_t at = 0; at < Count; ++at)
            tokens += (at > 0 ? " " : "") +
                      pd::numberToken(at < list.list().size() ? list.list()[at].number() : fallback[at]);
        return tokens;
    }

    static std::string window(const Patch& patch) { return numbers(patch.properties["window"], defaultWindow); }

    /// Scalars load before any [struct] box does, so their templates must stand first in the file.
    std::vector<std::string> structs(const Patch& patch) const {
        std::vector<std::string> records = recordsIn(patch.properties["structs"]);
        std::set<std::string> names;
        for (const std::string& fields : records)
            names.insert(firstWord(fields));
        if (!std::ranges::includes(names, hoisted_.templatesInUse))
            for (const std::string& fields : hoisted_.structs)
                if (names.insert(firstWord(fields)).second)
                    records.push_back(fields);
        return records;
    }

    void record(std::string_view head, std::string_view tokens) {
        text_ += head;
        if (!tokens.empty())
            text_ += ' ';
        text_ += tokens;
        text_ += ";\n";
    }

    void placed(std::string_view kind, const Box& box, std::string_view tokens) {
        record(fmt::format("#X {} {} {}", kind, pd::numberToken(box.at.x), pd::numberToken(box.at.y)), tokens);
    }

    void contents(const Patch& patch) {
        std::unordered_map<std::string_view, std::size_t> numberOf;
        for (const Box& box : patch.boxes) {
            numberOf.emplace(box.id, static_cast<std::size_t>(&box - patch.boxes.data()));
            writeBox(box);
        }
        for (const Cord& cord : patch.cords) {
            const auto from = numberOf.find(cord.from.box);
            const auto to = numberOf.find(cord.to.box);
            if (from != numberOf.end() && to != numberOf.end())
                text_ +=
                    fmt::format("#X connect {} {} {} {};\n", from->second, cord.from.index, to->second, cord.to.index);
        }
        coords(patch.properties);
        for (const std::string_view mark : graphMarks)
            if (!patch.properties[mark].isNull())
                record(fmt::format("#X {}", mark), pd::tokensFromText(patch.properties[mark].text()));
    }

    void coords(const Properties& properties) {
        const bool shown = properties["graphOnParent"].flag();
        if (!shown && properties["range"].isNull() && properties["graphSize"].isNull())
            return;
        const int mode = !shown ? 0 : properties["hideName"].flag() ? 2 : 1;
        std::string tokens = fmt::format("{} {} {}", numbers<4>(properties["range"], {0, 0, 1, 1}),
                                         numbers<2>(properties["graphSize"], {200, 140}), mode);
        if (!properties["graphOrigin"].isNull())
            tokens += ' ' + numbers<2>(properties["graphOrigin"], {0, 0});
        record("#X coords", tokens);
    }

    void writeBox(const Box& box) {
        const std::string_view type = box.type;
        if (type == box_type::number || type == box_type::symbol || type == box_type::list) {
            placed(type == box_type::number   ? "floatatom"
                   : type == box_type::symbol ? "symbolatom"
                                              : "listbox",
                   box, pd::writeAtomBox(box));
            return;
        }
        const std::string words = pd::tokensFromText(box.text);
        const std::string data = pd::writeStoredData(box);
        const bool widthFollows = type == box_type::subpatch || !data.empty();
        const std::string width = box.width > 0 && !widthFollows ? fmt::format(", f {}", box.width) : "";
        if (type == box_type::subpatch) {
            subpatch(box, words.empty() ? "pd" : words);
        } else if (type == box_type::array) {
            record("#X array", pd::writeArray(box) + width);
        } else if (type == box_type::scalar) {
            hoisted_.templatesInUse.insert(firstWord(words));
            record("#X scalar", words + width);
        } else if (type == box_type::message || type == box_type::comment) {
            placed(type == box_type::message ? "msg" : "text", box, words + width);
        } else {
            placed("obj", box, objectWords(box, words) + width);
        }
        text_ += data;
        if (box.width > 0 && widthFollows)
            record("#X f", std::to_string(box.width));
    }

    std::string objectWords(const Box& box, const std::string& words) {
        if (box.type != box_type::object) {
            // A type that Pd lacks still takes a box, so that its cords are kept.
            const auto widget = pd::writeWidget(box.type == box_type::knob ? sliderFor(box) : box);
            return widget ? *widget : pd::tokensFromText(box.type + ' ' + box.text);
        }
        if (words.starts_with("declare "))
            hoisted_.declarations.push_back(afterFirstWord(words));
        else if (words.starts_with("struct "))
            hoisted_.structs.push_back(afterFirstWord(words));
        return words;
    }

    void subpatch(const Box& box, const std::string& words) {
        const Patch empty;
        const Patch& inner = box.patch ? *box.patch : empty;
        std::string name = firstWord(afterFirstWord(words));
        if (name.empty())
            name = pd::tokenFromName(inner.properties["name"].text());
        record("#N canvas", fmt::format("{} {} {:d}", window(inner), name.empty() ? unnamedCanvas : name,
                                        inner.properties["open"].flag()));
        contents(inner);
        placed("restore", box, words);
    }

    std::string text_;
    Hoisted hoisted_;
};

} // namespace

std::string writePd(const Patch& patch) {
    return PdWriter().file(patch);
}

} // namespace cordage
