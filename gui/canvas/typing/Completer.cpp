#include "gui/canvas/typing/Completer.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/boxes/Metrics.h"
#include "gui/canvas/typing/Fuzzy.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

#include <set>

namespace cordage::canvas {

namespace {

QString prose(std::string_view description) {
    return toQString(description).remove(u'`');
}

} // namespace

Completer::Completer(const CanvasModel& model) {
    std::set<QString> known;
    const auto add = [&](const QString& name, const QString& description) {
        if (known.insert(name).second)
            names_.push_back({name, description});
    };
    Catalogue& catalogue = model.workspace().catalogue();
    entries_ = catalogue.objects();
    for (const Catalogue::Entry& object : entries_) {
        add(object.name, object.description);
        for (const std::string_view alias : object.declaration->aliases)
            add(toQString(alias), object.description);
    }
    add("pd", "A subpatch: a canvas of its own, inside a box.");
    for (const char* name : {"bng", "tgl", "hsl", "vsl", "hradio", "vradio", "nbx", "vu", "cnv", "knob", "keyboard"})
        if (const WidgetType* widget = widgetType(boxFromText(name).type))
            add(name, prose(widget->description));
    for (Catalogue::Entry& abstraction : catalogue.abstractions(model.canvasInfo().searchFolders)) {
        if (model.document() != nullptr && abstraction.file == model.document()->file())
            continue;
        add(abstraction.name, abstraction.description);
        entries_.push_back(std::move(abstraction));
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

const ObjectInfo* Completer::declarationNamed(const std::string& name) const {
    for (const Catalogue::Entry& entry : entries_)
        if (const auto& known = entry.declaration;
            known && (known->name == name || std::ranges::count(known->aliases, name) > 0))
            return known.get();
    return nullptr;
}

Advice Completer::explainArguments(const QString& text) const {
    const Atoms words = parseAtoms(text.toStdString());
    // A name has two words, or one, or for a number none.
    const std::string first = atomAt(words, 0).symbol().string();
    std::size_t position = 2;
    const ObjectInfo* found = declarationNamed(first + ' ' + atomAt(words, 1).symbol().string());
    if (found == nullptr) {
        position = !words.empty() && words.front().isNumber() ? 0 : 1;
        found = declarationNamed(position == 0 ? "float" : first);
    }
    if (found == nullptr) {
        const auto known = std::ranges::find(names_, text.section(u' ', 0, 0), &Suggestion::name);
        return known != names_.end() ? Advice{.usage = {known->name}, .explanation = known->description} : Advice();
    }
    const ObjectInfo& declaration = *found;
    Advice advice{.usage = {toQString(declaration.name)}, .explanation = prose(declaration.description)};

    const std::size_t typing = words.size() - (text.endsWith(u' ') ? 0 : 1);
    const auto claim = [&](std::size_t count, qsizetype usage, std::string_view description) {
        if (typing >= position && typing - position < count) {
            advice.current = usage;
            advice.explanation = prose(description);
        }
        position += std::min(count, words.size() + 1);
    };
    for (const ObjectInfo::Phrase& flag : declaration.flags)
        advice.usage << u'[' + toQString(flag.usage) + u']';
    while (position < words.size()) {
        const auto flag = std::ranges::find_if(
            declaration.flags, [&](const ObjectInfo::Phrase& each) { return words[position].is(each.firstWord()); });
        if (flag == declaration.flags.end())
            break;
        claim(static_cast<std::size_t>(std::ranges::count(flag->usage, ' ')) + 1, flag - declaration.flags.begin() + 1,
              flag->description);
    }
    for (const ObjectInfo::Argument& argument : declaration.arguments) {
        claim(argument.isRest ? words.size() + 1 : 1, advice.usage.size(), argument.description);
        advice.usage << toQString(argument.name) + (argument.isRest ? "…" : "");
    }
    return advice;
}

} // namespace cordage::canvas
