#include "core/message/AtomBuffer.h"
#include "objects/data/DataUser.h"
#include "objects/text/Texts.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class TextGet : public DataUser {
public:
    explicit TextGet(const Setup& setup) : DataUser(setup), field_(option(setup, 0, -1)), count_(option(setup, 1, 1)) {}

    static Class declare() {
        constexpr std::string_view fieldHelp = "The first field to output, from 0; -1 gives the whole line.";
        constexpr std::string_view countHelp = "How many fields to output, unless it is the whole line.";
        return end(
            begin(Declare<TextGet>("text get", "Outputs a line of a text, or some of its fields."))
                .argument("field", Arg::Any, fieldHelp)
                .argument("count", Arg::Any, countHelp)
                .inlet("line", "Which line, from 0.")
                .on<&TextGet::get>("float", "Outputs that line.")
                .numberInlet<&TextGet::field_>("field", fieldHelp)
                .numberInlet<&TextGet::count_>("count", countHelp)
                .outlet("fields", "The line or its fields, as a list.")
                .outlet("ending", "For a whole line: 0 for a semicolon, 1 for a comma, 2 if there is no such line."));
    }

private:
    void get(int number) {
        const TextBuffer* source = text();
        if (source == nullptr)
            return;
        const auto line = source->line(number);
        const AtomSpan words = line ? source->atoms(*line) : AtomSpan();
        const int field = toInt(field_);
        const int count = toInt(count_);
        if (field < 0) {
            const AtomBuffer copy(words);
            outlet(1).send(!line ? 2.0 : source->endsWithComma(*line) ? 1.0 : 0.0);
            outlet().sendList(copy);
        } else if (line && (count < 0 || std::int64_t{field} + count > std::ssize(words))) {
            error("line {} has {} fields, so {} cannot be taken from field {}", number, words.size(), count, field);
        } else if (line) {
            outlet().sendList(
                AtomBuffer(words.subspan(static_cast<std::size_t>(field), static_cast<std::size_t>(count))));
        }
    }

    double field_;
    double count_;
};

class TextEdit : public DataUser {
public:
    using Self = TextEdit;

    explicit TextEdit(const Setup& setup) : DataUser(setup), line_(option(setup, 0, 0)), field_(option(setup, 1, -1)) {}

    static Class declareSet() {
        constexpr std::string_view lineHelp = "Which line, from 0. Any number past the last adds a line.";
        constexpr std::string_view fieldHelp = "The first field to replace; -1 replaces the whole line.";
        return end(begin(Declare<Self>("text set", "Replaces or adds a line of a text."))
                       .argument("line", Arg::Any, lineHelp)
                       .argument("field", Arg::Any, fieldHelp)
                       .inlet("fields", "What to store.")
                       .on<&Self::set>("list", "Stores the list. With a field number, the line keeps its length.")
                       .numberInlet<&Self::line_>("line", lineHelp)
                       .numberInlet<&Self::field_>("field", fieldHelp));
    }

    static Class declareInsert() {
        constexpr std::string_view lineHelp = "The line before which to insert, from 0.";
        return end(begin(Declare<Self>("text insert", "Inserts a line into a text."))
                       .argument("line", Arg::Any, lineHelp)
                       .inlet("fields", "What to store.")
                       .on<&Self::insert>("list", "Becomes a new line.")
                       .numberInlet<&Self::line_>("line", lineHelp));
    }

    static Class declareDelete() {
        return end(begin(Declare<Self>("text delete", "Deletes a line of a text."))
                       .inlet("line", "Which line, from 0.")
                       .on<&Self::remove>("float", "Deletes that line, or everything if it is negative."));
    }

    static Class declareSize() {
        return end(begin(Declare<Self>("text size", "Counts the lines of a text, or the fields of a line."))
                       .inlet("line", "What to count.")
                       .on<&Self::countLines>("bang", "Outputs the number of lines.")
                       .on<&Self::countFields>("float", "Outputs the length of that line, or -1 if there is none.")
                       .outlet("count", "The number of lines or fields."));
    }

    static Class declareToList() {
        return end(begin(Declare<Self>("text tolist", "Outputs a whole text as one list."))
                       .inlet("trigger", "Asks for the list.")
                       .on<&Self::toList>("bang", "Outputs the text.")
                       .outlet("list", "The text, with semicolons, commas and variables as symbols."));
    }

    static Class declareFromList() {
        return end(begin(Declare<Self>("text fromlist", "Fills a text from one list."))
                       .inlet("list", "A list such as [text tolist] outputs.")
                       .on<&Self::fromList>("list", "Replaces the whole text."));
    }

private:
    /// The text, unless the line number is one that cannot be written to.
    TextBuffer* writable() const {
        if (toInt(line_) >= 0)
            return textToChange();
        error("the line number {} is negative", toInt(line_));
        return nullptr;
    }

    void set(AtomSpan words) {
        TextBuffer* target = writable();
        if (target == nullptr)
            return;
        const auto line = target->line(toInt(line_));
        const auto field = static_cast<std::size_t>(toInt(field_));
        if (toInt(field_) < 0)
            return line ? target->replace(line->begin, line->size(), words) : target->insertLine(toInt(line_), words);
        if (!line || field >= line->size())
            return error("there is no field {} in line {}", field, toInt(line_));
        const std::size_t count = std::min(words.size(), line->size() - field);
        target->replace(line->begin + field, count, words.first(count));
    }

    void insert(AtomSpan words) {
        if (TextBuffer* target = writable())
            target->insertLine(toInt(line_), words);
    }

    void remove(int number) {
        TextBuffer* target = textToChange();
        if (target == nullptr)
            return;
        if (number < 0)
            target->assign({});
        else if (const auto line = target->line(number))
            target->replace(line->begin, std::min(line->end + 1, target->size()) - line->begin, {});
        else
            error("there is no line {}", number);
    }

    void countLines() {
        if (const TextBuffer* source = text())
            outlet().send(static_cast<double>(source->lineCount()));
    }

    void countFields(int number) {
        if (const TextBuffer* source = text()) {
            const auto line = source->line(number);
            outlet().send(line ? static_cast<double>(line->size()) : -1);
        }
    }

    void toList() {
        const TextBuffer* source = text();
        if (source == nullptr)
            return;
        AtomBuffer list;
        for (const Atom& atom : source->atoms())
            list.append(quoted(atom));
        outlet().sendList(list);
    }

    void fromList(AtomSpan list) {
        if (TextBuffer* target = textToChange()) {
            target->assign({});
            target->appendQuoted(list);
        }
    }

    double line_;
    double field_;
};

} // namespace

void addTextAccess(Registry& registry) {
    registry.add(TextGet::declare());
    registry.add(TextEdit::declareSet());
    registry.add(TextEdit::declareInsert());
    registry.add(TextEdit::declareDelete());
    registry.add(TextEdit::declareSize());
    registry.add(TextEdit::declareToList());
    registry.add(TextEdit::declareFromList());
}

} // namespace cordage::objects
