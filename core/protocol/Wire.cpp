#include "core/protocol/Wire.h"

#include "core/protocol/Fields.h"

#include <bit>
#include <fmt/format.h>

namespace cordage {
namespace {

/// Raise it with any change to a request or a report.
constexpr unsigned wireVersion = 1;

template <class Real> using BitsOf = std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t>;

template <class T> std::string_view nameOfType() {
    const std::string_view signature = __PRETTY_FUNCTION__;
    const std::size_t end = signature.find_first_of(";]");
    const std::size_t begin = signature.find_last_of(": ", end) + 1;
    return signature.substr(begin, end - begin);
}

class Encoder {
public:
    template <class T> void write(const T& value) {
        if constexpr (std::is_enum_v<T> || std::is_unsigned_v<T>) {
            writeNumber(static_cast<std::uint64_t>(value));
        } else if constexpr (std::is_integral_v<T>) {
            const std::uint64_t doubled = static_cast<std::uint64_t>(value) << 1;
            writeNumber(value < 0 ? ~doubled : doubled);
        } else if constexpr (std::is_floating_point_v<T>) {
            for (std::size_t byte = 0; byte < sizeof value; ++byte)
                bytes += static_cast<char>(std::bit_cast<BitsOf<T>>(value) >> (8 * byte));
        } else if constexpr (isMadeFrom<T, std::vector>) {
            writeNumber(value.size());
            for (const auto& element : value)
                write(element);
        } else if constexpr (isMadeFrom<T, std::optional> || isMadeFrom<T, std::shared_ptr>) {
            write(static_cast<bool>(value));
            if (value)
                write(*value);
        } else if constexpr (isMadeFrom<T, std::variant>) {
            writeNumber(value.index());
            std::visit([this](const auto& alternative) { this->write(alternative); }, value);
        } else if constexpr (isMadeFrom<T, std::pair>) {
            write(value.first);
            write(value.second);
        } else {
            std::apply([&](const auto&... fields) { (this->write(fields), ...); }, fieldsOf(value));
        }
    }
    void write(const std::string& text) {
        writeNumber(text.size());
        bytes += text;
    }
    void write(const Property& property) { write(property.value()); }
    void write(const Properties& properties) { write(properties.entries()); }
    void write(const Atom& atom) {
        write(atom.kind());
        switch (atom.kind()) {
        case Atom::Kind::Number: return write(atom.number());
        case Atom::Kind::Symbol: return write(atom.symbol().string());
        case Atom::Kind::Pointer: return write(atom.pointer());
        case Atom::Kind::Dollar: return write(atom.dollarIndex());
        case Atom::Kind::DollarSymbol: return write(atom.dollarPattern().string());
        case Atom::Kind::Semicolon:
        case Atom::Kind::Comma: return;
        }
    }

    std::string bytes;

private:
    void writeNumber(std::uint64_t number) {
        for (; number >= 0x80; number >>= 7)
            bytes += static_cast<char>(number | 0x80);
        bytes += static_cast<char>(number);
    }
};

class Decoder {
public:
    Decoder(std::string_view bytes, WireLimits limits) : bytes_(bytes), limits_(limits) {}

    template <class Body> Tagged<Body> readMessage() {
        if (bytes_.size() > limits_.bytes)
            refuse(Fault::TooLarge, fmt::format("it has more than {} bytes", limits_.bytes));
        if (const auto version = next<unsigned>(); version != wireVersion)
            refuse(Fault::Malformed, fmt::format("its version is {} and not {}", version, wireVersion));
        auto message = next<Tagged<Body>>();
        if (at_ != bytes_.size())
            refuse(Fault::Malformed, "more follows its end");
        return message;
    }

private:
    using Fault = WireError::Fault;

    [[noreturn]] void refuse(Fault fault, std::string_view cause) const {
        const char* kind = fault == Fault::Malformed  ? "malformed"
                           : fault == Fault::TooLarge ? "too large"
                                                      : "nested too deeply";
        throw WireError(fault, fmt::format("{} is {} at byte {}: {}", subject_, kind, at_, cause));
    }

    std::string_view take(std::uint64_t count) {
        if (count > bytes_.size() - at_)
            refuse(Fault::Malformed, "it ends too soon");
        return bytes_.substr(std::exchange(at_, at_ + count), count);
    }

    /// A few bytes can stand for a large struct, so memory is counted before it is taken.
    void spend(std::uint64_t count, std::size_t bytesEach) {
        if (count > (limits_.bytes - spent_) / bytesEach)
            refuse(Fault::TooLarge, fmt::format("it needs more than {} bytes of memory", limits_.bytes));
        spent_ += count * bytesEach;
    }

    std::uint64_t readNumber(std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
        std::uint64_t number = 0;
        for (unsigned shift = 0;; shift += 7) {
            const std::uint64_t byte = static_cast<unsigned char>(take(1).front());
            if (shift == 63 && byte > 1)
                refuse(Fault::Malformed, "a number has more than 64 bits");
            number |= (byte & 0x7f) << shift;
            if (byte < 0x80)
                break;
        }
        if (number > most)
            refuse(Fault::Malformed, fmt::format("{} stands where {} is the most", number, most));
        return number;
    }

    template <class T> T next() {
        T value{};
        read(value);
        return value;
    }

