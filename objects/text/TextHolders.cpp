#include "core/engine/data/DataHolder.h"
#include "core/message/AtomBuffer.h"
#include "objects/data/Definitions.h"
#include "objects/data/Records.h"
#include "objects/text/AtomFile.h"
#include "objects/text/TextWindow.h"
#include "objects/text/Texts.h"
#include "objects/time/Tempo.h"

#include <algorithm>

namespace cordage::objects {
namespace {

/// A box that owns a text. The text is the field of a scalar, so that pointers can reach it.
class TextHolder : public TextWindow, public DataHolder {
public:
    explicit TextHolder(const Setup& setup)
        : TextWindow(setup), datum_(DataStore::of(*this), DataStore::of(*this).templateNamed(Symbol("text")), this),
          text_(datum_.records().text(0, *datum_.records().find(Symbol("t")))) {
        text_.assign(parseAtoms(box().properties["contents"].text()));
    }

    void addData(Properties& data) override { data.set("contents", contents()); }

protected:
    template <class T> static Declare<T>& withCommonMessages(Declare<T>& declaration) {
        return declaration
            .template on<&TextHolder::read>("read file", "Replaces the text with a file's. With -c before the name or "
                                                         "cr after it, the end of each row counts as a semicolon.")
            .template on<&TextHolder::write>("write file", "Writes the text to a file. With -c before the name or cr "
                                                           "after it, semicolons are left out.")
            .template on<&TextHolder::addQuoted>("addline words", "Appends words, with separators given as symbols.")
            .template on<&TextWindow::openWindow>("click", "Opens the text in a window.")
            .template on<&TextWindow::closeWindow>("close", "Closes that window.");
    }

    TextBuffer& text() const { return text_; }
    /// As it is saved. A long text is slow to write out, so that is done once for each version.
    const std::string& contents() {
        if (std::exchange(writtenVersion_, text_.version()) != text_.version())
            written_ = formatAtoms(text_.atoms(), Digits::All);
        return written_;
    }
    Pointer pointer() { return datum_.records().pointer(); }

    void addQuoted(AtomSpan words) { text_.appendQuoted(words); }

private:
    struct FileChoice {
        Symbol name;
        bool rowsAreLines = false;
    };

    static FileChoice chooseFile(AtomSpan arguments) {
        const bool flagged = atomAt(arguments, 0).is("-c");
        return {atomAt(arguments, flagged ? 1 : 0).symbol(), flagged || atomAt(arguments, 1).is("cr")};
    }

    void read(AtomSpan arguments) {
        const FileChoice file = chooseFile(arguments);
        if (const auto atoms = readAtomFile(*this, file.name, file.rowsAreLines))
            text_.assign(*atoms);
        wasRead();
    }
    virtual void wasRead() {}

    void write(AtomSpan arguments) {
        const FileChoice file = chooseFile(arguments);
        writeFileFor(*this, file.name, text_.format(!file.rowsAreLines));
    }

    std::string shownText() const override { return text_.format(); }
    unsigned textVersion() const override { return text_.version(); }
    void replaceText(AtomSpan atoms) override { text_.assign(atoms); }

    Datum datum_;
    TextBuffer& text_;
    std::string written_;
    std::optional<unsigned> writtenVersion_;
};

class TextDefine : public TextHolder {
public:
    explicit TextDefine(const Setup& setup)
        : TextHolder(refuseUnknownFunction(setup)), publication_(*this, text(), setup.symbol(0)),
          subscription_(*this, setup.symbol(0)), keeps_(setup.flag("-k")) {}

    static Class declare() {
        using Self = TextDefine;
        return withCommonMessages(
                   Declare<Self>("text define", "Holds a named text: lines of numbers and words. Click it to edit.")
                       .alias("text")
                       .alias("text d")
                       .flag("-k", "Saves the text with the patch.")
                       .argument("name", Arg::Symbol, "The name by which other objects find the text.")
                       .inlet("messages", "Commands for the text. They may also be sent to its name.")
                       .on("bang", "Outputs a pointer to the text.",
                           [](Self& self) { self.outlet().sendAtom(self.pointer()); })
                       .on("send receiver", "Sends that pointer to a name.",
                           [](Self& self, Symbol name) { sendPointerTo(self, name, self.pointer()); })
                       .on("clear", "Empties the text.", [](Self& self) { self.text().assign({}); })
                       .on<&Self::set>("set words", "Replaces the text. Separators are given as symbols.")
                       .on("sort", "Puts the lines in order, numbers before words.",
                           [](Self& self) { self.text().sort(); })
                       .on<&Self::notify>("notify", "Outputs 'updated'."))
            .outlet("pointer", "To a scalar of the template text, whose field t is the text.")
            .outlet("updated", "The message 'updated', after the text has been edited in its window.");
    }

    void save(Box& box) override { box.properties.set("contents", keeps_ ? contents() : Property()); }

private:
    void set(AtomSpan words) {
        text().assign({});
        addQuoted(words);
    }

    void notify() { outlet(1).send({Symbol("updated"), {}}); }

    void replaceText(AtomSpan atoms) override {
        text().assign(atoms);
        notify();
    }

    Publication<TextBuffer> publication_;
    Subscription subscription_;
    bool keeps_;
};

/// A text that is read from front to back.
class TextReel : public TextHolder {
public:
    using TextHolder::TextHolder;

protected:
    template <class T> static Declare<T>& withReelMessages(Declare<T>& declaration) {
        return withCommonMessages(
            declaration.template on<&TextReel::rewind>("rewind", "Goes back to the beginning.")
                .template on<&TextReel::clear>("clear", "Empties the text, and rewinds.")
                .template on<&TextReel::add>("add words", "Appends words and a semicolon.")
                .template on<&TextReel::addPart>("add2 words", "Appends words, and leaves the line open.")
                .template on<&TextReel::addPart>("append words", "The same as add2.")
                .template on<&TextReel::set>("set words", "Clears, and then adds.")
                .template on<&TextReel::print>("print", "Prints the text."));
    }

