#include "core/engine/canvas/Canvas.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "objects/data/DataUser.h"
#include "objects/text/Texts.h"
#include "objects/time/Tempo.h"

#include <utility>

namespace cordage::objects {
namespace {

class TextSequence : public DataUser {
public:
    explicit TextSequence(const Setup& setup) : DataUser(setup), clock_(*this, [this] { run({}); }) {
        readFlags(setup.flags);
        readFlags(options(setup));
        if (isGlobal_)
            waitLength_ = ~std::size_t{0};
        repeatOutlet(1, waitLength_ > 0 || !waitWord_.empty() ? 1 : 0);
        repeatOutlet(0, isGlobal_ ? 0 : 1);
    }

    static Class declare() {
        using Self = TextSequence;
        return end(begin(Declare<Self>("text sequence", "Plays the lines of a text, by hand or in time."))
                       .flag("-g", "Sends each line to the name that begins it. Numbers before the name are a wait.")
                       .flag("-w wait", "A word that marks a line as a wait, or how many leading numbers make one.")
                       .flag("-t amount unit", "The unit of the waits, as for 'tempo'.")
                       .argument("flags", Arg::Rest, "The flags -g, -w and -t follow the name.")
                       .inlet("control", "Commands for the sequence. It begins at its end, so send 'line 0' first.")
                       .on<&Self::run>("list", "Goes as far as the next wait. A list stands in for 'args' meanwhile.")
                       .on<&Self::stepOnce>("step", "Outputs one line or wait.")
                       .on<&Self::play>("auto", "Plays on, taking each wait of one number as a time.")
                       .on<&Self::stop>("stop", "Stops playing.")
                       .on<&Self::goToLine>("line number", "Goes to that line, counted from 0.")
                       .on("args values", "Sets $1, $2 and so on in the text.",
                           [](Self& self, AtomSpan values) { self.arguments_.assign(values.begin(), values.end()); })
                       .on("tempo amount unit", "Sets the unit of the waits, as in '120 permin'.",
                           [](Self& self, double amount, Symbol unit) {
                               self.tempo_.change({self, amount, unit}, self.clock_);
                           })
                       .outlet("line", "Each line, as a list. It is absent with -g.")
                       .outlet("wait", "Each wait that is not played. It is present with -g or -w.")
                       .outlet("done", "A bang at the end of the text."));
    }

private:
    static constexpr std::size_t finished = ~std::size_t{0};

    void readFlags(AtomSpan words) {
        for (std::size_t length = 1; !words.empty(); words = after(words, std::exchange(length, 1))) {
            const Atom value = atomAt(words, 1);
            if (words[0].is("-g")) {
                isGlobal_ = true;
            } else if (words[0].is("-w")) {
                waitWord_ = value.symbol();
                waitLength_ = static_cast<std::size_t>(std::max(0, toInt(value.number())));
                length = 2;
            } else if (words[0].is("-t")) {
                tempo_ = Tempo(*this, value.number(), atomAt(words, 2).symbol());
                length = 3;
            } else if (words[0].is("-s")) {
                length = 3;
            } else {
                error("'{}' is not one of the flags -g, -w and -t", plainText(words[0]));
            }
        }
    }

    void goToLine(int number) {
        const TextBuffer* source = text();
        if (source == nullptr)
            return;
        const auto line = source->line(number);
        if (!line)
            error("there is no line {}", number);
        position_ = line ? line->begin : finished;
        receiver_ = {};
        hasWaited_ = false;
    }

    void stop() {
        isPlaying_ = isRunning_ = false;
        clock_.unset();
    }
    void play() {
        stop();
        isPlaying_ = true;
        run({});
    }

    void stepOnce() {
        stop();
        advance(arguments_);
    }

    void run(AtomSpan overrides) {
        for (isRunning_ = true; isRunning_ && engine().mayRepeat(*this);)
            advance(overrides.empty() ? arguments_ : overrides);
    }

    void advance(AtomSpan arguments) {
        const TextBuffer* source = text();
        if (source == nullptr)
            return stop();
        if (position_ >= source->size()) {
            position_ = finished;
            stop();
            return outlet(outlets().size() - 1).bang();
        }

        const TextBuffer::Line line = source->lineFrom(position_);
        const AtomSpan words = source->atoms(line);
        const bool mayWait = receiver_.empty() && !words.empty();
        std::size_t numbers = 0;
        while (mayWait && !hasWaited_ && numbers < std::min(waitLength_, words.size()) && words[numbers].isNumber())
            ++numbers;
        const bool isMarked = mayWait && !waitWord_.empty() && words[0].symbol() == waitWord_;

        AtomBuffer values;
        if (!receiver_.empty())
            values.append(Atom(receiver_));
        expand(numbers > 0 ? words.first(numbers) : after(words, isMarked ? 1 : 0), arguments, values);
        position_ = numbers > 0 ? position_ + numbers : line.end + 1;
        hasWaited_ = numbers > 0;
        if (numbers > 0 || isMarked)
            return wait(values);
        receiver_ = source->endsWithComma(line) ? atomAt(values, 0).symbol() : Symbol();
        if (!isGlobal_ || !words.empty())
            emit(values);
    }

    void expand(AtomSpan words, AtomSpan arguments, AtomBuffer& values) const {
        const Scope& scope = canvas().scope();
        const Dollars dollars{scope.pdDialect ? 0 : scope.instanceNumber, arguments};
        for (const Atom& word : words) {
            bool missing = false;
            values.append(dollars.expand(word, &missing));
            if (missing)
                error("there is no value for {}", plainText(word));
        }
    }

    void wait(AtomSpan values) {
        if (isPlaying_ && values.size() == 1 && values[0].isNumber()) {
            // A bang during playing skips ahead, and leaves the wait that is under way as it is.
            if (clock_.isSet()) {
                isRunning_ = false;
            } else if (values[0].number() > 0) {
                isRunning_ = false;
                tempo_.schedule(clock_, values[0].number());
            }
            return;
        }
        stop();
        outlet(isGlobal_ ? 0 : 1).sendList(values);
    }

    void emit(AtomSpan values) {
        if (!isGlobal_)
            outlet().sendList(values);
        else if (!nameIn(*this, values[0].symbol()).send(Message::from(after(values, 1))))
            error("nothing receives '{}'", plainText(values[0]));
    }

    Clock clock_;
    Tempo tempo_;
    Atoms arguments_;
    Symbol waitWord_;
    std::size_t waitLength_ = 0;
    bool isGlobal_ = false;

    std::size_t position_ = finished;
    /// The first word of the last line, if a comma ended it.
    Symbol receiver_;
    /// The numbers before `position_` were this line's wait.
    bool hasWaited_ = false;
    bool isPlaying_ = false;
    bool isRunning_ = false;
};

} // namespace

void addTextSequence(Registry& registry) {
    registry.add(TextSequence::declare());
}

} // namespace cordage::objects