    template <class T> void read(T& value) {
        if constexpr (std::is_enum_v<T>) {
            value = static_cast<T>(readNumber(static_cast<std::uint64_t>(lastOf(value))));
        } else if constexpr (std::is_unsigned_v<T>) {
            value = static_cast<T>(readNumber(std::numeric_limits<T>::max()));
        } else if constexpr (std::is_integral_v<T>) {
            const std::uint64_t folded = readNumber(std::numeric_limits<std::make_unsigned_t<T>>::max());
            value = static_cast<T>((folded & 1) != 0 ? ~(folded >> 1) : folded >> 1);
        } else if constexpr (std::is_floating_point_v<T>) {
            const std::string_view digits = take(sizeof value);
            BitsOf<T> bits = 0;
            for (std::size_t byte = 0; byte < sizeof value; ++byte)
                bits |= BitsOf<T>{static_cast<unsigned char>(digits[byte])} << (8 * byte);
            value = std::bit_cast<T>(bits);
        } else if constexpr (isMadeFrom<T, std::vector>) {
            const std::uint64_t count = readNumber();
            spend(count, sizeof(typename T::value_type));
            if (count > bytes_.size() - at_)
                refuse(Fault::Malformed, "it ends too soon");
            value.reserve(count);
            while (value.size() < count)
                read(value.emplace_back());
        } else if constexpr (isMadeFrom<T, std::optional>) {
            if (next<bool>())
                value = next<typename T::value_type>();
        } else if constexpr (isMadeFrom<T, std::shared_ptr>) {
            using Pointee = std::remove_const_t<typename T::element_type>;
            if (!next<bool>())
                return;
            spend(1, sizeof(Pointee));
            value = std::make_shared<const Pointee>(next<Pointee>());
        } else if constexpr (isMadeFrom<T, std::variant>) {
            readVariant(value);
        } else if constexpr (isMadeFrom<T, std::pair>) {
            read(value.first);
            read(value.second);
        } else {
            readFields(value);
        }
    }

    template <class T> void readFields(T& value) {
        std::apply([&](auto&... fields) { (this->read(fields), ...); }, fieldsOf(value));
    }

    template <class... Alternatives> void readVariant(std::variant<Alternatives...>& value) {
        using Variant = std::variant<Alternatives...>;
        static constexpr std::array readers{&Decoder::readAlternative<Variant, Alternatives>...};
        (this->*readers[readNumber(readers.size() - 1)])(value);
    }

    template <class Variant, class Alternative> void readAlternative(Variant& value) {
        if constexpr (std::is_same_v<Variant, Request> || std::is_same_v<Variant, Report>)
            subject_ = nameOfType<Alternative>();
        read(value.template emplace<Alternative>());
    }

    void read(std::string& text) {
        const std::uint64_t size = readNumber();
        spend(size, 1);
        text = take(size);
    }

    // Only these two types can hold themselves.
    void descend() {
        if (++depth_ > limits_.depth)
            refuse(Fault::TooDeep, fmt::format("it has more than {} levels", limits_.depth));
    }
    void read(Patch& patch) {
        descend();
        readFields(patch);
        --depth_;
    }
    void read(Property& property) {
        descend();
        const auto adopt = [&]<class T>(T&& value) {
            if constexpr (!std::is_same_v<T, std::monostate>)
                property = Property(std::forward<T>(value));
        };
        std::visit(adopt, next<Property::Value>());
        --depth_;
    }

    void read(Properties& properties) {
        for (auto& [name, value] : next<std::vector<Properties::Entry>>()) {
            if (value.isNull() || (!properties.entries().empty() && name <= properties.entries().back().first))
                refuse(Fault::Malformed, "a property is null or out of order");
            properties.set(name, std::move(value));
        }
    }

    void read(Atom& atom) {
        switch (next<Atom::Kind>()) {
        case Atom::Kind::Number: atom = next<double>(); break;
        case Atom::Kind::Symbol: atom = Symbol(next<std::string>()); break;
        case Atom::Kind::Pointer: atom = next<Pointer>(); break;
        case Atom::Kind::Dollar: atom = Atom::dollar(next<int>()); break;
        case Atom::Kind::DollarSymbol: atom = Atom::dollarSymbol(Symbol(next<std::string>())); break;
        case Atom::Kind::Semicolon: atom = Atom::semicolon(); break;
        case Atom::Kind::Comma: atom = Atom::comma(); break;
        }
    }

    std::string_view bytes_;
    WireLimits limits_;
    std::string_view subject_ = "the message";
    std::size_t at_ = 0;
    std::size_t spent_ = 0;
    std::size_t depth_ = 0;
};

template <class Body> std::string encodeMessage(const Tagged<Body>& message) {
    Encoder encoder;
    encoder.write(wireVersion);
    encoder.write(message);
    return std::move(encoder.bytes);
}

} // namespace

std::string encode(const Tagged<Request>& request) {
    return encodeMessage(request);
}

std::string encode(const Tagged<Report>& report) {
    return encodeMessage(report);
}

Tagged<Request> decodeRequest(std::string_view bytes, WireLimits limits) {
    return Decoder(bytes, limits).readMessage<Request>();
}

Tagged<Report> decodeReport(std::string_view bytes, WireLimits limits) {
    return Decoder(bytes, limits).readMessage<Report>();
}

} // namespace cordage
