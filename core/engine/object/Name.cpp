#include "core/engine/object/Name.h"

#include "core/engine/Engine.h"
#include "core/engine/object/LackOfMemory.h"

#include <algorithm>

namespace cordage {

class SharedValue;

Name& nameIn(const Object& object, Symbol symbol) {
    return object.engine().name(symbol);
}

bool Name::send(const Message& message) {
    dispatchState_.resumeIfIdle();
    bool delivered = false;
    const int depth = dispatchState_.depth_;
    ++sending_;
    ++dispatchState_.nameDepth_;
    for (std::size_t index = subscribers_.size(); index-- > 0;) {
        if (subscribers_[index] == nullptr || subscribers_[index]->owner_.retired() ||
            subscribers_[index]->batch_ == dispatchState_.hiddenBatch_)
            continue;
        Object& receiver = subscribers_[index]->owner_;
        delivered = true;
        dispatchState_.countSend(receiver);
        if (dispatchState_.halted_)
            break;
        // Widgets can form a loop by their names alone, with no outlet in it to be counted.
        if (dispatchState_.nameDepth_ > DispatchState::maxDepth) {
            receiver.error("a message loop through '{}' reached {} sends deep, and was stopped", symbol_.text(),
                           DispatchState::maxDepth);
            dispatchState_.halt();
            break;
        }
        survivingLackOfMemory(receiver, [&] { receiver.receiveByName(message); });
        dispatchState_.depth_ = depth;
    }
    --dispatchState_.nameDepth_;
    --sending_;
    if (vacancies_ > 0)
        compact();
    return delivered;
}

bool Name::hasSubscribers() const {
    return std::ranges::any_of(subscribers_,
                               [](const Subscription* each) { return each != nullptr && !each->owner_.retired(); });
}

void Name::compact() {
    if (sending_ > 0 || vacancies_ * 2 <= subscribers_.size())
        return;
    std::erase(subscribers_, nullptr);
    for (std::size_t position = 0; position < subscribers_.size(); ++position)
        subscribers_[position]->position_ = position;
    vacancies_ = 0;
}

void Name::publish(const Thing& thing) {
    // Every [value] of a name holds the same number, and every copy of an abstraction has the same name.
    const bool isMeantToRepeat = thing.type == &typeKey<SharedValue> || thing.type == &typeKey<Canvas>;
    if (!isMeantToRepeat &&
        std::ranges::any_of(things_, [&](const Thing& old) { return old.type == thing.type && !old.owner->retired(); }))
        thing.owner->warn("the name '{}' is in use already; the older one is the one that counts", symbol_.text());
    things_.push_back(thing);
}

void Name::withdraw(const void* address) {
    // From the back, since boxes are destroyed newest first.
    const auto found = std::ranges::find(things_.rbegin(), things_.rend(), address, &Thing::address);
    if (found != things_.rend())
        things_.erase(std::prev(found.base()));
}

void Subscription::rename(Symbol name) {
    if (name_ != nullptr) {
        name_->subscribers_[position_] = nullptr;
        ++name_->vacancies_;
        name_->compact();
    }
    name_ = name.empty() ? nullptr : &nameIn(owner_, name);
    if (name_ != nullptr) {
        position_ = name_->subscribers_.size();
        batch_ = name_->dispatchState_.batch_;
        name_->subscribers_.push_back(this);
    }
}

} // namespace cordage
