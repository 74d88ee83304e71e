#include "cli/Heap.h"

#include <cstdint>
#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#include <vector>
#endif

namespace cordage::cli {

void useHugePages() {
#if defined(__GLIBC__) && defined(__linux__)
    // The reserve is address space, not memory, until it is used.
    constexpr int reserve = 512 << 20;
    constexpr int usualPad = 128 << 10;
    constexpr std::uintptr_t hugePage = 2 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 2 * reserve);
    mallopt(M_TOP_PAD, reserve);
    char* const start = static_cast<char*>(sbrk(0));
    const std::vector<char> growsTheHeap(mallinfo2().keepcost + usualPad);
    mallopt(M_TOP_PAD, usualPad);

    char* const first = start + (hugePage - reinterpret_cast<std::uintptr_t>(start) % hugePage);
    if (char* const end = static_cast<char*>(sbrk(0)); first < end)
        madvise(first, static_cast<std::size_t>(end - first), MADV_HUGEPAGE);
#endif
}

} // namespace cordage::cli
