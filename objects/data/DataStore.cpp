#include "objects/data/DataStore.h"

#include "objects/data/DataList.h"

#include <utility>

namespace cordage::objects {
namespace {

constexpr std::uint64_t ticketIndexMask = (std::uint64_t{1} << DataStore::indexBits) - 1;
constexpr std::uint64_t highestSerial = ~std::uint64_t{0} >> DataStore::indexBits;

} // namespace

DataStore::DataStore() {
    const auto number = [](std::string_view name) { return Field{Field::Type::Number, Symbol(name)}; };
    templateNamed(selectors::number).defineForGood({number("y")});
    templateNamed(Symbol("float-array"))
        .defineForGood({{Field::Type::Array, Symbol("z"), selectors::number},
                        number("style"),
                        number("linewidth"),
                        number("color"),
                        number("v")});
    templateNamed(Symbol("text")).defineForGood({number("x"), number("y"), {Field::Type::Text, Symbol("t")}});
}

Place DataStore::resolve(Pointer pointer) const {
    const auto found = issued_.find(pointer.ticket >> indexBits);
    if (found == issued_.end())
        return {};
    Place place = found->second->holder_;
    place.index = pointer.ticket & ticketIndexMask;
    if (place.head != nullptr && place.head->controller().retired())
        return {};
    if (place.records != nullptr) {
        if (place.index >= place.records->size() || !place.records->datum().isLive())
            return {};
        place.records->conform();
    }
    return found->second->isOutdated() ? Place() : place;
}

Place DataStore::record(const Object& user, Pointer pointer, Symbol expected) const {
    const Place place = resolve(pointer);
    if (place.head != nullptr)
        user.error("the pointer is at the head of a list, before its first scalar");
    else if (place.records == nullptr)
        user.error("the pointer is empty or stale");
    else if (const Symbol actual = place.records->type().name();
             actual != expected && !expected.empty() && expected != "-")
        user.error("the pointer is to a '{}', not a '{}'", actual.text(), expected.text());
    else
        return place;
    return {};
}

DataList* DataStore::listOf(const Canvas& canvas) const {
    const auto found = lists_.find(&canvas);
    return found != lists_.end() ? found->second : nullptr;
}

Pointer Ticket::pointer(std::size_t index) {
    if (index > ticketIndexMask)
        return {};
    if (isOutdated()) {
        revoke();
        issuedIn_ = *generation_;
    }
    while (serial_ == 0) {
        store_.lastSerial_ = store_.lastSerial_ % highestSerial + 1;
        if (store_.issued_.emplace(store_.lastSerial_, this).second)
            serial_ = store_.lastSerial_;
    }
    return {serial_ << DataStore::indexBits | index};
}

void Ticket::revoke() {
    if (serial_ != 0)
        store_.issued_.erase(std::exchange(serial_, 0));
}

} // namespace cordage::objects
