#include "gui/help/BoxHelp.h"

#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "core/patch/model/Widgets.h"
#include "gui/help/HelpPatch.h"
#include "gui/model/Catalogue.h"
#include "gui/model/ServerLink.h"
#include "gui/style/Controls.h"

namespace cordage {
namespace {

std::filesystem::path ownHelpFolder() {
    return dataFolder() / "patches" / "help";
}

/// With an empty patch to be generated, if none has been written.
BoxHelp findHelp(std::string name, const std::filesystem::path& folder) {
    std::ranges::replace(name, ' ', '-');
    for (std::size_t slash = 0; (slash = name.find('/')) != std::string::npos;)
        name.replace(slash, 1, "divide");
    if (const auto written = SearchPath{{folder}}.findAbstraction(name + "-help"))
        return {toQString(written->string())};
    return {toQString((folder / (name + "-help.json")).string()), Patch()};
}

} // namespace

bool hasHelpPatch(const ObjectInfo& declaration) {
    return !declaration.name.starts_with('#') && (!declaration.isHidden || widgetType(declaration.boxType) != nullptr);
}

void helpForObject(const ObjectInfo& declaration, ServerLink& link, QObject* context,
                   std::function<void(BoxHelp)> then) {
    const std::filesystem::path folder = std::filesystem::path(declaration.plugInFile).parent_path();
    BoxHelp help = findHelp(declaration.name, folder.empty() ? ownHelpFolder() : folder);
    if (!help.generated)
        return then(std::move(help));
    request::DescribeBox question{boxToTry(declaration), {}};
    if (!folder.empty())
        question.searchPaths.push_back(folder.string());
    link.ask(std::move(question), context, [declaration, file = help.file, then](const report::Objects& made) {
        then({file, makeHelpPatch(declaration, made.objects.at(0))});
    });
}

BoxHelp helpForAbstraction(const QString& file, Catalogue& catalogue) {
    const std::filesystem::path path(file.toStdString());
    std::error_code ignored;
    const bool isStandard = std::filesystem::equivalent(path.parent_path(), dataFolder() / "abstractions", ignored);
    BoxHelp help = findHelp(path.stem().string(), isStandard ? ownHelpFolder() : path.parent_path());
    if (!help.generated)
        return help;
    const auto abstraction = catalogue.describe(file);
    if (!abstraction)
        throw FileError(path.string() + ": the abstraction cannot be read");
    return {help.file, makeHelpPatch(*abstraction)};
}

} // namespace cordage
