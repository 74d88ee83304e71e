#include "core/patch/ObjectInfo.h"

#include "core/message/Text.h"

#include <algorithm>

namespace cordage {
namespace {

std::string_view topmostComment(const Patch& patch) {
    const Box* topmost = nullptr;
    for (const Box& box : patch.boxes)
        if (box.type == box_type::comment && (topmost == nullptr || box.at.y < topmost->at.y))
            topmost = &box;
    return topmost != nullptr ? topmost->text : std::string_view();
}

std::string_view firstWord(std::string_view text) {
    return text.substr(0, text.find(' '));
}

const Properties& fieldsAt(const Property& list, std::size_t index) {
    static const Properties none;
    return index < list.list().size() ? list.list()[index].fields() : none;
}

bool isResamplingOption(const Atom& atom) {
    return atom.is("fwd") || atom.is("hold") || atom.is("lin") || atom.is("linear") || atom.is("pad");
}

} // namespace

std::vector<ObjectInfo::Port> describePorts(std::string_view kind, std::vector<const Box*> boxes,
                                            const Properties& canvas) {
    const std::string signalKind = std::string(kind) + '~';
    std::erase_if(boxes, [&](const Box* box) {
        return box->type != box_type::object || (firstWord(box->text) != kind && firstWord(box->text) != signalKind);
    });
    // Of two that are level, the newer is on the left.
    std::ranges::reverse(boxes);
    std::ranges::stable_sort(boxes, {}, [](const Box* box) { return box->at.x; });

    std::vector<ObjectInfo::Port> ports;
    for (const Box* box : boxes) {
        const bool isSignal = firstWord(box->text) == signalKind;
        const Atoms atoms = parseAtoms(box->text);
        AtomSpan words = after(atoms, 1);
        while (isSignal && !words.empty() && isResamplingOption(words.front()))
            words = after(words, 1);
        const Properties& about = fieldsAt(canvas["about"].fields()[std::string(kind) + 's'], ports.size());
        ports.push_back(
            {std::string(about["name"].text(formatAtoms(words))), std::string(about["description"].text()), isSignal});
    }
    return ports;
}

ObjectInfo describeAbstraction(std::string_view name, const Patch& patch) {
    const auto text = [](const Property& entry, const char* key) { return std::string(entry.fields()[key].text()); };
    const Property& about = patch.properties["about"];
    ObjectInfo info{std::string(name), std::string(about.fields()["summary"].text(topmostComment(patch))),
                    text(about, "family")};
    info.exampleArguments = text(about, "example");
    if (const auto& size = patch.properties["graphSize"].list(); patch.properties["graphOnParent"].flag())
        info.panelHeight = size.size() == 2 ? size[1].number() : 140;
    for (const Property& argument : about.fields()["arguments"].list())
        info.arguments.push_back({text(argument, "name"), text(argument, "description")});

    std::vector<const Box*> boxes;
    for (const Box& box : patch.boxes)
        boxes.push_back(&box);
    for (const auto& [kind, ports] : {std::pair("inlet", &info.inlets), {"outlet", &info.outlets}}) {
        *ports = describePorts(kind, boxes, patch.properties);
        for (ObjectInfo::Port& port : *ports)
            if (port.name.empty())
                port.name = kind;
    }
    for (std::size_t index = 0; index < info.inlets.size(); ++index)
        for (const Property& message : fieldsAt(about.fields()["inlets"], index)["messages"].list())
            info.inlets[index].methods.push_back(
                {text(message, "usage"), text(message, "description"), text(message, "example")});
    return info;
}

std::vector<std::filesystem::path> abstractionsIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> files;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
        const std::filesystem::path& file = entry->path();
        const std::string name = file.stem().string();
        if ((file.extension() == ".json" || file.extension() == ".pd") && !name.ends_with("-help") &&
            !name.starts_with('.') && name.find(' ') == std::string::npos)
            files.push_back(file);
    }
    std::ranges::sort(files);
    return files;
}

} // namespace cordage
