#include "cli/Reference.h"

#include "core/engine/object/Class.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utility>

namespace cordage::cli {
namespace {

/// Descriptions mark code with backquotes already. Nothing else in them is markup.
std::string prose(std::string_view text) {
    std::string escaped;
    bool isCode = false;
    for (const char letter : text) {
        isCode ^= letter == '`';
        if (!isCode && std::string_view("\\*_<[$~").find(letter) != std::string_view::npos)
            escaped += '\\';
        escaped += letter;
    }
    return escaped;
}

void printMethods(const InletSpec& inlet) {
    for (const Method& method : inlet.methods)
        if (method.description != inlet.description)
            fmt::print("  - `{}`: {}\n", method.usage, prose(method.description));
}

template <class Port> void printPort(std::string_view side, const Port& port) {
    fmt::print("- {} *{}*{}: {}\n", side, prose(port.name), port.isSignal ? ", a signal" : "", prose(port.description));
}

void printObject(const Class& object) {
    fmt::print("\n### `{}`\n\n{}", object.name, prose(object.description));
    if (!object.aliases.empty())
        fmt::print(" Also `{}`.", fmt::join(object.aliases, "`, `"));
    fmt::print("\n\n");
    for (const FlagSpec& flag : object.flags)
        fmt::print("- Flag `{}`: {}\n", flag.usage, prose(flag.description));
    for (const ArgumentSpec& argument : object.arguments)
        fmt::print("- Argument *{}*: {}\n", prose(argument.name), prose(argument.description));
    for (const InletSpec& inlet : object.inlets) {
        printPort("Inlet", inlet);
        printMethods(inlet);
    }
    for (const OutletSpec& outlet : object.outlets)
        printPort("Outlet", outlet);
    if (!object.byName.methods.empty())
        fmt::print("- By name:\n");
    printMethods(object.byName);
}

} // namespace

void printReferencePage(const std::vector<const Class*>& objects) {
    fmt::print("# Objects\n\n`cordage objects --markdown` writes this page from the objects' own declarations. "
               "In the editor, F1 shows the same, and opens a patch to try.\n\n| Family | Objects |\n|---|---|");
    std::string_view family;
    for (const Class* object : objects) {
        if (object->family != std::exchange(family, object->family))
            fmt::print("\n| {} |", family);
        std::string name;
        for (const char letter : object->name)
            name += letter == '|' ? "\\|" : std::string(1, letter);
        fmt::print(" `{}`", name);
    }
    fmt::print("\n");
    family = {};
    for (const Class* object : objects) {
        if (object->family != std::exchange(family, object->family))
            fmt::print("\n## {}\n", family);
        printObject(*object);
    }
}

} // namespace cordage::cli
