#pragma once

#include "core/engine/object/Host.h"

#include <functional>

namespace cordage {

class Canvas;
class Engine;
class Object;
struct Patch;

using BoxTest = std::function<bool(const Object&)>;
/// In every patch and at any depth, but not inside a box that passes.
std::vector<Address> findBoxes(Engine& engine, const BoxTest& wanted);
/// The boxes that hold this abstraction.
std::vector<Address> copiesOf(Engine& engine, const std::string& file);

/// Makes a box again from its text, with its cords and its data, and gives it its loadbang.
void reload(Object& box);
void reloadAll(Engine& engine, const BoxTest& wanted);

/// Edits a canvas, and the subpatches in it, until it is like `wanted`. Boxes that are the same in both keep their
/// state. New ones get no loadbang.
void editToMatch(Engine& engine, const Address& canvas, const Patch& wanted);

/// After a save: reloads every live copy of the file but those `spared`, and every broken box that the file may now
/// mend.
void reloadCopies(Engine& engine, const std::string& file, const std::vector<Address>& spared);

/// After the search path has changed: tries the broken boxes again, in the patch with this Address::patch, or in all.
void retryBrokenBoxes(Engine& engine, int patch = 0);

} // namespace cordage
