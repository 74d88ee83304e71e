#include "objects/subprocess/InnerEngine.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/engine/object/Name.h"
#include "core/message/Text.h"
#include "objects/flow/StandardOutput.h"

#include <fmt/format.h>

namespace cordage::objects {
namespace {

/// How many engines lie around this one.
struct EngineNesting : Service {
    int depth = 0;
};

struct CommandLine {
    std::vector<std::string> patches, paths, messages;

    /// Flags for windows and devices have no meaning here.
    CommandLine(const Scope& scope, AtomSpan words) {
        for (std::size_t index = 0; index < words.size(); ++index) {
            const std::string word = plainText(words[index]);
            if (word == "-path" && ++index < words.size())
                paths.push_back(scope.resolve(plainText(words[index])));
            else if (word == "-send" && ++index < words.size())
                messages.push_back(plainText(words[index]));
            else if (word.ends_with(".pd") || word.ends_with(".json"))
                patches.push_back(scope.findFile(word).value_or(scope.resolve(word)));
        }
        if (patches.empty())
            throw std::runtime_error("'pd~ start' needs the name of a .json or .pd patch");
    }
};

} // namespace

InnerEngine::InnerEngine(const Object& owner, EngineSettings settings, AtomSpan words)
    : owner_(owner), engine_(owner.engine().registry(), *this, std::move(settings)) {
    constexpr int deepest = 4;
    const int depth = engine_.service<EngineNesting>().depth = owner.engine().service<EngineNesting>().depth + 1;
    if (depth > deepest)
        throw std::runtime_error(fmt::format("[pd~] may nest only {} deep", deepest));
    engine_.service<StandardOutput>().listener = [this](const Message& message) {
        Atoms& reply = replies_.emplace_back(1, message.selector);
        reply.insert(reply.end(), message.arguments.begin(), message.arguments.end());
    };

    CommandLine line(owner.canvas().scope(), words);
    line.paths.insert(line.paths.end(), engine_.settings().searchPaths.begin(), engine_.settings().searchPaths.end());
    engine_.setSearchPaths(line.paths);
    std::set<std::string>& added = engine_.service<FoldersFromPatches>().folders;
    added.insert(line.paths.begin(), line.paths.end());
    for (const std::string& own : userFolders(owner.engine()))
        added.erase(own);
    for (const std::string& patch : line.patches)
        engine_.openFile(patch, {}, owner.canvas().scope().permissions).loadbang();
    for (const std::string& text : line.messages)
        send(Message::from(parseAtoms(text)));
}

void InnerEngine::send(const Message& message) {
    if (!engine_.name(message.selector).send(Message::from(message.arguments)))
        owner_.error("nothing in the inner patch receives '{}'", message.selector.text());
}

void InnerEngine::print(std::string_view line) {
    owner_.engine().host().print(line);
}

void InnerEngine::report(const Problem& problem) {
    if (problem.isError)
        owner_.error("{}", problem.describe());
    else
        owner_.warn("{}", problem.describe());
}

void InnerEngine::wantsTrust(const Scope& /*patch*/) {
    askForTrust(owner_.canvas().scope());
}

void InnerEngine::request(Object& /*from*/, const Message& message) {
    hasQuit_ = hasQuit_ || message.selector == "quit";
}

} // namespace cordage::objects
