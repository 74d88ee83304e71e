#include "core/message/AtomBuffer.h"
#include "objects/list/Lists.h"

namespace cordage::objects {
namespace {

class ListSplit : public Object {
public:
    explicit ListSplit(const Setup& setup) : Object(setup), count_(setup.number(0)) {}

    static Class declare() {
        return Declare<ListSplit>("list split", "Cuts a list in two.")
            .argument("count", Arg::Number, "How many elements go left.")
            .inlet("in", "The list to cut.")
            .on<&ListSplit::take>("anything", "Is read as a list and cut.")
            .numberInlet<&ListSplit::count_>("count", "How many elements go left.")
            .outlet("head", "The first elements.")
            .outlet("tail", "The others, or a bang if there are none.")
            .outlet("short", "A list that has fewer elements than the count.");
    }

private:
    void take(const Message& message) {
        if (message.isData())
            split(message.arguments);
        else
            split(AtomBuffer(message));
    }

    void split(AtomSpan list) {
        const auto count = static_cast<std::size_t>(std::max(toInt(count_), 0));
        if (list.size() < count)
            return outlet(2).send(Message::simplest(list));
        outlet(1).send(Message::simplest(list.subspan(count)));
        outlet(0).send(Message::simplest(list.first(count)));
    }

    double count_;
};

/// The functions of [list] that keep nothing.
class ListConverter : public Object {
public:
    using Object::Object;

    static Class declareTrim() {
        return Declare<ListConverter>("list trim", "Makes the first symbol of a list the selector of a message.")
            .inlet("in", "The list to trim.")
            .on<&ListConverter::trim>("anything", "Loses its 'list' or 'symbol' selector, if it has one.")
            .outlet("message", "The trimmed message.");
    }

    static Class declareLength() {
        return Declare<ListConverter>("list length", "Counts the elements of a list.")
            .inlet("in", "The list to count.")
            .on<&ListConverter::count>("anything", "Is read as a list. A bang has no elements.")
            .outlet("length", "The number of elements.");
    }

    static Class declareFromSymbol() {
        return Declare<ListConverter>("list fromsymbol", "Spells a symbol out as a list of numbers.")
            .inlet("symbol", "The symbol to spell.")
            .on<&ListConverter::spell>("symbol", "Is converted.")
            .outlet("bytes", "Its bytes in UTF-8, each from 1 to 255.");
    }

    static Class declareToSymbol() {
        return Declare<ListConverter>("list tosymbol", "Makes a symbol from a list of numbers.")
            .inlet("bytes", "The symbol's bytes in UTF-8.")
            .on<&ListConverter::unspell>("list", "Is converted, up to the first 0.")
            .outlet("symbol", "The symbol.");
    }

private:
    void trim(const Message& message) { outlet().send(message.isData() ? Message::from(message.arguments) : message); }

    void count(const Message& message) {
        outlet().send(static_cast<double>(message.arguments.size() + (message.isData() ? 0 : 1)));
    }

    void spell(Symbol symbol) {
        AtomBuffer bytes;
        for (const char byte : symbol.text())
            bytes.append(static_cast<unsigned char>(byte));
        outlet().send(Message::simplest(bytes));
    }

    void unspell(AtomSpan bytes) {
        text_.clear();
        for (const Atom& byte : bytes)
            text_ += static_cast<char>(toInt(byte.number()));
        outlet().send(Symbol(std::string_view(text_).substr(0, text_.find('\0'))));
    }

    std::string text_;
};

} // namespace

void addListTools(Registry& registry) {
    registry.add(ListSplit::declare());
    registry.add(ListConverter::declareTrim());
    registry.add(ListConverter::declareLength());
    registry.add(ListConverter::declareFromSymbol());
    registry.add(ListConverter::declareToSymbol());
}

} // namespace cordage::objects
