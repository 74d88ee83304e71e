#pragma once

#include <vector>

namespace cordage {
struct Class;
}

namespace cordage::cli {

/// Prints the manual's page of all objects, as Markdown. Those of one family must be together.
void printReferencePage(const std::vector<const Class*>& objects);

} // namespace cordage::cli
