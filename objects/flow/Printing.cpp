#include "core/engine/Watchdog.h"
#include "core/message/Text.h"
#include "objects/flow/Flow.h"
#include "objects/flow/MessageTracer.h"
#include "objects/flow/StandardOutput.h"

namespace cordage::objects {
namespace {

class Printer : public Object {
public:
    explicit Printer(const Setup& setup) : Object(setup), prefix_(setup.flag("-n") ? "-n" : "") {
        for (const Atom& word : setup.arguments)
            prefix_ += (prefix_.empty() ? "" : " ") + plainText(word);
        prefix_ = prefix_ == "-n" ? "" : prefix_.empty() ? "print: " : prefix_ + ": ";
    }

    static Class declare() {
        return Declare<Printer>("print", "Writes messages to the console.")
            .flag("-n", "Leaves out the label.")
            .argument("label", Arg::Rest, "What each line begins with. The default is 'print'.")
            .inlet("in", "The messages to show.")
            .on<&Printer::print>("anything", "Is written on a line of its own.");
    }

private:
    void print(const Message& message) const {
        if (engine().service<Watchdog>().allowsLine(*this))
            engine().host().print(prefix_ + formatMessage(message));
    }

    std::string prefix_;
};

class StdoutWriter : public Object {
public:
    explicit StdoutWriter(const Setup& setup)
        : Object(setup), output_(engine().service<StandardOutput>()), ending_(setup.flag("-cr") ? "\n" : ";\n"),
          binary_(setup.flag("-b") || setup.flag("-binary")), flushes_(!setup.flag("-nf") && !setup.flag("-noflush")) {}

    static Class declare() {
        return Declare<StdoutWriter>("stdout", "Writes messages to the program's standard output, or out of a [pd~].")
            .addition()
            .flag("-cr", "Ends each line without a semicolon.")
            .flag("-b", "Writes lists of numbers as raw bytes.")
            .flag("-binary", "The same as -b.")
            .flag("-f", "Hands each message to the system at once, which is the default.")
            .flag("-flush", "The same as -f.")
            .flag("-nf", "Lets messages gather in a buffer.")
            .flag("-noflush", "The same as -nf.")
            .inlet("in", "The messages to write.")
            .on<&StdoutWriter::write>("anything", "Is written with its selector.");
    }

private:
    void write(const Message& message) {
        if (!engine().service<Watchdog>().allowsLine(*this))
            return;
        if (output_.listener)
            return output_.listener(message);
        if (binary_ && !message.isData())
            return error("in binary mode only numbers can be written, not '{}'", message.selector.text());
        if (binary_) {
            for (const Atom& byte : message.arguments)
                std::fputc(toInt(byte.number()), output_.stream);
        } else {
            const std::string arguments = message.arguments.empty() ? "" : ' ' + formatAtoms(message.arguments);
            std::fputs((formatAtom(message.selector) + arguments + ending_).c_str(), output_.stream);
        }
        if (flushes_)
            std::fflush(output_.stream);
    }

    StandardOutput& output_;
    const char* ending_;
    bool binary_;
    bool flushes_;
};

class Trace : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Trace>("trace", "Shows what a message causes and what caused it. "
                                       "Send 'set-tracing 1' to pd first.")
            .inlet("in", "The messages to pass on.")
            .on<&Trace::pass>("anything", "Passes unchanged, and is traced if the box is armed.")
            .numberInlet<&Trace::armed_>("count", "Arms the box for this many messages.")
            .outlet("out", "The same messages.");
    }

private:
    void pass(const Message& message) {
        if (!(armed_ >= 1))
            return outlet().send(message);
        auto& tracer = engine().service<Tracer>();
        if (!tracer.enabled()) {
            armed_ = 0;
            return error("tracing is off: send 'set-tracing 1' to pd");
        }
        --armed_;
        tracer.follow(outlet(), message);
    }

    double armed_ = 0;
};

} // namespace

void addPrinting(Registry& registry) {
    registry.add(Printer::declare());
    registry.add(StdoutWriter::declare());
    registry.add(Trace::declare());
}

} // namespace cordage::objects
