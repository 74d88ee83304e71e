#pragma once

#include <filesystem>
#include <memory>
#include <vector>

// What a patch may do beyond making sound. docs/reliability.md states the rules.
namespace cordage {

class Engine;
class Object;
struct Scope;

/// Those of one top-level patch, shared with its abstractions and with the patches that its [pd~] boxes run.
struct Permissions {
    bool isTrusted = false;
    /// Where it may write even so. Empty for nowhere.
    std::filesystem::path folder{};
    /// What the user has picked in its file dialogs.
    std::vector<std::filesystem::path> chosen{};

    /// For a patch that the user opens.
    static std::shared_ptr<Permissions> forFile(const std::filesystem::path& file, bool isTrusted);
    /// For one that a message opens. Any open patch may have sent it, so it gains nothing that one of them lacks.
    static std::shared_ptr<Permissions> forFileOpenedByMessage(const std::filesystem::path& file, const Engine& engine);

    void choose(const std::filesystem::path& path);
};

/// Writing goes through a symbolic link, while deleting and moving act on the link itself.
enum class FileAccess { Write, Delete };

/// If the box may not, this reports why and how to allow it, and returns false.
bool mayAccess(const Object& user, const std::filesystem::path& path, FileAccess access = FileAccess::Write);

/// Tells the host that the patch needs the user's trust, and returns the end of a sentence on how to give it.
std::string askForTrust(const Scope& scope);

/// A box is about to be added by a message. If an untrusted patch may have sent it, this one is trusted no longer.
void noteEditByMessage(const Scope& scope);

} // namespace cordage
