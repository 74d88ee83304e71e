#include "core/message/Text.h"
#include "objects/flow/Flow.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>

namespace cordage::objects {
namespace {

/// A printf pattern with at most one conversion. It is taken apart so that printf only ever sees one that is safe.
class NamePattern {
public:
    /// Gives nothing if there are several conversions.
    static std::optional<NamePattern> parse(std::string_view text) {
        NamePattern pattern;
        while (!text.empty()) {
            std::string& literal = pattern.type_ == 0 ? pattern.before_ : pattern.after_;
            const std::size_t length = conversionLength(text);
            if (length == 0) {
                literal += text[0];
                text.remove_prefix(text.starts_with("%%") ? 2 : 1);
            } else if (pattern.type_ == 0) {
                pattern.type_ = text[length - 1];
                pattern.conversion_ = text.substr(0, length);
                std::erase_if(pattern.conversion_, [](char c) { return sizes.find(c) != std::string_view::npos; });
                text.remove_prefix(length);
            } else {
                return std::nullopt;
            }
        }
        return pattern;
    }

    bool wantsText() const { return type_ == 's' || type_ == 'p'; }

    void fill(const Atom& value, std::string& name) const {
        std::array<char, 1024> field{};
        if (type_ != 0)
            convert(value, field);
        name.assign(before_).append(field.data()).append(after_);
    }

private:
    static constexpr std::string_view sizes = "hlLjzt";

    /// Of the conversion at the start of the text; 0 if there is none. Width and precision have up to three digits.
    static std::size_t conversionLength(std::string_view text) {
        std::size_t at = 0;
        const auto skip = [&](std::string_view characters, std::size_t most) {
            const std::size_t start = at;
            at = std::min({text.find_first_not_of(characters, at), text.size(), at + most});
            return at != start;
        };
        if (!skip("%", 1))
            return 0;
        skip("-+ #0", 5);
        skip("0123456789", 3);
        if (skip(".", 1))
            skip("0123456789", 3);
        skip(sizes, 2);
        return skip("cdiouxXeEfFgGaAsp", 1) ? at : 0;
    }

    void convert(const Atom& value, std::span<char> field) const {
        const auto print = [&](auto argument) {
            std::snprintf(field.data(), field.size(), conversion_.c_str(), argument);
        };
        const auto among = [&](std::string_view types) { return types.find(type_) != std::string_view::npos; };
        const int whole = toInt(value.number());
        if (type_ == 's') {
            print(value.isSymbol() ? value.symbol().text().data() : plainText(value).c_str());
        } else if (type_ == 'p') {
            const std::size_t address = value.isSymbol() ? value.symbol().hash() : static_cast<std::size_t>(whole);
            print(std::bit_cast<void*>(address));
        } else if (among("cdi")) {
            print(whole);
        } else if (among("ouxX")) {
            const bool fitsUnsigned = value.number() >= 0 && value.number() < 0x1p32;
            print(fitsUnsigned ? static_cast<unsigned>(value.number()) : static_cast<unsigned>(whole));
        } else {
            print(value.number());
            std::ranges::replace(field, ',', '.'); // whatever the locale
        }
    }

    std::string before_;
    std::string conversion_;
    std::string after_;
    char type_ = 0;
};

class MakeFilename : public Object {
public:
    explicit MakeFilename(const Setup& setup) : Object(setup) {
        setPattern(setup.symbol(0).empty() ? Symbol("file.%d") : setup.symbol(0));
    }

    static Class declare() {
        return Declare<MakeFilename>("makefilename", "Makes a symbol by putting a number or a symbol into a pattern.")
            .argument("pattern", Arg::Symbol,
                      "Text with one conversion as in C's printf, such as %d, %03d, %.2f, %x, %c or %s. "
                      "%% is a percent sign. The default is file.%d.")
            .inlet("in", "The value to put in.")
            .on<&MakeFilename::format>("float", "Takes the place of the conversion.")
            .on<&MakeFilename::format>("symbol", "Takes the place of %s, and counts as 0 in other conversions.")
            .on<&MakeFilename::formatNothing>("bang", "Counts as 0, but leaves %s as it is.")
            .on<&MakeFilename::setPattern>("set pattern", "Replaces the pattern.")
            .outlet("symbol", "The result, unless it is empty.");
    }

private:
    void setPattern(Symbol text) {
        text_ = text;
        pattern_ = NamePattern::parse(text.text());
        if (!pattern_)
            reportPattern();
    }

    void reportPattern() const {
        error("'{}' has more than one conversion; write %% for a percent sign", text_.text());
    }

    void format(Atom value) {
        if (!pattern_)
            return reportPattern();
        pattern_->fill(value, name_);
        if (!name_.empty())
            outlet().send(Symbol(name_));
    }

    void formatNothing() {
        if (pattern_ && pattern_->wantsText())
            outlet().send(text_);
        else
            format(0);
    }

    Symbol text_;
    std::optional<NamePattern> pattern_;
    std::string name_;
};

} // namespace

void addMakeFilename(Registry& registry) {
    registry.add(MakeFilename::declare());
}

} // namespace cordage::objects
