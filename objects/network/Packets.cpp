#include "core/io/network/Fudi.h"
#include "core/io/network/Osc.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "objects/network/NetworkFamily.h"

namespace cordage::objects {
namespace {

class OscFormat : public Object {
public:
    explicit OscFormat(const Setup& setup) : Object(setup) {
        setAddress(setup.arguments);
        if (const auto types = setup.flag("-f"))
            setTypes(atomAt(*types, 0).symbol());
    }

    static Class declare() {
        return Declare<OscFormat>("oscformat", "Makes an Open Sound Control packet, as a list of bytes.")
            .flag("-f types", "The types, as for the `format` message.")
            .argument("address", Arg::Rest, "The parts of the address, which are joined by slashes.")
            .inlet("values", "What the packet is to carry.")
            .on<&OscFormat::format>("list values", "Sends a packet with these values.")
            .on<&OscFormat::setAddress>("set parts", "Changes the address.")
            .on<&OscFormat::setTypes>("format types", "A letter for each value: i integer, f float, s string, or b "
                                                      "for a blob, which takes a count and then its bytes.")
            .outlet("bytes", "The packet, for `netsend -u -b`.");
    }

private:
    void format(AtomSpan values) {
        try {
            sendBytes(outlet(), formatOsc(address_, types_.text(), values));
        } catch (const OscError& fault) {
            error("{}", fault.what());
        }
    }
    void setAddress(AtomSpan parts) {
        address_.clear();
        for (const Atom& part : parts)
            address_ += (part.symbol().text().starts_with('/') ? "" : "/") + plainText(part);
    }
    void setTypes(Symbol types) {
        if (types.text().find_first_not_of("ifsb") == std::string_view::npos)
            types_ = types;
        else
            error("the format '{}' may hold only the letters i, f, s and b", types.text());
    }

    std::string address_;
    Symbol types_;
};

class OscParse : public Object {
public:
    explicit OscParse(const Setup& setup) : Object(setup), readsNumbers_(setup.flag("-n").has_value()) {}

    static Class declare() {
        return Declare<OscParse>("oscparse", "Reads an Open Sound Control packet from a list of bytes.")
            .flag("-n", "Parts of the address that look like numbers become numbers.")
            .inlet("bytes", "A packet, as from `netreceive -u -b`.")
            .on<&OscParse::parse>("list bytes", "Sends its message, or each message of a bundle.")
            .outlet("message", "A list of the parts of the address, and then the values.")
            .outlet("split", "How many of the list's elements are the address.");
    }

private:
    void parse(AtomSpan bytes) {
        if (bytes.empty())
            return;
        auto [messages, fault] = parseOsc(bytesOf(bytes));
        if (!fault.empty())
            error("{}", fault);
        for (auto& [atoms, addressLength] : messages) {
            for (Atom& part : std::span(atoms).first(readsNumbers_ ? addressLength : 0))
                if (const std::optional<double> number = parseNumber(part.symbol().text()))
                    part = *number;
            outlet(1).send(static_cast<double>(addressLength));
            outlet(0).sendList(atoms);
        }
    }

    bool readsNumbers_;
};

class FudiFormat : public Object {
public:
    explicit FudiFormat(const Setup& setup) : Object(setup), ending_(setup.flag("-u") ? "" : fudiEnding) {}

    static Class declare() {
        return Declare<FudiFormat>("fudiformat", "Writes a message as the bytes of its text.")
            .flag("-u", "Leaves off the semicolon and newline, which a UDP packet does not need.")
            .inlet("message", "Any message.")
            .on<&FudiFormat::format>("anything", "Sends its bytes, beginning with those of the selector.")
            .outlet("bytes", "A list of numbers from 0 to 255.");
    }

private:
    void format(const Message& message) {
        AtomBuffer words;
        words.append(Atom(message.selector));
        words.append(message.arguments);
        sendBytes(outlet(), formatFudi(words).append(ending_));
    }

    std::string_view ending_;
};

class FudiParse : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<FudiParse>("fudiparse", "Reads messages from the bytes of their text.")
            .inlet("bytes", "A list of numbers from 0 to 255.")
            .on<&FudiParse::parse>("list bytes", "Sends each message. Semicolons and commas part them.")
            .outlet("messages", "The messages, in order.");
    }

private:
    void parse(AtomSpan bytes) { sendFudi(outlet(), bytesOf(bytes)); }
};

} // namespace

void addPackets(Registry& registry) {
    registry.add(OscFormat::declare());
    registry.add(OscParse::declare());
    registry.add(FudiFormat::declare());
    registry.add(FudiParse::declare());
}

} // namespace cordage::objects
