#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cordage {

namespace detail {
inline constexpr std::string_view emptyText = "";
inline constexpr std::string_view bangText = "bang";
inline constexpr std::string_view floatText = "float";
inline constexpr std::string_view symbolText = "symbol";
inline constexpr std::string_view listText = "list";
inline constexpr std::string_view pointerText = "pointer";
} // namespace detail

/// An interned string: copying and comparing cost as much as for a pointer. Symbols live as long as the process.
class Symbol {
public:
    constexpr Symbol() = default;
    /// Looks the text up in the shared table, so make a symbol once and keep it. Any thread may call this.
    explicit Symbol(std::string_view text);
    /// For the selectors below, which exist before the table does.
    consteval explicit Symbol(const std::string_view* predefined) : text_(predefined) {}

    /// Always followed by a terminating zero.
    constexpr std::string_view text() const { return *text_; }
    std::string string() const { return std::string(*text_); }
    constexpr bool empty() const { return text_->empty(); }
    std::size_t hash() const { return reinterpret_cast<std::size_t>(text_) / alignof(std::string_view); }

    friend constexpr bool operator==(Symbol, Symbol) = default;
    friend constexpr bool operator==(Symbol symbol, std::string_view text) { return symbol.text() == text; }

private:
    const std::string_view* text_ = &detail::emptyText;
};

namespace selectors {
inline constexpr Symbol bang{&detail::bangText};
inline constexpr Symbol number{&detail::floatText};
inline constexpr Symbol symbol{&detail::symbolText};
inline constexpr Symbol list{&detail::listText};
inline constexpr Symbol pointer{&detail::pointerText};
} // namespace selectors

} // namespace cordage

template <> struct std::hash<cordage::Symbol> {
    std::size_t operator()(cordage::Symbol symbol) const { return symbol.hash(); }
};
