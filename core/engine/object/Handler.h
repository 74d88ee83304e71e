#pragma once

#include "core/engine/object/Object.h"

#include <type_traits>
#include <utility>

namespace cordage {

/// A handler that serves several inlets takes this as its first parameter.
struct Inlet {
    std::size_t index = 0;
};

/// Turns a member function or a lambda into the plain functions that an InletSpec holds.
namespace handler {

/// Reports and returns false unless the arguments fit `types`: a letter for each parameter that takes one atom.
bool accepts(const Object& object, const Message& message, std::string_view types);

template <class Parameter>
inline constexpr char letter = std::is_same_v<Parameter, double> || std::is_same_v<Parameter, int> ? 'f'
                               : std::is_same_v<Parameter, Symbol>                                 ? 's'
                               : std::is_same_v<Parameter, Pointer>                                ? 'p'
                               : std::is_same_v<Parameter, Inlet>                                  ? '-'
                                                                                                   : 'a';

template <class Parameter>
std::conditional_t<std::is_same_v<Parameter, Message>, const Message&, Parameter>
extract(int inlet, const Message& message, std::size_t position) {
    if constexpr (std::is_same_v<Parameter, Inlet>)
        return {static_cast<std::size_t>(inlet)};
    else if constexpr (std::is_same_v<Parameter, Message>)
        return message;
    else if constexpr (std::is_same_v<Parameter, AtomSpan>)
        return after(message.arguments, position);
    else if constexpr (std::is_same_v<Parameter, double>)
        return atomAt(message.arguments, position).number();
    else if constexpr (std::is_same_v<Parameter, int>)
        return toInt(atomAt(message.arguments, position).number());
    else if constexpr (std::is_same_v<Parameter, Symbol>)
        return atomAt(message.arguments, position).symbol();
    else if constexpr (std::is_same_v<Parameter, Pointer>)
        return atomAt(message.arguments, position).pointer();
    else
        return atomAt(message.arguments, position);
}

template <class Self, class Callable, class... Parameters> struct Thunks {
    static constexpr char types[] = {letter<Parameters>..., '\0'}; // NOLINT(modernize-avoid-c-arrays)
    static constexpr std::size_t skipped = types[0] == '-' ? 1 : 0;
    static constexpr bool typed = ((letter<Parameters> != 'a' && letter<Parameters> != '-') || ...);
    static constexpr bool takesNumber = ((letter<Parameters> != 's' && letter<Parameters> != 'p') && ...);

    template <std::size_t... Index>
    static void invoke(Object& object, [[maybe_unused]] int inlet, [[maybe_unused]] const Message& message,
                       std::index_sequence<Index...> /*unused*/) {
        Callable{}(static_cast<Self&>(object), extract<Parameters>(inlet, message, Index - skipped)...);
    }
    static void any(Object& object, int inlet, const Message& message) {
        if (!typed || accepts(object, message, {types + skipped, sizeof...(Parameters) - skipped}))
            invoke(object, inlet, message, std::index_sequence_for<Parameters...>{});
    }
    static void number(Object& object, int inlet, double value) {
        const Atom atom(value);
        invoke(object, inlet, {selectors::number, {&atom, 1}}, std::index_sequence_for<Parameters...>{});
    }
    static void bang(Object& object, int inlet) { invoke(object, inlet, {}, std::index_sequence_for<Parameters...>{}); }
};

template <auto Member> struct CallMember {
    template <class Self, class... Values> void operator()(Self& self, const Values&... values) const {
        (self.*Member)(values...);
    }
};

template <class Self, auto Member, class Owner, class... Parameters>
auto ofMember(void (Owner::*)(Parameters...)) -> Thunks<Self, CallMember<Member>, std::remove_cvref_t<Parameters>...>;
template <class Self, auto Member, class Owner, class... Parameters>
auto ofMember(void (Owner::*)(Parameters...) const)
    -> Thunks<Self, CallMember<Member>, std::remove_cvref_t<Parameters>...>;
template <class Self, class Lambda, class First, class... Parameters>
auto ofLambda(void (Lambda::*)(First, Parameters...) const) -> Thunks<Self, Lambda, std::remove_cvref_t<Parameters>...>;

} // namespace handler
} // namespace cordage
