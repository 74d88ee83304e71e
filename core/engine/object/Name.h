#pragma once

#include "core/engine/object/Object.h"

namespace cordage {

class Subscription;

/// Everything in one engine that goes by one name. It lives as long as the engine, so look it up once and keep it.
class Name {
public:
    Name(Symbol symbol, DispatchState& dispatchState) : symbol_(symbol), dispatchState_(dispatchState) {}
    Name(const Name&) = delete;
    Name& operator=(const Name&) = delete;

    Symbol symbol() const { return symbol_; }

    /// Delivers to the newest subscriber first. Returns whether there was any.
    bool send(const Message& message);
    bool hasSubscribers() const;

    /// The oldest T that is published under this name, or null. It is cheap enough to ask for in every block.
    template <class T> T* find() const {
        for (const Thing& thing : things_)
            if (thing.type == &typeKey<T> && (!thing.owner->retired() || dispatchState_.runsOldProgram_))
                return static_cast<T*>(thing.address);
        return nullptr;
    }

private:
    friend class Subscription;
    template <class T> friend class Publication;

    template <class T> static constexpr char typeKey = 0;
    struct Thing {
        const void* type;
        void* address;
        const Object* owner;
    };
    void publish(const Thing& thing);
    void withdraw(const void* address);
    void compact();

    std::vector<Thing> things_;
    /// A subscriber that leaves is nulled, so that leaving is quick and is safe during a send.
    std::vector<Subscription*> subscribers_;
    std::size_t vacancies_ = 0;
    int sending_ = 0;
    Symbol symbol_;
    DispatchState& dispatchState_;
};

/// The Name for a symbol in the object's engine.
Name& nameIn(const Object& object, Symbol symbol);

/// While it lives, messages sent to the name reach Object::receiveByName.
class Subscription {
public:
    /// The empty symbol subscribes to nothing.
    explicit Subscription(Object& owner, Symbol name = {}) : owner_(owner) { rename(name); }
    Subscription(const Subscription&) = delete;
    Subscription& operator=(const Subscription&) = delete;
    ~Subscription() { rename({}); }

    void rename(Symbol name);
    Symbol symbol() const { return name_ != nullptr ? name_->symbol() : Symbol(); }

private:
    friend class Name;
    Object& owner_;
    Name* name_ = nullptr;
    std::size_t position_ = 0;
    unsigned batch_ = 0;
};

/// While it lives, Name::find<T> finds the thing: an array, a delay line, a bus.
template <class T> class Publication {
public:
    /// The empty symbol publishes nothing.
    Publication(const Object& owner, T& thing, Symbol name) : owner_(owner), thing_(thing) { rename(name); }
    Publication(const Publication&) = delete;
    Publication& operator=(const Publication&) = delete;
    ~Publication() { rename({}); }

    void rename(Symbol name) {
        if (name_ != nullptr)
            name_->withdraw(&thing_);
        name_ = name.empty() ? nullptr : &nameIn(owner_, name);
        if (name_ != nullptr)
            name_->publish({&Name::typeKey<T>, &thing_, &owner_});
    }
    Symbol symbol() const { return name_ != nullptr ? name_->symbol() : Symbol(); }

private:
    const Object& owner_;
    T& thing_;
    Name* name_ = nullptr;
};

} // namespace cordage
