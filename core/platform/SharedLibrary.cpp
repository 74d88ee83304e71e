#include "core/platform/SharedLibrary.h"

#include <dlfcn.h>
#include <stdexcept>

namespace cordage {

SharedLibrary::SharedLibrary(const std::string& name, Binding binding)
    : handle_(dlopen(name.c_str(), (binding == Binding::AtOnce ? RTLD_NOW : RTLD_LAZY) | RTLD_LOCAL)) {
    if (handle_ == nullptr)
        throw std::runtime_error(dlerror());
}

void* SharedLibrary::find(const char* name) const {
    return dlsym(handle_, name);
}

void SharedLibrary::share(const std::string& loaded) {
    dlopen(loaded.c_str(), RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
}

} // namespace cordage
