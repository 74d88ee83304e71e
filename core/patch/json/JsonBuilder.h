#pragma once

#include "core/patch/Formats.h"

namespace cordage {

/// Builds a patch from a JSON parser's events, with no tree in between. Throws FileError.
class JsonBuilder {
public:
    /// `offset` is where the parser has got to in the text, and is read at each event.
    JsonBuilder(SourceText& source, const std::size_t& offset) : source_(source), offset_(offset) {}

    void open(bool isList);
    void close();
    void key(std::string name) { frames_.back().key = std::move(name); }
    void value(Property value);
    /// Whether the values that come now are an array's points.
    bool wantsSamples() const { return !frames_.empty() && frames_.back().role == Role::Samples; }
    void sample(float point) { samples_.push_back(point); }

    LoadedPatch finish();

private:
    enum class Role { Canvas, Boxes, Box, Cords, Cord, Pair, Samples, List, Fields };
    struct Frame {
        Role role;
        std::size_t offset;
        std::string key{};
        Property::List items{};
        Properties fields{};
    };
    struct OpenCanvas {
        Patch patch;
        std::vector<std::size_t> boxOffsets;
        std::vector<std::size_t> cordOffsets;
    };

    Role roleOfNext(bool isList) const;
    void setBoxField(const std::string& key, Property value);
    void closePair();
    void closeCanvas(Properties properties);
    void keepSoundCords(OpenCanvas& canvas);
    void reject(std::size_t offset, std::string_view cause);
    Box& box() { return canvases_.back().patch.boxes.back(); }
    Cord& cord() { return canvases_.back().patch.cords.back(); }

    SourceText& source_;
    const std::size_t& offset_;
    std::vector<Frame> frames_;
    std::vector<OpenCanvas> canvases_;
    Property::List pair_;
    std::vector<float> samples_;
    LoadedPatch result_;
    /// Held back until the end, because a wrong `format` or `version` explains more.
    std::string firstError_;
};

} // namespace cordage
