#pragma once

#include "core/patch/model/Patch.h"

#include <filesystem>

namespace cordage {

/// What there is to tell of a kind of box, for help and completion. It is a declaration without its code.
struct ObjectInfo {
    /// A flag or a message.
    struct Phrase {
        /// The word and the names of the values that follow it, as in `set value`.
        std::string usage;
        std::string description;
        /// A whole message to try, if an abstraction gives one.
        std::string example{};

        std::string_view firstWord() const { return std::string_view(usage).substr(0, usage.find(' ')); }
    };
    struct Argument {
        std::string name;
        std::string description;
        /// It takes all the words that are left.
        bool isRest = false;
    };
    struct Port {
        std::string name;
        std::string description;
        bool isSignal = false;
        /// What an inlet understands.
        std::vector<Phrase> methods{};
    };

    /// One word, or two as in `list append`.
    std::string name;
    std::string description;
    std::string family{};
    std::vector<std::string> aliases{};
    /// The Box::type that makes one of these, if it is not only typed into an object box.
    std::string boxType{};
    /// Cannot be typed into an object box.
    bool isHidden = false;
    std::vector<Phrase> flags{};
    std::vector<Argument> arguments{};
    std::vector<Port> inlets{};
    std::vector<Port> outlets{};
    /// Messages that reach the object by a name.
    std::vector<Phrase> methodsByName{};

    /// Where a compiled object was loaded from.
    std::string plugInFile{};
    /// For an abstraction: creation arguments to try it with, and the height of its panel, or 0 if it has none.
    std::string exampleArguments{};
    double panelHeight = 0;
};

/// What an abstraction says of itself. It comes from the file's `about`, or else from its topmost comment and the words
/// after each `inlet` and `outlet`.
ObjectInfo describeAbstraction(std::string_view name, const Patch& patch);

/// From left to right, with no methods. `kind` is `inlet` or `outlet`, and `boxes` are those of a canvas, oldest first.
std::vector<ObjectInfo::Port> describePorts(std::string_view kind, std::vector<const Box*> boxes,
                                            const Properties& canvas);

/// The files in a folder that can be typed into a box, by name.
std::vector<std::filesystem::path> abstractionsIn(const std::filesystem::path& folder);

} // namespace cordage
