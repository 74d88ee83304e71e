#pragma once

#include <string>

namespace cordage {

class Canvas;
class Engine;
class Object;

/// Makes a box again from its text, with its cords, and gives it its loadbang.
void reload(Object& box);

/// After a save: reloads every live copy of the file but `saved`, and every broken box that the file may now mend.
void reloadCopies(Engine& engine, const std::string& file, const Canvas* saved);

/// After the search path has changed: tries the broken boxes again, in the patch with this Address::patch, or in all.
void retryBrokenBoxes(Engine& engine, int patch = 0);

} // namespace cordage
