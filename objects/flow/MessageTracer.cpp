#include "objects/flow/MessageTracer.h"

#include "core/engine/object/Object.h"
#include "core/message/Text.h"
#include "core/patch/model/Patch.h"

#include <fmt/format.h>
#include <utility>

namespace cordage::objects {

void Tracer::poll() {
    if (wanted_ == std::exchange(enabled_, wanted_))
        return;
    if (enabled_)
        engine_.dispatchState().addObserver(*this);
    else
        engine_.dispatchState().removeObserver(*this);
}

void Tracer::follow(Outlet& outlet, const Message& message) {
    if (followedFrom_)
        return outlet.send(message);
    engine_.host().print("trace:");
    followedFrom_ = underWay_.size();
    outlet.send(message);
    followedFrom_.reset();
    engine_.host().print("backtrace:");
    for (std::size_t index = underWay_.size(); index-- > 0;)
        print(underWay_[index], 1);
}

void Tracer::willDeliver(const Outlet& from, const Target& /*to*/, const Message& message) {
    underWay_.push_back({&from, message});
    if (followedFrom_)
        print(underWay_.back(), underWay_.size() - *followedFrom_);
}

void Tracer::didDeliver() {
    underWay_.pop_back();
}

void Tracer::print(const Delivery& delivery, std::size_t indent) const {
    const Box& box = delivery.from->owner().box();
    engine_.host().print(fmt::format("{}[{}]: {}", std::string(2 * indent, ' '), box.text.empty() ? box.type : box.text,
                                     formatMessage(delivery.message)));
}

} // namespace cordage::objects
