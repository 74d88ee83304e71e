#include "cli/Reference.h"
#include "cli/Subcommands.h"
#include "core/engine/canvas/SelfDescription.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/engine/object/Registry.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "objects/Builtins.h"

#include <deque>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace cordage::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string_view typeName(Arg type) {
    switch (type) {
    case Arg::Number: return "number";
    case Arg::Symbol: return "symbol";
    case Arg::Any: return "any";
    case Arg::Rest: break;
    }
    return "rest";
}

Json entry(const char* key, std::string_view value, std::string_view description) {
    Json json;
    json[key] = value;
    json["description"] = description;
    return json;
}

template <class Items, class Convert> Json arrayOf(const Items& items, Convert convert) {
    Json json = Json::array();
    for (const auto& item : items)
        json.push_back(convert(item));
    return json;
}

Json toJson(const Class& object) {
    const auto usage = [](const auto& item) { return entry("usage", item.usage, item.description); };
    const auto port = [](const auto& spec) {
        Json json = entry("name", spec.name, spec.description);
        json["signal"] = spec.isSignal;
        return json;
    };
    Json json = entry("name", object.name, object.description);
    json["family"] = object.family;
    json["aliases"] = object.aliases;
    json["addition"] = object.isAddition;
    json["flags"] = arrayOf(object.flags, usage);
    json["arguments"] = arrayOf(object.arguments, [](const ArgumentSpec& spec) {
        Json argument = entry("name", spec.name, spec.description);
        argument["type"] = typeName(spec.type);
        return argument;
    });
    json["inlets"] = arrayOf(object.inlets, [&](const InletSpec& spec) {
        Json inlet = port(spec);
        inlet["messages"] = arrayOf(spec.methods, usage);
        return inlet;
    });
    json["outlets"] = arrayOf(object.outlets, port);
    json["messagesByName"] = arrayOf(object.byName.methods, usage);
    return json;
}

void printRow(int indent, std::string_view label, std::string_view description) {
    fmt::print("{:{}}{:{}} {}\n", "", indent, label, 26 - indent, description);
}

template <class Items, class Print> void printSection(std::string_view title, const Items& items, Print print) {
    if (!items.empty())
        fmt::print("\n{}\n", title);
    for (const auto& item : items)
        print(item);
}

void printReference(const Class& object) {
    const auto usage = [](const auto& item) { printRow(2, item.usage, item.description); };
    const auto port = [](const auto& spec) {
        printRow(2, fmt::format("{}{}", spec.name, spec.isSignal ? " (signal)" : ""), spec.description);
    };
    fmt::print("{}: {}\n", object.name, object.description);
    if (!object.aliases.empty())
        fmt::print("Also called {}.\n", fmt::join(object.aliases, ", "));
    printSection("Flags", object.flags, usage);
    printSection("Arguments", object.arguments, [](const ArgumentSpec& spec) {
        printRow(2, fmt::format("{} ({})", spec.name, typeName(spec.type)), spec.description);
    });
    printSection("Inlets", object.inlets, [&](const InletSpec& spec) {
        port(spec);
        for (const Method& method : spec.methods)
            if (method.description != spec.description)
                printRow(4, method.usage, method.description);
    });
    printSection("Outlets", object.outlets, port);
    printSection("Messages by name", object.byName.methods, usage);
}

void printIndex(const std::vector<const Class*>& objects) {
    std::string_view family;
    for (const Class* object : objects) {
        if (object->family != family)
            fmt::print("{}{}\n", family.empty() ? "" : "\n", object->family);
        family = object->family;
        printRow(2, object->name, object->description);
    }
}

} // namespace

ExitStatus describeObjects(const Options& options) {
    const Registry& registry = builtinObjects();
    auto [objects, refusals] = listObjects(registry, options.engine.searchPaths);
    std::deque<SelfDescription> described;
    std::deque<Class> abstractions;
    for (const std::filesystem::path& file : abstractionsIn(dataFolder() / "abstractions")) {
        abstractions.push_back(described.emplace_back(file.stem().string(), loadPatch(file).patch).declaration());
        abstractions.back().family = "standard abstractions";
        objects.push_back(&abstractions.back());
    }
    for (const std::string& refusal : refusals)
        fmt::print(stderr, "warning: {}\n", refusal);
    if (!options.objectName.empty()) {
        const auto listed = std::ranges::find(objects, options.objectName, &Class::name);
        const Class* object = listed != objects.end() ? *listed : registry.find(options.objectName);
        if (object == nullptr)
            throw std::runtime_error(
                fmt::format("there is no object called \"{}\"; `cordage objects` lists them", options.objectName));
        if (options.json)
            fmt::print("{}\n", toJson(*object).dump(2));
        else
            printReference(*object);
        return Done;
    }
    if (options.json)
        fmt::print("{}\n", arrayOf(objects, [](const Class* object) { return toJson(*object); }).dump(2));
    else if (options.markdown)
        printReferencePage(objects);
    else
        printIndex(objects);
    return Done;
}

} // namespace cordage::cli
