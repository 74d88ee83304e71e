#pragma once

#include "core/patch/model/Patch.h"
#include "core/protocol/Addresses.h"

namespace cordage {

/// A cord in one live canvas.
struct CordAddress {
    Address canvas;
    Port from;
    Port to;

    bool operator==(const CordAddress&) const = default;
};

/// One message on its way along one cord.
struct Hop {
    CordAddress cord;
    std::string message;
    /// The captions of the boxes at the cord's ends.
    std::string sender;
    std::string receiver;
};

/// The messages that are under way, from the first cause to the one that is paused. It is empty while none is.
using Chain = std::vector<Hop>;

} // namespace cordage
