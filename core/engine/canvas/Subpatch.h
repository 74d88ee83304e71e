#pragma once

#include "core/engine/canvas/Container.h"

namespace cordage {

struct Abstraction;

/// A box that holds one canvas, which is kept in the box itself or, for an abstraction, in a file.
class Subpatch : public Container {
public:
    explicit Subpatch(const Setup& setup);
    Subpatch(const Setup& setup, const Abstraction& abstraction);

    static Class declare();
    static const Class& abstractionClass();

    void connect(Wiring& wiring) override;
    void leave(std::size_t copy, std::size_t outletIndex, const Message& message) override;
};

} // namespace cordage
