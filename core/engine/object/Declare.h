#pragma once

#include "core/engine/object/Handler.h"

namespace cordage {

/// The part of Declare that does not depend on the object's type.
class ClassBuilder {
public:
    operator Class() { return std::move(class_); }

protected:
    ClassBuilder(std::string_view name, std::string_view description,
                 std::function<std::unique_ptr<Object>(const Setup&)> create);
    ~ClassBuilder();
    void addAlias(std::string_view name);
    void addFlag(std::string_view usage, std::string_view description);
    void addArgument(std::string_view name, Arg type, std::string_view description);
    void addInlet(std::string_view name, std::string_view description, bool isSignal);
    void addOutlet(std::string_view name, std::string_view description, bool isSignal);
    void addMethod(std::string_view usage, std::string_view description, decltype(Method::call) call,
                   decltype(InletSpec::onNumber) onNumber, decltype(InletSpec::onBang) onBang);
    Class& built() { return class_; }

private:
    Class class_;
};

/// Declares an object: its name, arguments, ports and messages, with a sentence for each.
///
///     Declare<Moses>("moses", "Sends each number left or right of a limit.")
///         .argument("limit", Arg::Number, "The first limit.")
///         .inlet("number", "The number to sort.")
///         .on<&Moses::sort>("float", "Leaves by one of the outlets.")
///         .numberInlet<&Moses::limit_>("limit", "The lowest number that goes right.")
///         .outlet("below", "Numbers under the limit.")
///         .outlet("above", "All others.");
template <class T> class Declare : public ClassBuilder {
public:
    /// Each object is made as T(setup, extras...), so one type can serve a whole family.
    template <class... Extras>
    Declare(std::string_view name, std::string_view description, Extras... extras)
        : ClassBuilder(name, description, [extras...](const Setup& setup) {
              return std::unique_ptr<Object>(new T(setup, extras...)); // NOLINT(modernize-make-unique): builds faster
          }) {}

    Declare& alias(std::string_view name) { return addAlias(name), *this; }
    Declare& boxType(std::string_view type) { return built().boxType = type, *this; }
    Declare& addition() { return built().isAddition = true, *this; }
    Declare& hidden() { return built().isHidden = true, *this; }

    /// `usage` is the flag and a word for each value that it takes, as in `-s first`.
    Declare& flag(std::string_view usage, std::string_view description) { return addFlag(usage, description), *this; }
    Declare& argument(std::string_view name, Arg type, std::string_view description) {
        return addArgument(name, type, description), *this;
    }

    Declare& inlet(std::string_view name, std::string_view description) {
        return addInlet(name, description, false), *this;
    }
    /// Unless it is given a `float` method, a number sets the steady value that it has while no cord feeds it.
    Declare& signalInlet(std::string_view name, std::string_view description) {
        return addInlet(name, description, true), *this;
    }
    /// A cold inlet that stores a number in a `double` member.
    template <auto Member> Declare& numberInlet(std::string_view name, std::string_view description) {
        inlet(name, description).built().inlets.back().onlyStores = true;
        return on("float", description, [](T& self, double value) { self.*Member = value; });
    }
    Declare& outlet(std::string_view name, std::string_view description) {
        return addOutlet(name, description, false), *this;
    }
    Declare& signalOutlet(std::string_view name, std::string_view description) {
        return addOutlet(name, description, true), *this;
    }

    /// Gives the latest inlet a method; before any inlet, it is a method for messages that arrive by name.
    ///
    /// `usage` is the selector, or `anything`, then names for the arguments. The handler's parameters say what those
    /// must be: double, int, Symbol, Pointer, Atom (any one) or AtomSpan (all the rest). A missing argument is 0 or
    /// empty and a wrong one is an error. It may also take the whole Message, and begin with an Inlet.
    template <auto Member> Declare& on(std::string_view usage, std::string_view description) {
        return add<decltype(handler::ofMember<T, Member>(Member))>(usage, description);
    }
    /// The same with a lambda that captures nothing and takes the object first.
    template <class Lambda> Declare& on(std::string_view usage, std::string_view description, Lambda /*handler*/) {
        return add<decltype(handler::ofLambda<T>(&Lambda::operator()))>(usage, description);
    }

private:
    // Inlining lets the compiler see `usage`, and drop the shortcuts that this method does not need.
    template <class Thunks> [[gnu::always_inline]] Declare& add(std::string_view usage, std::string_view description) {
        const bool all = usage.starts_with("anything");
        addMethod(usage, description, &Thunks::any,
                  Thunks::takesNumber && (all || usage.starts_with("float")) ? &Thunks::number : nullptr,
                  all || usage.starts_with("bang") ? &Thunks::bang : nullptr);
        return *this;
    }
};

} // namespace cordage
