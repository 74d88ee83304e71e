#include "core/patch/json/JsonBuilder.h"

#include "core/message/Text.h"
#include "core/patch/NumberedCord.h"
#include "core/patch/json/KnownKeys.h"

#include <cmath>
#include <fmt/format.h>
#include <unordered_map>

namespace cordage {
namespace {

/// Each subpatch takes three levels of JSON. The rest is for the values of properties.
constexpr std::size_t deepestJson = 3 * deepestNesting + 64;
constexpr int noPort = -1;

template <class T> bool holds(const Property& property) {
    return std::holds_alternative<T>(property.value());
}

bool isCount(const Property& property) {
    return property.number(-1) >= 0 && property.number() == std::floor(property.number());
}

} // namespace

JsonBuilder::Role JsonBuilder::roleOfNext(bool isList) const {
    const Role plain = isList ? Role::List : Role::Fields;
    if (frames_.empty())
        return isList ? plain : Role::Canvas;
    const std::string_view key = frames_.back().key;
    switch (frames_.back().role) {
    case Role::Canvas: return !isList ? plain : key == "boxes" ? Role::Boxes : key == "cords" ? Role::Cords : plain;
    case Role::Boxes: return isList ? plain : Role::Box;
    case Role::Cords: return isList ? plain : Role::Cord;
    case Role::Box:
        if (!isList)
            return key == "patch" ? Role::Canvas : plain;
        return key == "at" ? Role::Pair : key == "samples" ? Role::Samples : plain;
    case Role::Cord: return isList && (key == "from" || key == "to") ? Role::Pair : plain;
    default: return plain;
    }
}

void JsonBuilder::open(bool isList) {
    const Role role = roleOfNext(isList);
    if (frames_.size() == deepestJson || (role == Role::Canvas && canvases_.size() > deepestNesting))
        throw FileError(source_.describe(offset_, fmt::format("nested more than {} deep", deepestNesting)));
    if (role == Role::Canvas) {
        const std::size_t room = canvases_.empty() ? source_.roomFor('{') : 0;
        Patch& patch = canvases_.emplace_back().patch;
        patch.boxes.reserve(room);
        patch.cords.reserve(room);
    } else if (role == Role::Box) {
        source_.countBox(offset_);
        canvases_.back().patch.boxes.emplace_back();
        canvases_.back().boxOffsets.push_back(offset_);
    } else if (role == Role::Cord) {
        canvases_.back().patch.cords.push_back({{"", noPort}, {"", noPort}});
        canvases_.back().cordOffsets.push_back(offset_);
    }
    frames_.push_back({role, offset_});
}

void JsonBuilder::close() {
    Frame frame = std::move(frames_.back());
    frames_.pop_back();
    switch (frame.role) {
    case Role::Canvas:
        for (const std::string& fault : conformCanvasKeys(frame.fields))
            result_.warnings.push_back(source_.describe(frame.offset, "the canvas's " + fault));
        closeCanvas(std::move(frame.fields));
        break;
    case Role::Box:
        if (box().id.empty())
            reject(frame.offset, "the box has no \"id\"");
        if (box().type == box_type::subpatch && !box().patch)
            box().patch = std::make_shared<Patch>();
        for (const std::string& fault : conformBoxKeys(box()))
            result_.warnings.push_back(source_.describe(frame.offset, fmt::format("box \"{}\": {}", box().id, fault)));
        break;
    case Role::Cord:
        if (cord().from.index == noPort || cord().to.index == noPort)
            reject(frame.offset, R"(a cord needs "from" and "to", each a box's id and a port's number)");
        break;
    case Role::Pair: closePair(); break;
    case Role::Samples:
        value(Property::Samples(std::make_shared<std::vector<float>>(std::exchange(samples_, {}))));
        break;
    case Role::List: value(std::move(frame.items)); break;
    case Role::Fields: value(std::move(frame.fields)); break;
    case Role::Boxes:
    case Role::Cords: break;
    }
}

void JsonBuilder::value(Property value) {
    if (frames_.empty())
        return;
    Frame& frame = frames_.back();
    switch (frame.role) {
    case Role::Canvas:
        if (frame.key == "boxes" || frame.key == "cords")
            reject(offset_, fmt::format("\"{}\" must be a list", frame.key));
        [[fallthrough]];
    case Role::Fields: frame.fields.set(frame.key, std::move(value)); break;
    case Role::Boxes: reject(offset_, "a box must be an object in braces"); break;
    case Role::Cords: reject(offset_, "a cord must be an object in braces"); break;
    case Role::Box: setBoxField(frame.key, std::move(value)); break;
    case Role::Cord: cord().properties.set(frame.key, std::move(value)); break;
    case Role::Pair: pair_.push_back(std::move(value)); break;
    case Role::List: frame.items.push_back(std::move(value)); break;
    case Role::Samples:
        if (value.text() == "inf" || value.text() == "-inf")
            sample(value.text() == "inf" ? INFINITY : -INFINITY);
        else if (value.text() == "nan")
            sample(NAN);
        else
            reject(offset_, "\"samples\" must hold only numbers");
        break;
    }
}

void JsonBuilder::setBoxField(const std::string& key, Property value) {
    const std::string_view name = key;
    if (value.isNull()) // as if the key were absent
        return;
    if (name == "id" || name == "type" || name == "text") {
        value = asText(value);
        if (value.isNull())
            reject(offset_, fmt::format("\"{}\" must be a string", name));
        (name == "id" ? box().id : name == "type" ? box().type : box().text) = value.text();
    } else if (name == "width") {
        value = asNumber(value);
        if (!isCount(value))
            reject(offset_, "\"width\" must be a whole number of characters");
        box().width = toInt(value.number());
    } else if (name == "at") {
        reject(offset_, "\"at\" must be a list of two numbers");
    } else if (name == "patch") {
        reject(offset_, "\"patch\" must be an object in braces");
    } else {
        box().properties.set(name, std::move(value));
    }
}

void JsonBuilder::closePair() {
    const std::string_view key = frames_.back().key;
    if (pair_.size() == 2) {
        pair_[0] = key == "at" ? asNumber(pair_[0]) : asText(pair_[0]);
        pair_[1] = asNumber(pair_[1]);
    }
    if (key == "at") {
        if (pair_.size() == 2 && holds<double>(pair_[0]) && holds<double>(pair_[1]))
            box().at = {pair_[0].number(), pair_[1].number()};
        else
            setBoxField("at", pair_);
    } else if (pair_.size() == 2 && holds<std::string>(pair_[0]) && isCount(pair_[1])) {
        Port& port = key == "from" ? cord().from : cord().to;
        port = {BoxId(pair_[0].text()), toInt(pair_[1].number())};
    }
    pair_.clear();
}

void JsonBuilder::closeCanvas(Properties properties) {
    OpenCanvas canvas = std::move(canvases_.back());
    canvases_.pop_back();
    canvas.patch.properties = std::move(properties);
    keepSoundCords(canvas);
    if (canvases_.empty())
        result_.patch = std::move(canvas.patch);
    else
        box().patch = std::make_shared<Patch>(std::move(canvas.patch));
}

void JsonBuilder::keepSoundCords(OpenCanvas& canvas) {
    const std::vector<Box>& boxes = canvas.patch.boxes;
    std::unordered_map<std::string_view, int> numbers(boxes.size());
    for (std::size_t at = 0; at < boxes.size(); ++at)
        if (!numbers.emplace(boxes[at].id, static_cast<int>(at)).second)
            reject(canvas.boxOffsets[at], fmt::format("two boxes have the id \"{}\"", boxes[at].id));
    const auto numberOf = [&](const Port& port) {
        const auto found = numbers.find(port.box);
        return found != numbers.end() ? found->second : -1;
    };
    std::vector<Cord>& cords = canvas.patch.cords;
    std::vector<NumberedCord> numbered;
    numbered.reserve(cords.size());
    for (const Cord& each : cords)
        numbered.push_back({{numberOf(each.from), each.from.index, numberOf(each.to), each.to.index},
                            canvas.cordOffsets[numbered.size()]});
    const std::vector<bool> repeated = repeatedCords(numbered);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < cords.size(); ++at) {
        const auto [from, outlet, to, inlet] = numbered[at].ends;
        std::string cause;
        if (from < 0 || to < 0)
            cause = fmt::format("there is no box \"{}\"", from < 0 ? cords[at].from.box : cords[at].to.box);
        else if (outlet > highestPort || inlet > highestPort)
            cause = "no box has so many ports";
        else if (repeated[at])
            cause = "it repeats an earlier one";
        if (!cause.empty())
            result_.warnings.push_back(source_.describe(numbered[at].offset, "skipped a cord: " + cause));
        else if (kept++ < at)
            cords[kept - 1] = std::move(cords[at]);
    }
    cords.resize(kept);
}

void JsonBuilder::reject(std::size_t offset, std::string_view cause) {
    if (firstError_.empty())
        firstError_ = source_.describe(offset, cause);
}

LoadedPatch JsonBuilder::finish() {
    Properties& top = result_.patch.properties;
    const double version = asNumber(top["version"]).number();
    std::string cause;
    if (top["format"].text() != jsonFormatName)
        cause = fmt::format(R"(not a Cordage patch: it lacks "format": "{}")", jsonFormatName);
    else if (version > jsonFormatVersion)
        cause = fmt::format("the file has format version {}, and this Cordage reads up to version {}; use a newer one",
                            formatNumber(version), jsonFormatVersion);
    else if (version < 1)
        cause = "\"version\" must be a number from 1 up";
    if (!cause.empty())
        throw FileError(source_.describe(0, cause));
    if (!firstError_.empty())
        throw FileError(firstError_);
    top.set("format", {});
    top.set("version", {});
    releaseSpareRoom(result_.patch);
    return std::move(result_);
}

} // namespace cordage
