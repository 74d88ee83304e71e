#pragma once

namespace cordage::cli {

/// Asks for a heap of huge pages, where the system has them. A large patch is many small objects, and with ordinary
/// pages a third of the time to load it goes to page faults. This is for a program to decide, so the engine does not.
void useHugePages();

} // namespace cordage::cli