    virtual void rewind() { position_ = 0; }

    /// What is left of the present line, or of the next that is not empty. At the end it gives nothing until rewound.
    std::optional<TextBuffer::Line> peek() {
        while (position_ < text().size() && text().atoms()[position_].isSeparator())
            ++position_;
        if (position_ < text().size())
            return text().lineFrom(position_);
        position_ = finished;
        return std::nullopt;
    }
    void moveTo(std::size_t position) { position_ = position; }

private:
    static constexpr std::size_t finished = ~std::size_t{0};

    void wasRead() override { position_ = finished; }

    void clear() {
        rewind();
        text().assign({});
    }
    void addPart(AtomSpan words) { text().append(words); }
    void add(AtomSpan words) {
        const Atom end = Atom::semicolon();
        text().append(words);
        text().append({&end, 1});
    }
    void set(AtomSpan words) {
        clear();
        add(words);
    }
    void print() {
        for (int number = 0; const auto line = text().line(number); ++number)
            engine().host().print(formatAtoms(text().atoms({line->begin, std::min(line->end + 1, text().size())})));
    }

    std::size_t position_ = finished;
};

class TextFileBox : public TextReel {
public:
    using TextReel::TextReel;

    static Class declare() {
        return withReelMessages(
                   Declare<TextFileBox>("textfile", "Reads, writes and steps through a text. Click it to edit.")
                       .inlet("messages", "Commands for the text.")
                       .on<&TextFileBox::next>("bang", "Outputs the next line. Rewind before the first."))
            .outlet("line", "Each line, as a message.")
            .outlet("done", "A bang when no line is left.");
    }

private:
    void next() {
        const auto line = peek();
        if (!line)
            return outlet(1).bang();
        moveTo(line->end);
        const AtomBuffer words(text().atoms(*line));
        outlet().send(words.span()[0].isSymbol() ? Message::from(words) : Message{selectors::list, words});
    }
};

class Qlist : public TextReel {
public:
    explicit Qlist(const Setup& setup) : TextReel(setup), clock_(*this, [this] { run(Mode::Play); }) {}

    static Class declare() {
        return withReelMessages(
                   Declare<Qlist>("qlist", "Plays a text of timed messages. Each line is a wait in milliseconds, if "
                                           "there is one, then a receiver and its message. Click it to edit.")
                       .inlet("messages", "Commands for the text and its playing.")
                       .on<&Qlist::play>("bang", "Plays from the beginning.")
                       .on<&Qlist::next>("next skip", "Goes as far as the next wait, and outputs it. With a number "
                                                      "other than 0, the messages on the way are not sent.")
                       .on<&Qlist::setSpeed>("tempo factor", "Plays this many times as fast."))
            .outlet("wait", "After 'next', the numbers that begin the line.")
            .outlet("done", "A bang at the end of the text.");
    }

private:
    enum class Mode { Play, Step, Skip };

    void rewind() override {
        TextReel::rewind();
        clock_.unset();
        ++rewinds_;
    }

    void play() {
        rewind();
        if (isSending_)
            clock_.setAfter(0);
        else
            run(Mode::Play);
    }

    void next(double skip) {
        if (isSending_)
            return error("'next' cannot come from the qlist's own messages");
        run(skip != 0 ? Mode::Skip : Mode::Step);
    }

    void setSpeed(double factor) {
        constexpr double limit = 1e20;
        tempo_.change(Tempo(*this, 1 / std::min(std::max(1 / limit, factor), limit), Symbol("msec")), clock_);
    }

    void run(Mode mode) {
        Name* receiver = nullptr;
        for (const unsigned rewinds = rewinds_; rewinds == rewinds_ && engine().mayRepeat(*this);) {
            const auto line = peek();
            if (!line)
                return outlet(1).bang();
            AtomSpan words = text().atoms(*line);
            if (receiver == nullptr && words[0].isNumber())
                return wait(*line, mode);
            moveTo(line->end);
            if (receiver == nullptr) {
                receiver = &nameIn(*this, words[0].symbol());
                words = after(words, 1);
            }
            const bool continues = text().endsWithComma(*line);
            if (mode != Mode::Skip && !words.empty() && (words[0].isNumber() || words[0].isSymbol()))
                send(*receiver, AtomBuffer(words));
            if (!continues)
                receiver = nullptr;
        }
    }

    void wait(TextBuffer::Line line, Mode mode) {
        const AtomSpan words = text().atoms(line);
        const AtomBuffer numbers(AtomSpan(words.begin(), std::ranges::find_if_not(words, &Atom::isNumber)));
        moveTo(line.begin + numbers.size());
        if (mode == Mode::Play)
            tempo_.schedule(clock_, words[0].number());
        else
            outlet().sendList(numbers);
    }

    void send(Name& receiver, AtomSpan words) {
        isSending_ = true;
        if (!receiver.send(Message::from(words)))
            error("nothing receives '{}'", receiver.symbol().text());
        isSending_ = false;
    }

    Clock clock_;
    Tempo tempo_;
    unsigned rewinds_ = 0;
    bool isSending_ = false;
};

} // namespace

void addTextHolders(Registry& registry) {
    registry.add(TextDefine::declare());
    registry.add(TextFileBox::declare());
    registry.add(Qlist::declare());
}

} // namespace cordage::objects
