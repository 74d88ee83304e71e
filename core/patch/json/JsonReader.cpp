#include "core/patch/json/JsonBuilder.h"
#include "core/patch/json/JsonFaults.h"

#include <charconv>
#include <nlohmann/json.hpp>

namespace cordage {
namespace {

/// Walks the text and keeps its offset where others can see it, since the parser does not say where it is.
struct TrackingIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* at;
    std::size_t* offset;

    reference operator*() const { return *at; }
    TrackingIterator& operator++() {
        ++at;
        ++*offset;
        return *this;
    }
    bool operator==(const TrackingIterator& other) const { return at == other.at; }
};

// NOLINTBEGIN(readability-identifier-naming): the parser fixes these names
struct JsonEvents {
    JsonBuilder& builder;
    SourceText& source;
    std::string_view text;

    bool null() { return give({}); }
    bool boolean(bool flag) { return give(flag); }
    // Only a number with a minus sign comes here, so zero is -0.
    bool number_integer(std::int64_t whole) { return number(whole == 0 ? -0.0 : static_cast<double>(whole)); }
    bool number_unsigned(std::uint64_t whole) { return number(static_cast<double>(whole)); }
    bool number_float(double real, const std::string& digits) {
        // Rounding to a double and then to a float can miss the nearest float. The parser's digits follow the locale.
        float point = 0;
        const char* const end = digits.data() + digits.size();
        if (builder.wantsSamples())
            if (const auto read = std::from_chars(digits.data(), end, point); read.ptr == end && read.ec == std::errc())
                return number(point);
        return number(real);
    }
    bool string(std::string& words) { return give(words); }
    static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(false); }
    bool start_array(std::size_t /*size*/) { return open(true); }
    bool end_object() { return end_array(); }
    bool end_array() {
        builder.close();
        return true;
    }
    bool key(std::string& name) {
        builder.key(name);
        return true;
    }
    bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) {
        const JsonFault fault = explainJsonFault(text, position > 0 ? position - 1 : 0, error.what());
        throw FileError(source.describe(fault.offset, fault.cause));
    }

    bool open(bool isList) {
        builder.open(isList);
        return true;
    }
    bool give(Property value) {
        builder.value(std::move(value));
        return true;
    }
    bool number(double real) {
        if (!builder.wantsSamples())
            return give(real);
        builder.sample(static_cast<float>(real));
        return true;
    }
};
// NOLINTEND(readability-identifier-naming)

} // namespace

LoadedPatch readJson(std::string_view text, std::string_view origin) {
    SourceText source(text, origin);
    std::size_t offset = 0;
    JsonBuilder builder(source, offset);
    JsonEvents events{builder, source, text};
    nlohmann::json::sax_parse(TrackingIterator{text.data(), &offset},
                              TrackingIterator{text.data() + text.size(), &offset}, &events);
    return builder.finish();
}

} // namespace cordage
