#include "core/protocol/Wire.h"
#include "core/patch/Formats.h"
#include "core/protocol/Fields.h"

#include <QTest>
#include <random>

using namespace cordage;

namespace {

/// Fills every member of a value, at any depth.
class Inventor {
public:
    template <class T> T invent() {
        T value{};
        fill(value);
        return value;
    }

    /// The alternative with this index.
    template <class... Kinds>
    std::variant<Kinds...> alternative(std::type_identity<std::variant<Kinds...>>, std::size_t index) {
        using Variant = std::variant<Kinds...>;
        constexpr std::array<Variant (*)(Inventor&), sizeof...(Kinds)> makers{&make<Variant, Kinds>...};
        return makers[index](*this);
    }

    std::size_t below(std::size_t limit) { return random_() % limit; }

private:
    template <class Variant, class Kind> static Variant make(Inventor& inventor) {
        return Variant(std::in_place_type<Kind>, inventor.invent<Kind>());
    }

    std::size_t count() { return depth_ > 4 ? 0 : below(3); }

    template <class T> void fill(T& value) {
        if constexpr (std::is_same_v<T, bool>) {
            value = below(2) == 1;
        } else if constexpr (std::is_enum_v<T>) {
            value = static_cast<T>(below(static_cast<std::size_t>(lastOf(value)) + 1));
        } else if constexpr (std::is_integral_v<T>) {
            const auto any = static_cast<T>(random_() >> below(64));
            value = std::array{std::numeric_limits<T>::min(), std::numeric_limits<T>::max(), any, T(~any)}[below(4)];
        } else if constexpr (std::is_floating_point_v<T>) {
            const T any = std::uniform_real_distribution<T>(-1e6, 1e6)(random_);
            value = std::array{any, any, std::numeric_limits<T>::infinity(),
                               std::numeric_limits<T>::denorm_min()}[below(4)];
        } else if constexpr (std::is_same_v<T, std::string>) {
            for (std::size_t left = below(6); left > 0; --left)
                value += static_cast<char>(random_());
        } else if constexpr (std::is_same_v<T, Atom>) {
            const Symbol word(invent<std::string>());
            value = std::array<Atom, 7>{invent<double>(),        word,          Pointer{random_()},
                                        Atom::semicolon(),       Atom::comma(), Atom::dollar(invent<int>()),
                                        Atom::dollarSymbol(word)}[below(7)];
        } else if constexpr (std::is_same_v<T, Property>) {
            const auto adopt = [&]<class Kind>(const Kind& inner) {
                if constexpr (!std::is_same_v<Kind, std::monostate>)
                    value = Property(inner);
            };
            std::visit(adopt, invent<Property::Value>());
        } else if constexpr (std::is_same_v<T, Properties>) {
            for (const auto& [name, inner] : invent<std::vector<Properties::Entry>>())
                value.set(name, inner);
        } else if constexpr (isMadeFrom<T, std::vector>) {
            value.resize(count());
            ++depth_;
            for (auto& element : value)
                fill(element);
            --depth_;
        } else if constexpr (isMadeFrom<T, std::optional>) {
            if (below(3) > 0)
                value = invent<typename T::value_type>();
        } else if constexpr (isMadeFrom<T, std::shared_ptr>) {
            using Pointee = std::remove_const_t<typename T::element_type>;
            if (std::is_same_v<T, Property::Samples> || below(2) > 0)
                value = std::make_shared<const Pointee>(invent<Pointee>());
        } else if constexpr (isMadeFrom<T, std::variant>) {
            value = alternative(std::type_identity<T>(), below(std::variant_size_v<T>));
        } else if constexpr (isMadeFrom<T, std::pair>) {
            fill(value.first);
            fill(value.second);
        } else {
            std::apply([this](auto&... fields) { (this->fill(fields), ...); }, fieldsOf(value));
        }
    }

