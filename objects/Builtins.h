#pragma once

namespace cordage {

class Registry;

/// Every object that comes with Cordage.
const Registry& builtinObjects();

} // namespace cordage
