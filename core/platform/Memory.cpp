#include "core/platform/Memory.h"

#include <sys/mman.h>
#include <system_error>

namespace cordage {
namespace {

std::shared_ptr<char> map(std::size_t bytes, int flags, int descriptor) {
    void* const address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, flags, descriptor, 0);
    if (address == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
        return nullptr;
    return {static_cast<char*>(address), [bytes](char* mapped) { munmap(mapped, bytes); }};
}

} // namespace

std::shared_ptr<char> mapCode(std::size_t bytes, const std::function<void(char*)>& fill) {
    std::shared_ptr<char> memory = map(bytes, MAP_PRIVATE | MAP_ANONYMOUS, -1);
    if (!memory)
        return nullptr;
    fill(memory.get());
    if (mprotect(memory.get(), bytes, PROT_READ | PROT_EXEC) != 0)
        return nullptr;
    __builtin___clear_cache(memory.get(), memory.get() + bytes); // on arm64, instructions have a cache of their own
    return memory;
}

SharedMemory::SharedMemory(const char* name, std::size_t bytes) : descriptor(memfd_create(name, MFD_CLOEXEC)) {
    if (descriptor.isOpen() && ftruncate(descriptor.get(), static_cast<off_t>(bytes)) == 0)
        address = map(bytes, MAP_SHARED | MAP_POPULATE, descriptor.get());
    if (!address)
        throw std::system_error(errno, std::generic_category(), std::string("cannot share memory with ") + name);
}

} // namespace cordage
