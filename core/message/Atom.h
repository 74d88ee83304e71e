#pragma once

#include "core/message/Symbol.h"

#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

namespace cordage {

/// Names a place in a data structure. It is a ticket, not an address, so a stale one can be detected.
struct Pointer {
    std::uint64_t ticket = 0;
    friend bool operator==(Pointer, Pointer) = default;
};

/// One word of a message or of a box's text.
class Atom {
public:
    enum class Kind : std::uint8_t {
        Number,
        Symbol,
        Pointer,
        // These occur only in text: in boxes, and in what [text] and [qlist] store.
        Semicolon,
        Comma,
        Dollar,       ///< `$1` alone
        DollarSymbol, ///< a word that contains a variable, such as `$0-table`
    };

    constexpr Atom() : number_(0) {}
    constexpr Atom(double number) : number_(number) {}
    template <std::integral Integer> constexpr Atom(Integer number) : number_(static_cast<double>(number)) {}
    constexpr Atom(Symbol symbol) : kind_(Kind::Symbol), symbol_(symbol) {}
    constexpr Atom(Pointer pointer) : kind_(Kind::Pointer), pointer_(pointer) {}
    static constexpr Atom semicolon() { return Atom().as(Kind::Semicolon); }
    static constexpr Atom comma() { return Atom().as(Kind::Comma); }
    static constexpr Atom dollar(int index) { return Atom(index).as(Kind::Dollar); }
    static constexpr Atom dollarSymbol(Symbol pattern) { return Atom(pattern).as(Kind::DollarSymbol); }

    constexpr Kind kind() const { return kind_; }
    constexpr bool isNumber() const { return kind_ == Kind::Number; }
    constexpr bool isSymbol() const { return kind_ == Kind::Symbol; }
    constexpr bool isPointer() const { return kind_ == Kind::Pointer; }
    constexpr bool isSeparator() const { return kind_ == Kind::Semicolon || kind_ == Kind::Comma; }
    constexpr bool is(std::string_view word) const { return isSymbol() && symbol_ == word; }

    /// Each of these gives 0 or an empty value for an atom of another kind.
    constexpr double number() const { return isNumber() ? number_ : 0; }
    constexpr Symbol symbol() const { return isSymbol() ? symbol_ : Symbol(); }
    constexpr Pointer pointer() const { return isPointer() ? pointer_ : Pointer(); }
    constexpr int dollarIndex() const { return kind_ == Kind::Dollar ? static_cast<int>(number_) : 0; }
    constexpr Symbol dollarPattern() const { return kind_ == Kind::DollarSymbol ? symbol_ : Symbol(); }

    friend constexpr bool operator==(const Atom& a, const Atom& b) {
        return a.kind_ == b.kind_ && a.number() == b.number() && a.symbol() == b.symbol() &&
               a.pointer() == b.pointer() && a.dollarIndex() == b.dollarIndex() &&
               a.dollarPattern() == b.dollarPattern();
    }

private:
    constexpr Atom as(Kind kind) {
        kind_ = kind;
        return *this;
    }

    Kind kind_ = Kind::Number;
    union {
        double number_;
        Symbol symbol_;
        Pointer pointer_;
    };
};

using Atoms = std::vector<Atom>;
using AtomSpan = std::span<const Atom>;

/// The atom at `index`, or 0 past the end.
constexpr Atom atomAt(AtomSpan atoms, std::size_t index) {
    return index < atoms.size() ? atoms[index] : Atom();
}

/// What follows the first `count` atoms, which may be nothing.
constexpr AtomSpan after(AtomSpan atoms, std::size_t count) {
    return count < atoms.size() ? atoms.subspan(count) : AtomSpan();
}

/// Truncates toward zero. Unlike a cast it is defined for every number: it saturates, and NaN gives 0.
constexpr int toInt(double number) {
    constexpr double limit = 2147483647.0;
    if (number > -limit && number < limit)
        return static_cast<int>(number);
    return number > 0 ? static_cast<int>(limit) : number < 0 ? -static_cast<int>(limit) : 0;
}

} // namespace cordage
