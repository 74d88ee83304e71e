#include "gui/canvas/typing/Completer.h"

#include "core/engine/Registry.h"
#include "core/message/Text.h"
#include "core/patch/PdRecord.h"
#include "core/patch/SearchPath.h"
#include "core/patch/Widgets.h"
#include "gui/boxes/Metrics.h"
#include "gui/canvas/typing/Fuzzy.h"
#include "gui/model/AbstractionSummary.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

#include <QDir>

namespace cordage::canvas {

namespace {

QString prose(std::string_view description) {
    return toQString(description).remove(u'`');
}

} // namespace

Completer::Completer(const CanvasModel& model, std::map<QString, QString>& summaries)
    : registry_(model.workspace().registry()) {
    std::set<QString> known;
    const auto add = [&](const QString& name, const QString& description) {
        if (known.insert(name).second)
            names_.push_back({name, description});
    };
    for (const auto& declaration : registry_.classes()) {
        if (declaration->isHidden)
            continue;
        add(toQString(declaration->name), prose(declaration->description));
        for (const std::string_view alias : declaration->aliases)
            add(toQString(alias), prose(declaration->description));
    }
    add("pd", "A subpatch: a canvas of its own, inside a box.");
    for (const char* name : {"bng", "tgl", "hsl", "vsl", "hradio", "vradio", "nbx", "vu", "cnv", "knob", "keyboard"})
        if (const WidgetType* widget = widgetType(boxFromText(name).type))
            add(name, prose(widget->description));
    for (const std::string& folder : model.canvasInfo().searchFolders) {
        const QDir directory(toQString(folder));
        // Only our own are read: a user's folder may hold thousands, of any size.
        const bool isStandard = folder == (dataFolder() / "abstractions").string();
        for (const QFileInfo& file : directory.entryInfoList({"*.json", "*.pd"}, QDir::Files)) {
            const QString name = file.completeBaseName();
            const bool isThisFile = model.document() != nullptr && file.absoluteFilePath() == model.document()->file();
            if (isThisFile || name.endsWith("-help") || name.contains(u' '))
                continue;
            if (isStandard && !summaries.contains(file.filePath()))
                summaries[file.filePath()] = abstractionSummary(file.filePath()).simplified();
            add(name, isStandard ? summaries[file.filePath()] : "An abstraction in " + directory.dirName() + u'.');
        }
    }
}

Advice Completer::advise(const QString& text) const {
    constexpr std::size_t mostSuggestions = 40;
    const QString query = text.simplified() + (text.endsWith(u' ') ? " " : "");
    if (query.trimmed().isEmpty())
        return {};

    // Past the first word, only a name of two words can still be meant.
    const bool hasArguments = query.contains(u' ');
    std::vector<std::pair<int, const Suggestion*>> ranked;
    for (const Suggestion& each : names_)
        if (!hasArguments || each.name.startsWith(query))
            if (const int score = fuzzyScore(query, each.name, each.description); score > 0)
                ranked.emplace_back(-score, &each);
    if (ranked.empty())
        return hasArguments ? explainArguments(query) : Advice();

    std::ranges::sort(ranked);
    Advice advice;
    for (std::size_t index = 0; index < std::min(ranked.size(), mostSuggestions); ++index)
        advice.suggestions.push_back(*ranked[index].second);
    return advice;
}

Advice Completer::explainArguments(const QString& text) const {
    const Atoms words = parseAtoms(text.toStdString());
    const Registry::Match match = registry_.match(words);
    if (match.declaration == nullptr) {
        const auto known = std::ranges::find(names_, text.section(u' ', 0, 0), &Suggestion::name);
        return known != names_.end() ? Advice{.usage = {known->name}, .explanation = known->description} : Advice();
    }
    const Class& declaration = *match.declaration;
    Advice advice{.usage = {toQString(declaration.name)}, .explanation = prose(declaration.description)};

    std::size_t position = match.words;
    const std::size_t typing = words.size() - (text.endsWith(u' ') ? 0 : 1);
    const auto claim = [&](std::size_t count, qsizetype usage, std::string_view description) {
        if (typing >= position && typing - position < count) {
            advice.current = usage;
            advice.explanation = prose(description);
        }
        position += std::min(count, words.size() + 1);
    };
    for (const FlagSpec& flag : declaration.flags)
        advice.usage << u'[' + toQString(flag.usage) + u']';
    while (position < words.size()) {
        const auto flag = std::ranges::find_if(declaration.flags, [&](const FlagSpec& each) {
            return words[position].is(each.usage.substr(0, each.usage.find(' ')));
        });
        if (flag == declaration.flags.end())
            break;
        claim(static_cast<std::size_t>(std::ranges::count(flag->usage, ' ')) + 1, flag - declaration.flags.begin() + 1,
              flag->description);
    }
    for (const ArgumentSpec& argument : declaration.arguments) {
        const bool isRest = argument.type == Arg::Rest;
        claim(isRest ? words.size() + 1 : 1, advice.usage.size(), argument.description);
        advice.usage << toQString(argument.name) + (isRest ? "…" : "");
    }
    return advice;
}

} // namespace cordage::canvas
