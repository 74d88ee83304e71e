#include "core/patch/model/BoxData.h"

#include "core/message/Text.h"

#include <algorithm>

namespace cordage {
namespace {

std::string withoutFolder(const Atom& word) {
    const std::string name = formatAtom(word);
    return name.substr(name.rfind('/') + 1);
}

Property mergeSamples(const Property::Samples& older, const Property::Samples& newer) {
    if (!older || !newer || older->size() <= newer->size())
        return newer;
    auto points = std::make_shared<std::vector<float>>(*older);
    std::ranges::copy(*newer, points->begin());
    return Property::Samples(std::move(points));
}

Property mergeCloneState(const Property::List& older, Property::List newer, double copies) {
    for (const Property& line : older)
        if (atomAt(parseAtoms(line.text()), 0).number() >= copies)
            newer.push_back(line);
    return newer;
}

Property mergeInside(Properties older, const Properties& newer) {
    for (const auto& [id, data] : newer.entries())
        older.set(id, mergeData(older[id].fields(), data.fields()));
    return older;
}

} // namespace

std::string kindOf(const Box& box) {
    if (box.type != box_type::object)
        return box.type;
    const Atoms words = parseAtoms(box.text);
    const std::string name = words.empty() ? "" : withoutFolder(words[0]);
    if (name == "table")
        return "array";
    if (name == "scalar")
        return name + ' ' + formatAtom(words.back());
    const auto isAbstraction = [](const Atom& word) { return word.isSymbol() && !formatAtom(word).starts_with('-'); };
    if (name == "clone")
        if (const auto copied = std::find_if(words.begin() + 1, words.end(), isAbstraction); copied != words.end())
            return name + ' ' + withoutFolder(*copied);
    return name;
}

Properties dataThatFits(Properties data, const Box& box) {
    if (const Property& kind = data[data_key::kind]; !kind.isNull() && kind.text() != kindOf(box))
        return {};
    if (const Property::List& texts = data[data_key::text].list(); texts.size() != 2 || texts[0].text() != box.text)
        data.set(data_key::text, {});
    return data;
}

Box withData(Box box, const Properties& data) {
    const Properties fitting = dataThatFits(data, box);
    for (const auto& [name, value] : fitting.entries()) {
        if (name == data_key::text)
            box.text = value.list()[1].text();
        else if (name != data_key::kind && name != data_key::copies)
            box.properties.set(name, value.flag(true) ? value : Property());
    }
    return box;
}

Properties mergeData(Properties older, const Properties& newer) {
    if (!newer[data_key::setting].isNull())
        older.set(data_key::quiet, {});
    if (const Property& copies = newer[data_key::copies]; !copies.isNull())
        older.set(data_key::saved,
                  mergeCloneState(older[data_key::saved].list(), newer[data_key::saved].list(), copies.number()));
    for (const auto& [name, value] : newer.entries()) {
        if (name == data_key::samples)
            older.set(name, mergeSamples(older[name].samples(), value.samples()));
        else if (name == data_key::inside)
            older.set(name, mergeInside(older[name].fields(), value.fields()));
        else if (name != data_key::saved || newer[data_key::copies].isNull())
            older.set(name, value);
    }
    return older;
}

} // namespace cordage
