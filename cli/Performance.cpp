#include "cli/Performance.h"

#include "core/engine/Interleaver.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Arguments.h"
#include "core/engine/object/Name.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/midi/MidiScore.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"
#include "objects/midi/MidiService.h"

#include <fmt/format.h>

namespace cordage::cli {
namespace {

using Cue = Performance::Cue;

/// As in a message box, a comma begins another message and a semicolon names another receiver.
void parseCues(const std::string& text, std::vector<Cue>& cues) {
    Atoms atoms = parseAtoms(text);
    atoms.push_back(Atom::semicolon());
    Cue cue;
    if (atoms[0].isNumber())
        cue.milliseconds = atoms[0].number();
    const std::size_t earlier = cues.size();
    bool isValid = cue.milliseconds.value_or(0) >= 0;
    for (const Atom& atom : after(atoms, cue.milliseconds ? 1 : 0)) {
        if (atom.isSeparator()) {
            if (!cue.receiver.empty())
                cues.push_back(cue);
            cue.message.clear();
            if (atom == Atom::semicolon())
                cue.receiver = {};
        } else if (cue.receiver.empty()) {
            isValid = isValid && atom.isSymbol();
            cue.receiver = atom.symbol();
        } else {
            cue.message.push_back(atom.isNumber() ? atom : Atom(Symbol(plainText(atom))));
        }
    }
    if (!isValid || cues.size() == earlier)
        throw UsageError(fmt::format(R"(--send takes "[MS] RECEIVER MESSAGE", not "{}")", text));
}

void refuseToOverwriteSources(const Options& options) {
    std::vector<std::string> sources = options.patches;
    sources.insert(sources.end(), {options.inputSound, options.midiFile});
    for (const std::string& source : sources)
        if (std::error_code error; std::filesystem::equivalent(source, options.output, error))
            throw UsageError(fmt::format("the output would overwrite {}", source));
}

class CuePlayer : public Service {
public:
    explicit CuePlayer(Engine& engine) : engine_(engine) {}

    void add(const Cue& cue) {
        if (!cue.milliseconds)
            return send(cue);
        clocks_.push_back(std::make_unique<Clock>(engine_.scheduler(), [this, cue] { send(cue); }));
        clocks_.back()->setAfter(*cue.milliseconds);
    }

private:
    void send(const Cue& cue) {
        if (engine_.patches().empty()) // the performance is over
            return;
        if (!engine_.name(cue.receiver).send(Message::from(cue.message)))
            engine_.host().report({.text = fmt::format("nothing receives {}", cue.receiver.text()), .place = "--send"});
    }

    Engine& engine_;
    std::vector<std::unique_ptr<Clock>> clocks_;
};

} // namespace

std::shared_ptr<Permissions> permissionsFor(const std::string& file, const Options& options) {
    return Permissions::forFile(std::filesystem::absolute(file), options.engine.trustsPatches || isTrustedFile(file));
}

Performance::Performance(const Options& options, Host& host) : options_(options) {
    refuseToOverwriteSources(options);
    for (const std::string& text : options.sends)
        parseCues(text, cues_);
    for (const std::string& file : options.patches) {
        LoadedPatch loaded = loadPatch(file);
        for (const std::string& warning : loaded.warnings)
            host.report({.isError = options.strict, .text = warning});
        patches_.push_back({std::move(loaded.patch), file, permissionsFor(file, options)});
    }
    if (!options.midiFile.empty()) {
        MidiScore score = readMidiScore(options.midiFile);
        for (const std::string& warning : score.warnings)
            host.report({.isError = options.strict, .text = warning});
        midi_ = std::move(score.events);
    }
}

void Performance::start(Engine& engine) {
    dsp::Options dsp = options_.dsp;
    dsp.threads = options_.engine.threads;
    engine.signals().setOptions(dsp);
    const Atoms arguments = parseArguments(options_.patchArguments);
    for (auto& [patch, file, permissions] : patches_)
        engine.open(std::move(patch), file, arguments, permissions).loadbang();
    engine.signals().setOn(true);
    // Live, time goes by while a large patch is compiled. Cues are timed from its first sound.
    const bool losesTime = engine.interleaver().mayPause();
    for (const Cue& cue : cues_)
        if (!losesTime || !cue.milliseconds)
            engine.service<CuePlayer>().add(cue);
    if (losesTime && engine.signals().isOn())
        engine.signals().update();
    for (const Cue& cue : cues_)
        if (losesTime && cue.milliseconds)
            engine.service<CuePlayer>().add(cue);
    if (!midi_.empty())
        engine.service<objects::MidiService>().play(std::move(midi_));
}

} // namespace cordage::cli
