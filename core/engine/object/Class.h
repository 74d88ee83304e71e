#pragma once

#include "core/message/Message.h"

#include <functional>
#include <memory>
#include <string>

namespace cordage {

class Object;
struct Setup;

/// What a creation argument must be. A missing one is always allowed, and reads as 0 or the empty symbol.
enum class Arg { Number, Symbol, Any, Rest };

struct Method {
    Symbol selector;
    /// The selector and the names of its arguments, as in `set value`.
    std::string_view usage;
    std::string_view description;
    void (*call)(Object&, int inlet, const Message&) = nullptr;
};

struct InletSpec {
    std::string_view name;
    std::string_view description;
    bool isSignal = false;
    /// It only keeps a number, and so refuses a list where other inlets would take its first element.
    bool onlyStores = false;
    std::vector<Method> methods{};
    /// The method for `anything`, if any.
    void (*otherwise)(Object&, int inlet, const Message&) = nullptr;
    /// Ways round the search of `methods` for the two commonest messages. Never null.
    void (*onNumber)(Object&, int inlet, double) = nullptr;
    void (*onBang)(Object&, int inlet) = nullptr;

    const Method* find(Symbol selector) const {
        for (const Method& method : methods)
            if (method.selector == selector)
                return &method;
        return nullptr;
    }
};

struct OutletSpec {
    std::string_view name;
    std::string_view description;
    bool isSignal = false;
};

struct ArgumentSpec {
    std::string_view name;
    Arg type = Arg::Any;
    std::string_view description;
};

struct FlagSpec {
    /// The flag and the names of the values that follow it, as in `-s first`.
    std::string_view usage;
    std::string_view description;
};

/// Everything known about a kind of box. Ports, argument errors, tooltips, completion and the reference all come from
/// here. Declare.h builds one. The views refer to string literals.
struct Class {
    /// One word, or two as in `list append`.
    std::string_view name;
    std::string_view description;
    std::string_view family{};
    std::vector<std::string_view> aliases{};
    /// The Box::type that makes one of these, if it is not only typed into an object box.
    std::string_view boxType{};
    /// Not one of Pd's built-in objects, so an abstraction of the same name wins.
    bool isAddition = false;
    /// Cannot be typed into an object box.
    bool isHidden = false;

    std::vector<FlagSpec> flags{};
    std::vector<ArgumentSpec> arguments{};
    std::vector<InletSpec> inlets{};
    std::vector<OutletSpec> outlets{};
    /// Messages that reach the object by a name. If there are none, such messages go to the first inlet.
    InletSpec byName{};

    std::function<std::unique_ptr<Object>(const Setup&)> create{};
};

} // namespace cordage