    std::mt19937_64 random_{14};
    int depth_ = 0;
};

template <class T> bool same(const T& a, const T& b) {
    if constexpr (isMadeFrom<T, std::vector>) {
        return std::equal(a.begin(), a.end(), b.begin(), b.end(), same<typename T::value_type>);
    } else if constexpr (isMadeFrom<T, std::optional> || isMadeFrom<T, std::shared_ptr>) {
        return a && b ? same(*a, *b) : !a && !b;
    } else if constexpr (isMadeFrom<T, std::variant>) {
        return a.index() == b.index() &&
               std::visit([&]<class Kind>(const Kind& one) { return same(one, std::get<Kind>(b)); }, a);
    } else if constexpr (isMadeFrom<T, std::pair>) {
        return same(a.first, b.first) && same(a.second, b.second);
    } else if constexpr (std::is_aggregate_v<T>) {
        const auto withOthers = [&](const auto&... ours) {
            return std::apply([&](const auto&... theirs) { return (same(ours, theirs) && ...); }, fieldsOf(b));
        };
        return std::apply(withOthers, fieldsOf(a));
    } else {
        return a == b;
    }
}

/// The error's text, or nothing if the bytes are accepted.
template <class Decode> QString refusal(Decode decode, std::string_view bytes, WireLimits limits = {}) {
    try {
        decode(bytes, limits);
        return {};
    } catch (const WireError& error) {
        return error.what();
    }
}

/// Goes by the variant itself, so no kind can be left out.
template <class Body, class Decode> void checkEveryKind(Decode decode) {
    Inventor inventor;
    for (std::size_t kind = 0; kind < std::variant_size_v<Body>; ++kind) {
        for (int round = 0; round < 25; ++round) {
            const Tagged<Body> sent{inventor.invent<RequestId>(),
                                    inventor.alternative(std::type_identity<Body>(), kind)};
            const std::string bytes = encode(sent);
            QVERIFY2(same(decode(bytes, {}), sent), qPrintable(QString("kind %1").arg(kind)));
            QVERIFY(refusal(decode, bytes + '\0').contains("malformed"));
            QVERIFY(refusal(decode, bytes.substr(0, inventor.below(bytes.size()))).contains("ends too soon"));
            // Damage may make another valid value, but nothing else than that or a WireError.
            std::string damaged = bytes;
            damaged[inventor.below(bytes.size())] = static_cast<char>(inventor.below(256));
            if (refusal(decode, damaged).isEmpty())
                QCOMPARE(refusal(decode, encode(decode(damaged, {}))), "");
        }
    }
}

std::string bytesOf(Request request) {
    return encode(Tagged<Request>{1, std::move(request)});
}

Patch nestedPatch(std::size_t levels) {
    Patch patch;
    for (; levels > 0; --levels)
        patch = {{{.id = "a", .patch = std::make_shared<const Patch>(patch)}}, {}, {}};
    return patch;
}

} // namespace

class WireTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyRequestSurvives() { checkEveryKind<Request>(decodeRequest); }
    void everyReportSurvives() { checkEveryKind<Report>(decodeReport); }

    void theBytesAreAsDocumented() {
        const Request request = request::SendToInlet{{-2, {"ab"}}, 64, {1.0}};
        const std::string head{1, '\xac', 2, static_cast<char>(request.index())};
        const std::string body{3, 1, 2, 'a', 'b', '\x80', 1, 1, 0, 0, 0, 0, 0, 0, 0, '\xf0', '\x3f'};
        QCOMPARE(encode(Tagged<Request>{300, request}), head + body);
    }

    void malformedInputIsNamed() {
        QCOMPARE(refusal(decodeRequest, ""), "the message is malformed at byte 0: it ends too soon");
        QVERIFY(refusal(decodeRequest, "\x02").contains("version is 2"));
        QVERIFY(refusal(decodeRequest, "\x01\x01\x7f").contains("127 stands where"));
        QVERIFY(refusal(decodeRequest, "\x01" + std::string(10, '\xff')).contains("more than 64 bits"));
        std::string flag = bytesOf(request::SetDsp{true});
        flag.back() = 2;
        QCOMPARE(refusal(decodeRequest, flag), "SetDsp is malformed at byte 4: 2 stands where 1 is the most");
        std::string atom = bytesOf(request::SendByName{{Atom::comma()}});
        atom.back() = 7;
        QVERIFY(refusal(decodeRequest, atom).startsWith("SendByName is malformed"));

        Properties values;
        values.set("x", true);
        values.set("y", true);
        std::string twice = encode(Tagged<Report>{1, report::Snapshot{values}});
        twice[twice.rfind('y')] = 'x';
        QVERIFY(refusal(decodeReport, twice).contains("out of order"));
    }

    void oversizedInputIsNamed() {
        const std::string text = bytesOf(request::FindCopies{std::string(1000, 'a')});
        QCOMPARE(refusal(decodeRequest, text, {.bytes = text.size()}), "");
        QVERIFY(refusal(decodeRequest, text, {.bytes = text.size() - 1}).contains("too large"));
        // A byte each on the wire, and a whole string each in memory.
        const std::string many = bytesOf(request::SetSearchPaths{std::vector<std::string>(1000)});
        QVERIFY(refusal(decodeRequest, many, {.bytes = 2000}).startsWith("SetSearchPaths is too large"));
        const std::string boast = many.substr(0, 3) + std::string(8, '\xff') + '\x7f';
        QVERIFY(refusal(decodeRequest, boast).startsWith("SetSearchPaths is too large"));
    }

    void deepInputIsNamed() {
        QCOMPARE(refusal(decodeRequest, bytesOf(request::Open{nestedPatch(deepestNesting), "a"})), "");
        QVERIFY(refusal(decodeRequest, bytesOf(request::Open{nestedPatch(WireLimits().depth), "a"}))
                    .startsWith("Open is nested too deeply"));
        // One property, which begins a million lists within each other.
        std::string lists = encode(Tagged<Report>{1, report::Snapshot()});
        lists.replace(lists.size() - 1, 1, "\x01\x01x");
        for (int level = 0; level < 1'000'000; ++level)
            lists += "\x04\x01";
        QVERIFY(refusal(decodeReport, lists).startsWith("Snapshot is nested too deeply"));
    }
};

QTEST_APPLESS_MAIN(WireTest)
#include "WireTest.moc"
