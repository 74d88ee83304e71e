#include "cli/Subcommands.h"
#include "cli/Terminal.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "objects/Builtins.h"

#include <algorithm>

namespace cordage::cli {
namespace {

/// Whether the message box feeds something that reads a file when it gets this selector.
bool feedsFileReader(const Object& messageBox, Symbol selector) {
    const auto reads = [selector](const Target& target) {
        const std::string_view name = target.object->declaration().name;
        if (selector == "open")
            return name == "readsf~";
        return selector == "read" &&
               (name == "soundfiler" || name == "textfile" || name == "qlist" || name == "text define");
    };
    return std::ranges::any_of(messageBox.outlets(),
                               [&](const Outlet& outlet) { return std::ranges::any_of(outlet.targets(), reads); });
}

/// The first word after the flags, unless it is known only when the patch runs.
Symbol fileNamedIn(AtomSpan arguments) {
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Atom& word = arguments[index];
        if (word.is("-raw"))
            index += 4;
        else if (!word.isNumber() && !word.symbol().text().starts_with('-'))
            return word.symbol();
    }
    return {};
}

void checkFilesOf(const Object& messageBox) {
    const Atoms atoms = parseAtoms(messageBox.box().text);
    const Scope& scope = messageBox.canvas().scope();
    const auto last = std::ranges::find(atoms, Atom::semicolon());
    for (auto first = atoms.begin(); first != last;) {
        const auto end = std::find(first, last, Atom::comma());
        const Message message = Message::from({first, end});
        first = end == last ? last : end + 1;
        const Symbol file = fileNamedIn(message.arguments);
        if (file.empty() || !feedsFileReader(messageBox, message.selector) || scope.findFile(file.text()))
            continue;
        std::string folders;
        for (const std::filesystem::path& folder : scope.searchPath().folders)
            folders += (folders.empty() ? "" : ", ") + folder.string();
        messageBox.error("the file {} is missing; looked in {}", file.text(), folders);
    }
}

void checkFilesIn(const Canvas& canvas) {
    for (const auto& object : canvas.objects()) {
        if (object->box().type == box_type::message)
            checkFilesOf(*object);
        for (const auto& inner : object->canvases())
            checkFilesIn(*inner);
    }
}

/// Lost channels are shown but not counted: a patch may mean to leave them, or make room for them at its loadbang.
class ProblemCounter : public Terminal {
public:
    void report(const Problem& problem) override {
        Terminal::report(problem);
        problems_ += isAboutUnusedChannels(problem) ? 0U : 1U;
    }
    unsigned problems() const { return problems_; }

private:
    unsigned problems_ = 0;
};

unsigned countProblems(const std::string& file, const EngineSettings& settings) {
    ProblemCounter terminal;
    try {
        Engine engine(builtinObjects(), terminal, settings);
        checkFilesIn(engine.openFile(file));
        engine.signals().setOptions({.jit = dsp::Options::Jit::Off});
        engine.signals().setOn(true);
        engine.signals().update();
    } catch (const FileError& error) {
        terminal.report({.text = error.what()});
    }
    return terminal.problems();
}

} // namespace

ExitStatus check(const Options& options) {
    ExitStatus status = Done;
    for (const std::string& file : options.patches) {
        const unsigned problems = countProblems(file, options.engine);
        if (problems == 0) {
            fmt::print("{}: ok\n", file);
        } else {
            fmt::print("{}: {} problem{}\n", file, problems, problems == 1 ? "" : "s");
            status = Failed;
        }
    }
    return status;
}

} // namespace cordage::cli
