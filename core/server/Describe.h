#pragma once

#include "core/protocol/BoxInfo.h"

namespace cordage {

class Canvas;
class Object;
struct Class;

/// The top canvas of the patch or abstraction that a canvas is part of.
const Canvas& fileCanvasOf(const Canvas& canvas);

ObjectInfo describeClass(const Class& declaration);
/// The same for one box, with the ports that its arguments have given it.
ObjectInfo describeAsMade(const Object& object);

/// Describes each class once, for all its boxes to share.
class BoxDescriber {
public:
    BoxInfo describe(const Object& object);

private:
    /// Classes last as long as the process.
    std::unordered_map<const Class*, std::shared_ptr<const ObjectInfo>> classes_;
};

} // namespace cordage
