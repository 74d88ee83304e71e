#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "core/formula/ifl/Player.h"
#include "objects/formula/Formulas.h"
#include "objects/formula/ProgramCompiler.h"
#include "objects/formula/ProgramText.h"

#include <map>
#include <utility>

namespace cordage::objects {
namespace {

namespace ifl = formula::ifl;

/// ifl~. Its window works as a TextWindow's does. The view also has `language`, `isKept` (in the patch), and while
/// the text has a fault, its `fault`, `line` and `column`.
class FilterProgram : public BlockObject {
public:
    explicit FilterProgram(const Setup& setup)
        : BlockObject(setup), source_(*this, setup.symbol(0), [this] { takeEdit(); }),
          alarm_(*this, [this] { reportStop(); }), rate_(format().sampleRate) {
        if (setup.symbol(0).empty() || !source_.text().empty())
            load(source_.text());
        layPorts();
    }

    static Class declare() {
        return Declare<FilterProgram>("ifl~", "Runs a small C program with delay lines, once for each sample. Click it "
                                              "to edit.")
            .addition()
            .argument("file", Arg::Symbol, "The program's file. Without one, the program is kept in the patch.")
            .signalInlet("input", "What y is at the start of each sample.")
            .on<&FilterProgram::restart>("bang", "Starts again at t = 0, with empty taps and variables.")
            .on("read file", "Plays the program in another file, or with no name reads the same file again.",
                [](FilterProgram& self, Symbol file) { self.source_.read(file); })
            .on<&FilterProgram::openWindow>("click", "Opens the program in a window.")
            .inlet("param", "One for each 'param NAME DEFAULT' in the program, in order.")
            .on<&FilterProgram::setParameter>("float", "Holds from the next block on.")
            .signalOutlet("output", "What y is at the end of each sample. Each channel has a state of its own.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            if (channel >= std::ssize(players_)) {
                std::ranges::fill(block.out(0, channel), 0.0F);
                continue;
            }
            ifl::Player& player = players_[static_cast<std::size_t>(channel)];
            const bool wasStopped = player.isStopped();
            player.play(block.in(0, channel), block.out(0, channel));
            if (player.isStopped() && !wasStopped)
                alarm_.setAfter(0);
        }
    }

    void save(Box& box) override { source_.save(box); }
    void receiveByName(const Message& message) override { source_.take(atomAt(message.arguments, 0).symbol().text()); }

    Property view() const override {
        Properties fields;
        if (!isOpen_)
            return fields;
        fields.set("text", source_.text());
        fields.set("language", "ifl");
        fields.set("isKept", source_.fileName().empty());
        if (fault_) {
            fields.set("fault", fault_->cause);
            fields.set("line", fault_->position.line);
            fields.set("column", fault_->position.column);
        }
        return fields;
    }

    void gesture(const Message& message) override {
        if (message.selector == "click")
            openWindow();
        else if (message.selector == "close")
            isOpen_ = false;
        else if (message.selector == "replace-text")
            source_.store(atomAt(message.arguments, 0).symbol());
    }

private:
    struct Fault {
        std::string cause;
        TextPosition position;
    };

    void prepare(BlockPlan& plan) override {
        const bool rateChanged = std::exchange(rate_, plan.format.sampleRate) != plan.format.sampleRate;
        if (!executable_)
            return;
        if (rateChanged && executable_->program.usesRate)
            load(lastGood_);
        if (executable_->program.hasLoops)
            plan.setsClocks();
        while (std::ssize(players_) > plan.outputChannels)
            players_.pop_back();
        while (std::ssize(players_) < plan.outputChannels)
            giveParameters(players_.emplace_back(*executable_));
        if (!std::exchange(isRequested_, true))
            ProgramCompiler::request(engine(), executable_);
    }

    /// If the text has a fault, the program that is playing plays on.
    bool load(const std::string& text) {
        try {
            auto parsed = std::make_shared<ifl::Executable>(ifl::parseProgram(text, rate_));
            players_.clear();
            executable_ = std::move(parsed);
        } catch (const formula::SyntaxError& failure) {
            fault_ = {failure.what(), positionIn(text, failure.offset())};
            const std::string file = source_.fileName();
            error("{}{}line {}, column {}: {}", file, file.empty() ? "" : ", ", fault_->position.line,
                  fault_->position.column, fault_->cause);
            return false;
        }
        settings_.clear();
        for (const ifl::Parameter& parameter : parameters())
            settings_.push_back(&settingsByName_[parameter.name]);
        lastGood_ = text;
        isRequested_ = false;
        return true;
    }

    void takeEdit() {
        fault_.reset();
        viewChanged();
        if (!load(source_.text()))
            return;
        if (inlets().size() != 1 + parameters().size()) {
            layPorts();
            canvas().relink(*this);
        }
        rewire();
    }

    std::span<const ifl::Parameter> parameters() const {
        return executable_ ? std::span(executable_->program.parameters) : std::span<const ifl::Parameter>();
    }

    void layPorts() {
        std::vector<std::size_t> layout(1 + parameters().size(), 1);
        layout.front() = 0;
        layInlets(layout);
    }

    void setParameter(Inlet inlet, double value) {
        if (inlet.index > parameters().size())
            return; // an edit has taken the inlet away while a message was on its way
        const ifl::Parameter& parameter = parameters()[inlet.index - 1];
        *settings_[inlet.index - 1] = value;
        for (ifl::Player& player : players_)
            player.set(parameter, value);
    }

    void giveParameters(ifl::Player& player) const {
        for (std::size_t index = 0; index < settings_.size(); ++index)
            if (const std::optional<double>& value = *settings_[index])
                player.set(parameters()[index], *value);
    }

    void restart() {
        for (ifl::Player& player : players_) {
            player.restart();
            giveParameters(player);
        }
    }

    void reportStop() const {
        error("the loops reached {} operations for one sample, so the program is silent until a bang or an edit",
              ifl::loopAllowance);
    }

    void openWindow() {
        isOpen_ = true;
        viewChanged();
        engine().host().request(*this, {Symbol("edit-text"), {}});
    }

    ProgramText source_;
    Clock alarm_;
    double rate_;
    std::optional<Fault> fault_;
    std::string lastGood_;
    std::shared_ptr<ifl::Executable> executable_;
    std::vector<ifl::Player> players_;
    /// What each param has received. It goes by name, so that it outlasts an edit.
    std::map<std::string, std::optional<double>> settingsByName_;
    std::vector<std::optional<double>*> settings_;
    bool isRequested_ = false;
    bool isOpen_ = false;
};

} // namespace

void addFilterProgram(Registry& registry) {
    registry.add(FilterProgram::declare());
}

} // namespace cordage::objects
