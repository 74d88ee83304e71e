// Run by the build: writes the man page and the shells' completion from the definitions of the command line.

#include "cli/manual/Manual.h"
#include "core/patch/TextFile.h"

#include <cstdio>

int main(int count, char** words) try {
    using namespace cordage;
    if (count != 3)
        throw std::runtime_error("give the man page's template, and a folder to write in");
    const cli::CommandSummary program = cli::summarizeCommandLine();
    const std::filesystem::path folder = words[2];

    constexpr std::string_view mark = ".\\\" The generated sections go here.\n";
    std::string page = readTextFile(words[1]);
    page.replace(page.find(mark), mark.size(), cli::manSections(program));
    writeTextFile(folder / "cordage.1", page);
    writeTextFile(folder / "cordage.bash", cli::bashCompletion(program));
    writeTextFile(folder / "_cordage", cli::zshCompletion(program));
    writeTextFile(folder / "cordage.fish", cli::fishCompletion(program));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "cordage-manual: %s\n", error.what());
    return 1;
}
