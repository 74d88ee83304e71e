#include "gui/help/BoxHelp.h"

#include "core/engine/SelfDescription.h"
#include "core/engine/plugins/PlugInFile.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "core/patch/Widgets.h"
#include "gui/help/HelpPatch.h"
#include "gui/model/Catalogue.h"
#include "gui/style/Controls.h"

namespace cordage {
namespace {

std::filesystem::path ownHelpFolder() {
    return dataFolder() / "patches" / "help";
}

BoxHelp findOrMake(std::string name, const std::filesystem::path& folder, const std::function<Patch()>& make) {
    std::ranges::replace(name, ' ', '-');
    for (std::size_t slash = 0; (slash = name.find('/')) != std::string::npos;)
        name.replace(slash, 1, "divide");
    if (const auto written = SearchPath{{folder}}.findAbstraction(name + "-help"))
        return {toQString(written->string())};
    return {toQString((folder / (name + "-help.json")).string()), make()};
}

} // namespace

bool hasHelpPatch(const Class& declaration) {
    return !declaration.name.starts_with('#') && (!declaration.isHidden || widgetType(declaration.boxType) != nullptr);
}

BoxHelp helpForObject(const Class& declaration, const Catalogue& catalogue) {
    const std::filesystem::path plugIn = plugInFileOf(declaration);
    return findOrMake(std::string(declaration.name), plugIn.empty() ? ownHelpFolder() : plugIn.parent_path(), [&] {
        std::vector<std::string> folders;
        if (!plugIn.empty())
            folders.push_back(plugIn.parent_path().string());
        return makeHelpPatch(declaration, catalogue.registry(), folders);
    });
}

BoxHelp helpForAbstraction(const QString& file, Catalogue& catalogue) {
    const std::filesystem::path path(file.toStdString());
    std::error_code ignored;
    const bool isStandard = std::filesystem::equivalent(path.parent_path(), dataFolder() / "abstractions", ignored);
    return findOrMake(path.stem().string(), isStandard ? ownHelpFolder() : path.parent_path(), [&] {
        const auto self = catalogue.describe(file);
        if (!self)
            throw FileError(path.string() + ": the abstraction cannot be read");
        return makeHelpPatch(*self);
    });
}

} // namespace cordage
