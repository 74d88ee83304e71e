#pragma once

#include <map>
#include <string>
#include <vector>

namespace cordage::help {

/// What a declaration cannot tell: values that show an object at its best. They are in resources/help/recipes.json.
///
/// A chain is boxes joined by ` -> `. Each is `[an object]`, `bang`, `toggle`, a slider such as `0..127` or, to send a
/// value on loading, `0..127=60`, or else a message.
struct Recipe {
    std::string arguments{};
    /// For each inlet, the chains that feed it.
    std::vector<std::vector<std::string>> inlets{};
    /// The inlets get no messages but those.
    bool only = false;
    /// How a signal leaves: heard beside a scope, unless this is `spectrum`; or unheard, as a `scope` or a `number`.
    std::string show{};
    /// Chains that the object needs around it.
    std::vector<std::string> beside{};
    /// A message to try, by a Method's usage.
    std::map<std::string, std::string, std::less<>> messages{};

    static Recipe forObject(std::string_view name);
};

} // namespace cordage::help
