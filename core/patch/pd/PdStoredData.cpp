#include "core/patch/pd/PdStoredData.h"

#include "core/message/Text.h"
#include "core/patch/model/DigitColour.h"
#include "core/patch/model/Widgets.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fmt/format.h>

namespace cordage::pd {
namespace {

/// How many points the records of one file may pass over. A few bytes must not be able to claim gigabytes.
constexpr std::size_t mostSkipped = 1 << 20;

float readPoint(std::string_view token) {
    float point = 0;
    const auto read = std::from_chars(token.data(), token.data() + token.size(), point);
    if (read.ec == std::errc() && read.ptr == token.data() + token.size() && std::isfinite(point))
        return point;
    return static_cast<float>(parseNumber(token).value_or(0));
}

void writePoints(std::string& records, const std::vector<float>& points) {
    constexpr std::size_t perRecord = 1000;
    for (std::size_t first = 0; first < points.size(); first += perRecord) {
        records += "#A " + std::to_string(first);
        for (const float point : std::span(points).subspan(first, std::min(perRecord, points.size() - first))) {
            std::array<char, 24> digits{};
            records += ' ';
            if (std::isfinite(point))
                records.append(digits.data(), std::to_chars(digits.begin(), digits.end(), point).ptr);
            else
                records += numberToken(point);
        }
        records += ";\n";
    }
}

/// Pd 0.56 gives an array's colour as data structures do: three digits, each a channel from 0 to 8.
std::string arrayColour(std::string_view token) {
    const auto number = parseNumber(token);
    if (!number)
        return std::string(token);
    return toInt(*number) <= 0 ? "" : colourFromDigits(*number);
}

int arrayColourDigits(std::string_view colour) {
    int digits = 0;
    for (std::size_t at = 1; at < colour.size(); at += 2) {
        int channel = 0;
        std::from_chars(colour.data() + at, colour.data() + at + 2, channel, 16);
        digits = digits * 10 + (channel == 255 ? 9 : (channel + 16) / 32);
    }
    return digits;
}

bool isClone(const Box& box) {
    return box.type == box_type::object && atomAt(parseAtoms(box.text), 0).is("clone");
}

/// Our lines begin with the index of their copy. Pd names it in a `set` before them, and ends with one more.
void writeCloneStates(std::string& records, const Property::List& lines) {
    std::string copy;
    for (const Property& line : lines) {
        const std::string tokens = tokensFromText(line.text());
        const std::size_t space = std::min(tokens.find(' '), tokens.size());
        const std::string index = std::to_string(toInt(parseNumber(tokens.substr(0, space)).value_or(0)));
        if (index != copy)
            records += fmt::format("#A set {};\n", copy = index);
        records += fmt::format("#A saved{};\n", tokens.substr(space));
    }
    if (!copy.empty())
        records += fmt::format("#A set {};\n", copy);
}

} // namespace

bool StoredData::read(const Box& box, Tokens message) {
    pending_ = true;
    const std::string_view selector = message.front();
    const Tokens arguments = message.subspan(1);
    const bool isArray = box.type == box_type::array;
    if (const auto first = parseNumber(selector))
        return readPoints(box, *first, arguments);
    if (selector == "resize")
        properties_.set("size", std::max(1, toInt(numberAt(arguments, 0))));
    else if (selector == "set" && isClone(box))
        copies_.emplace_back(toInt(numberAt(arguments, 0)), saved_.size());
    else if (selector == "set")
        properties_.set("contents", textFromTokens(arguments));
    else if (selector == "saved")
        saved_.emplace_back(textFromTokens(arguments));
    else if (selector == "color" && isArray)
        properties_.set("color", arrayColour(tokenAt(arguments, 0)));
    else if (selector == "width" && isArray)
        properties_.set("lineWidth", numberAt(arguments, 0));
    else
        others_.emplace_back(textFromTokens(message));
    return true;
}

bool StoredData::readPoints(const Box& box, double first, Tokens points) {
    const auto start = static_cast<std::size_t>(std::max(0, toInt(first)));
    const std::size_t gap = start - std::min(start, samples_.size());
    if (first < 0 || skipped_ + gap > mostSkipped)
        return false;
    skipped_ += gap;
    std::size_t end = start + points.size();
    if (box.type == box_type::array)
        end = std::min(end, static_cast<std::size_t>(properties_["size"].number(widgetNumber(box, "size"))));
    if (end > start)
        samples_.resize(std::max(samples_.size(), end));
    for (std::size_t at = start; at < end; ++at)
        samples_[at] = readPoint(points[at - start]);
    return true;
}

void StoredData::numberCloneStates() {
    // Cordage 0.1 wrote each line with its index, after no `set` or a stray one. Pd's records end with a `set`.
    if (copies_.size() < 2)
        return;
    copies_.emplace_back(0, saved_.size());
    for (std::size_t at = 0; at + 1 < copies_.size(); ++at)
        for (std::size_t line = copies_[at].second; line < copies_[at + 1].second; ++line) {
            const std::string_view text = saved_[line].text();
            saved_[line] = fmt::format("{}{}{}", copies_[at].first, text.empty() ? "" : " ", text);
        }
}

void StoredData::moveInto(Box& box) {
    numberCloneStates();
    for (const auto& [name, value] : properties_.entries())
        setWidgetProperty(box, name, value);
    if (!samples_.empty())
        box.properties.set("samples", Property::Samples(std::make_shared<std::vector<float>>(std::move(samples_))));
    if (!saved_.empty())
        box.properties.set("saved", std::move(saved_));
    if (!others_.empty())
        box.properties.set("data", std::move(others_));
    const std::size_t skipped = skipped_;
    *this = {};
    skipped_ = skipped;
}

std::string writeStoredData(const Box& box) {
    std::string records;
    const auto write = [&](std::string_view selector, std::string_view text) {
        records += fmt::format("#A {}{};\n", selector, tokensFromText(text));
    };
    const Properties& stored = box.properties;
    if (box.type != box_type::array && stored["size"].number() > 0 && widgetType(box.type) == nullptr)
        write("resize ", numberToken(stored["size"].number()));
    if (const Property::Samples samples = stored["samples"].samples())
        writePoints(records, *samples);
    if (box.type == box_type::array && !widgetText(box, "color").empty())
        write("color ", std::to_string(arrayColourDigits(widgetText(box, "color"))));
    if (box.type == box_type::array && widgetNumber(box, "lineWidth") != 0)
        write("width ", numberToken(widgetNumber(box, "lineWidth")));
    if (!stored.entries().empty() && isClone(box)) {
        writeCloneStates(records, stored["saved"].list());
    } else {
        if (!stored["contents"].isNull())
            write("set ", stored["contents"].text());
        for (const Property& line : stored["saved"].list())
            write("saved ", line.text());
    }
    for (const Property& line : stored["data"].list())
        write("", line.text());
    return records;
}

} // namespace cordage::pd
