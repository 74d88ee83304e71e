#pragma once

#include "core/engine/object/Class.h"

namespace cordage {

class Outlet;

/// The far end of a cord.
struct Target {
    Object* object = nullptr;
    const InletSpec* spec = nullptr;
    int inlet = 0;
};

/// Sees every message on every cord, for probes, breakpoints and [trace]. Messages are slower while there is one.
class MessageObserver {
public:
    virtual ~MessageObserver() = default;
    virtual void willDeliver(const Outlet& from, const Target& to, const Message& message) = 0;
    /// Pairs with the latest unfinished willDeliver, once all that it caused is over.
    virtual void didDeliver() = 0;
};

/// Counts the sends that are in progress in one engine, and stops a message loop.
class DispatchState {
public:
    static constexpr int maxDepth = 1000;

    void addObserver(MessageObserver& observer);
    void removeObserver(MessageObserver& observer);

    /// Drops every further send until the outermost one has returned.
    void halt();
    bool halted() const { return halted_ && !isIdle(); }
    /// Whether no message is under way.
    bool isIdle() const { return depth_ + nameDepth_ == 0; }

private:
    friend class Outlet;
    friend class Name;
    friend class Subscription;
    friend class Interleaver;
    friend class SignalEngine;
    void updateFastDepth();
    void resumeIfIdle();
    /// Counts a send, and now and then lets the Watchdog look at the time.
    void countSend(const Object& box);

    int depth_ = 0;
    /// Below this depth a send needs no more checks. It is 0 while halted or observed.
    int fastDepth_ = maxDepth - 1;
    /// Below 0, the next send takes the careful way, which calls countSend.
    int sendsUntilLook_ = 1000;
    int nameDepth_ = 0;
    bool halted_ = false;
    /// A program that is about to be replaced is computing a block, and still finds its deleted tables and buses.
    bool runsOldProgram_ = false;
    /// New subscriptions join `batch_`, and those of `hiddenBatch_` get nothing, because their patch is half made.
    unsigned batch_ = 0;
    unsigned hiddenBatch_ = ~0U;
    std::vector<MessageObserver*> observers_;
};

/// Delivers depth-first, to the oldest cord first. A receiver may edit the patch meanwhile, even delete the sender.
class Outlet {
public:
    Outlet(Object& owner, const OutletSpec& spec, DispatchState& dispatchState)
        : dispatchState_(&dispatchState), owner_(&owner), spec_(&spec) {}

    void bang() {
        if (!deliverQuickly(sole_.onBang))
            sendToAll();
    }
    void send(double number) {
        if (!deliverQuickly(sole_.onNumber, number))
            sendToAll(number);
    }
    void send(Symbol symbol) { sendAtom(symbol); }
    /// As a float, a symbol or a pointer.
    void sendAtom(Atom atom) { atom.isNumber() ? send(atom.number()) : sendToAll(Message::simplest({&atom, 1})); }
    void sendList(AtomSpan atoms) { send(Message{selectors::list, atoms}); }
    void send(const Message& message) {
        if (message.selector != selectors::list || message.arguments.size() < 2 ||
            !deliverQuickly(sole_.onList, message))
            sendToAll(message);
    }

    Object& owner() const { return *owner_; }
    const OutletSpec& spec() const { return *spec_; }
    int index() const;
    std::span<const Target> targets() const { return targets_; }

private:
    friend class Cords;
    /// Most outlets have one cord, and its methods are kept at hand. With any other number of cords they are null.
    struct SoleTarget {
        Object* object = nullptr;
        int inlet = 0;
        decltype(InletSpec::onNumber) onNumber = nullptr;
        decltype(InletSpec::onBang) onBang = nullptr;
        /// For lists of two or more.
        decltype(Method::call) onList = nullptr;
    };

    template <class Handler, class... Value>
    [[gnu::always_inline]] bool deliverQuickly(Handler handler, const Value&... value) {
        DispatchState& dispatchState = *dispatchState_;
        const int depth = dispatchState.depth_;
        if (handler == nullptr || depth >= dispatchState.fastDepth_ || --dispatchState.sendsUntilLook_ < 0)
            return false;
        dispatchState.depth_ = depth + 1;
        handler(*sole_.object, sole_.inlet, value...);
        dispatchState.depth_ = depth;
        return true;
    }
    template <class Deliver> bool deliverToEach(Deliver deliver);
    void sendToAll();
    void sendToAll(double number);
    void sendToAll(const Message& message);
    void sendCarefully(const Message& message);
    void addTarget(const Target& target);
    void clearTargets();

    DispatchState* dispatchState_;
    SoleTarget sole_;
    std::vector<Target> targets_;
    Object* owner_;
    const OutletSpec* spec_;
};

} // namespace cordage
