#include "cli/Heap.h"
#include "cli/Subcommands.h"
#include "core/platform/SiblingProgram.h"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <system_error>

namespace cordage::cli {
namespace {

[[noreturn]] void becomeEditor(Words arguments) {
    std::string editor = siblingProgram("cordage-editor");
    std::vector<char*> words{editor.data()};
    for (std::string& argument : arguments)
        words.push_back(argument.data());
    words.push_back(nullptr);
    execv(editor.c_str(), words.data());
    throw std::system_error(errno, std::generic_category(), "cannot start " + editor);
}

ExitStatus runCommand(const Words& arguments) {
    const Options options = parseOptions(arguments);
    switch (options.command) {
    case Options::Command::Edit:
    case Options::Command::Picture: becomeEditor(arguments);
    case Options::Command::Play: return play(withUserFolders(options));
    case Options::Command::Render: return render(withUserFolders(options));
    case Options::Command::Convert: return convert(options);
    case Options::Command::Check: return check(withUserFolders(options));
    case Options::Command::Collect: return collect(withUserFolders(options));
    case Options::Command::Objects: return describeObjects(withUserFolders(options));
    case Options::Command::Devices: return listDevices();
    case Options::Command::Nothing: break;
    }
    return Done;
}

} // namespace
} // namespace cordage::cli

int main(int count, char** words) {
    using namespace cordage::cli;
    useHugePages();
    // A file size limit is to be a write error, which is reported, and not a silent death.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return runCommand(translatePdFlags(Words(words + 1, words + count)));
    } catch (const UsageError& error) {
        std::fprintf(stderr, "cordage: %s\nSee `cordage --help` or `cordage COMMAND --help`.\n", error.what());
        return WrongUsage;
    } catch (const std::exception& error) {
        std::fflush(stdout);
        std::fprintf(stderr, "cordage: %s\n", error.what());
        return Failed;
    }
}
