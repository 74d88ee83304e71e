#pragma once

#include "core/engine/Class.h"
#include "core/patch/Patch.h"

#include <deque>
#include <filesystem>
#include <map>

namespace cordage {

/// What an abstraction says of itself, in the form of a built-in object's declaration. It comes from the file's
/// `about`, or else from its topmost comment and the words after each `inlet` and `outlet`.
class SelfDescription {
public:
    SelfDescription(std::string_view name, const Patch& patch);
    SelfDescription(const SelfDescription&) = delete;
    SelfDescription& operator=(const SelfDescription&) = delete;

    /// It can create nothing, and lasts as long as this does.
    const Class& declaration() const { return declaration_; }
    /// Creation arguments to try it with.
    std::string_view exampleArguments() const { return exampleArguments_; }
    /// A whole message to try, by a Method's usage.
    const std::map<std::string, std::string, std::less<>>& exampleMessages() const { return exampleMessages_; }
    /// 0 if it shows no panel on its parent.
    double panelHeight() const { return panelHeight_; }

private:
    std::string_view keep(std::string_view text) { return texts_.emplace_back(text); }

    std::deque<std::string> texts_;
    Class declaration_;
    double panelHeight_ = 0;
    std::string exampleArguments_;
    std::map<std::string, std::string, std::less<>> exampleMessages_;
};

struct PortWords {
    std::string name;
    std::string description;
    bool isSignal = false;
};

/// From left to right. `kind` is `inlet` or `outlet`, and `boxes` are all those of a canvas, oldest first.
std::vector<PortWords> describePorts(std::string_view kind, std::vector<const Box*> boxes, const Properties& canvas);

/// The files in a folder that can be typed into a box, by name.
std::vector<std::filesystem::path> abstractionsIn(const std::filesystem::path& folder);

} // namespace cordage
