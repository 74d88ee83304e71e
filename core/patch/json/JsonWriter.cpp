#include "core/patch/Formats.h"

#include "core/message/Text.h"
#include "core/patch/TextFile.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fmt/format.h>
#include <limits>

namespace cordage {
namespace {

/// Lays the text out itself, because a general writer cannot put one box on each line.
class JsonWriter {
public:
    std::string file(const Patch& patch) {
        text_ = fmt::format("{{\n  \"format\": \"{}\",\n  \"version\": {},", jsonFormatName, jsonFormatVersion);
        canvas(patch, 1);
        text_ += '\n';
        return std::move(text_);
    }

    void operator()(std::monostate) { text_ += "null"; }
    void operator()(bool flag) { text_ += flag ? "true" : "false"; }
    void operator()(double number) {
        constexpr double largest = std::numeric_limits<double>::max();
        text_ += formatNumber(std::isnan(number) ? 0 : std::clamp(number, -largest, largest), Digits::All);
    }
    void operator()(const std::string& words) {
        text_ += '"';
        for (const char c : words) {
            if (c == '"' || c == '\\')
                text_ += {'\\', c};
            else if (c == '\n')
                text_ += "\\n";
            else if (static_cast<unsigned char>(c) < ' ')
                text_ += fmt::format("\\u{:04x}", static_cast<int>(c));
            else
                text_ += c;
        }
        text_ += '"';
    }
    void operator()(const Property::List& list) {
        sequence('[', list, ']', [this](const Property& item) { std::visit(*this, item.value()); });
    }
    void operator()(const Properties& fields) {
        sequence('{', fields.entries(), '}', [this](const Properties::Entry& entry) { field(entry); });
    }
    void operator()(const Property::Samples& samples) {
        sequence('[', *samples, ']', [this](float sample) {
            std::array<char, 24> digits{};
            if (std::isfinite(sample))
                text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), sample).ptr);
            else
                text_ += std::isnan(sample) ? "\"nan\"" : sample > 0 ? "\"inf\"" : "\"-inf\"";
        });
    }

private:
    using Keys = std::initializer_list<std::string_view>;

    static bool isAmong(Keys keys, std::string_view key) { return std::ranges::find(keys, key) != keys.end(); }

    template <class Items, class Write> void sequence(char open, const Items& items, char close, Write write) {
        text_ += open;
        for (const auto& item : items) {
            if (&item != items.data())
                text_ += ", ";
            write(item);
        }
        text_ += close;
    }

    void newLine(std::size_t depth) {
        text_ += '\n';
        text_.append(2 * depth, ' ');
    }

    void field(const Properties::Entry& entry) {
        (*this)(entry.first);
        text_ += ": ";
        std::visit(*this, entry.second.value());
    }

    void moreFields(const Properties& properties, Keys reserved) {
        for (const Properties::Entry& entry : properties.entries()) {
            if (isAmong(reserved, entry.first))
                continue;
            text_ += ", ";
            field(entry);
        }
    }

    void canvas(const Patch& patch, std::size_t depth) {
        for (const Properties::Entry& entry : patch.properties.entries()) {
            if (isAmong({"boxes", "cords"}, entry.first) || (depth == 1 && isAmong({"format", "version"}, entry.first)))
                continue;
            newLine(depth);
            field(entry);
            text_ += ',';
        }
        lines("\"boxes\": [", patch.boxes, depth);
        text_ += ',';
        lines("\"cords\": [", patch.cords, depth);
        newLine(depth - 1);
        text_ += '}';
    }

    template <class Item> void lines(std::string_view heading, const std::vector<Item>& items, std::size_t depth) {
        newLine(depth);
        text_ += heading;
        for (const Item& item : items) {
            newLine(depth + 1);
            line(item, depth + 1);
            if (&item != &items.back())
                text_ += ',';
        }
        if (!items.empty())
            newLine(depth);
        text_ += ']';
    }

    template <class First> void pair(const First& first, double second) {
        text_ += '[';
        (*this)(first);
        text_ += ", ";
        (*this)(second);
        text_ += ']';
    }

    void line(const Box& box, std::size_t depth) {
        text_ += "{\"id\": ";
        (*this)(box.id);
        text_ += ", \"type\": ";
        (*this)(box.type);
        if (!box.text.empty()) {
            text_ += ", \"text\": ";
            (*this)(box.text);
        }
        text_ += ", \"at\": ";
        pair(box.at.x, box.at.y);
        if (box.width > 0)
            text_ += ", \"width\": " + std::to_string(box.width);
        moreFields(box.properties, {"id", "type", "text", "at", "width", "patch"});
        if (box.patch) {
            text_ += ", \"patch\": {";
            canvas(*box.patch, depth + 1);
        }
        text_ += '}';
    }

    void line(const Cord& cord, std::size_t /*depth*/) {
        text_ += "{\"from\": ";
        pair(cord.from.box, cord.from.index);
        text_ += ", \"to\": ";
        pair(cord.to.box, cord.to.index);
        moreFields(cord.properties, {"from", "to"});
        text_ += '}';
    }

    std::string text_;
};

} // namespace

std::string writeJson(const Patch& patch) {
    // JSON must be UTF-8, and a symbol made from raw bytes need not be.
    return decodeText(JsonWriter().file(patch));
}

} // namespace cordage
