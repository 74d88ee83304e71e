#include "core/dsp/jit/Llvm.h"

#include <cstdint>
#include <dlfcn.h>
#include <fmt/core.h>
#include <optional>
#include <stdexcept>

namespace cordage::dsp::jit {
namespace {

#if defined(__x86_64__)
constexpr std::string_view architecture = "X86";
#elif defined(__aarch64__)
constexpr std::string_view architecture = "AArch64";
#else
constexpr std::string_view architecture = "none";
#endif

/// Every LLVM type that is used here is an opaque pointer, so building needs none of LLVM's headers.
using Ref = void*;

} // namespace

struct Llvm::Api {
    Ref (*createJit)(Ref* result, Ref builder);
    Ref (*disposeJit)(Ref jit);
    Ref (*mainLibrary)(Ref jit);
    Ref (*addModule)(Ref jit, Ref library, Ref sharedModule);
    Ref (*lookUp)(Ref jit, std::uint64_t* address, const char* name);
    Ref (*objectLayer)(Ref jit);
    void (*watchObjects)(Ref layer, Ref (*watcher)(void* context, Ref* buffer), void* context);
    const char* (*bufferStart)(Ref buffer);
    std::size_t (*bufferSize)(Ref buffer);
    Ref (*findFunction)(Ref module, const char* name);
    void (*rename)(Ref value, const char* name, std::size_t length);
    Ref (*createSharedContext)();
    Ref (*contextOf)(Ref sharedContext);
    void (*disposeSharedContext)(Ref sharedContext);
    Ref (*shareModule)(Ref module, Ref sharedContext);
    Ref (*copyToBuffer)(const char* text, std::size_t length, const char* name);
    int (*parse)(Ref context, Ref buffer, Ref* module, char** message);
    void (*disposeModule)(Ref module);
    Ref (*createPassOptions)();
    void (*disposePassOptions)(Ref options);
    Ref (*runPasses)(Ref module, const char* passes, Ref targetMachine, Ref options);
    void (*disposeMessage)(char* message);
    char* (*takeErrorMessage)(Ref error);
    void (*disposeErrorMessage)(char* message);

    static std::optional<Api> from(void* library) {
        Api api{};
        bool complete = true;
        const auto find = [&]<class Function>(Function*& function, const std::string& name) {
            function = reinterpret_cast<Function*>(dlsym(library, name.c_str()));
            complete = complete && function != nullptr;
        };
        find(api.createJit, "LLVMOrcCreateLLJIT");
        find(api.disposeJit, "LLVMOrcDisposeLLJIT");
        find(api.mainLibrary, "LLVMOrcLLJITGetMainJITDylib");
        find(api.addModule, "LLVMOrcLLJITAddLLVMIRModule");
        find(api.lookUp, "LLVMOrcLLJITLookup");
        find(api.objectLayer, "LLVMOrcLLJITGetObjTransformLayer");
        find(api.watchObjects, "LLVMOrcObjectTransformLayerSetTransform");
        find(api.bufferStart, "LLVMGetBufferStart");
        find(api.bufferSize, "LLVMGetBufferSize");
        find(api.findFunction, "LLVMGetNamedFunction");
        find(api.rename, "LLVMSetValueName2");
        find(api.createSharedContext, "LLVMOrcCreateNewThreadSafeContext");
        find(api.contextOf, "LLVMOrcThreadSafeContextGetContext");
        find(api.disposeSharedContext, "LLVMOrcDisposeThreadSafeContext");
        find(api.shareModule, "LLVMOrcCreateNewThreadSafeModule");
        find(api.copyToBuffer, "LLVMCreateMemoryBufferWithMemoryRangeCopy");
        find(api.parse, "LLVMParseIRInContext");
        find(api.disposeModule, "LLVMDisposeModule");
        find(api.createPassOptions, "LLVMCreatePassBuilderOptions");
        find(api.disposePassOptions, "LLVMDisposePassBuilderOptions");
        find(api.runPasses, "LLVMRunPasses");
        find(api.disposeMessage, "LLVMDisposeMessage");
        find(api.takeErrorMessage, "LLVMGetErrorMessage");
        find(api.disposeErrorMessage, "LLVMDisposeErrorMessage");
        for (const char* part : {"TargetInfo", "Target", "TargetMC", "AsmPrinter"}) {
            void (*initialise)() = nullptr;
            find(initialise, fmt::format("LLVMInitialize{}{}", architecture, part));
            if (complete)
                initialise();
        }
        return complete ? std::optional(api) : std::nullopt;
    }

    /// The library stays loaded for the rest of the process: LLVM cannot be unloaded safely.
    static std::optional<Api> search() {
        constexpr int oldest = 15;
        constexpr int newest = 20; // later ones have dropped part of this interface
        for (int version = oldest; version <= newest; ++version)
            for (const std::string& name :
                 {fmt::format("libLLVM-{}.so.1", version), fmt::format("libLLVM.so.{}.1", version),
                  fmt::format("libLLVM-{}.so", version)})
                if (void* library = dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL))
                    return from(library);
        return std::nullopt;
    }

    /// Consumes the error. The text is empty if there was none.
    std::string describe(Ref error) const {
        if (error == nullptr)
            return {};
        const std::unique_ptr<char, void (*)(char*)> message(takeErrorMessage(error), disposeErrorMessage);
        return fmt::format("LLVM: {}", message.get());
    }
};

std::unique_ptr<Llvm> Llvm::load() {
    static const std::optional<Api> api = Api::search();
    Ref session = nullptr;
    if (!api || !api->describe(api->createJit(&session, nullptr)).empty())
        return nullptr;
    return std::unique_ptr<Llvm>(new Llvm(*api, session));
}

Llvm::Llvm(const Api& api, void* session) : api_(api), session_(session) {
    const auto keepCopy = [](void* context, Ref* buffer) -> Ref {
        auto& self = *static_cast<Llvm*>(context);
        self.latestObject_.assign(self.api_.bufferStart(*buffer), self.api_.bufferSize(*buffer));
        return nullptr;
    };
    api.watchObjects(api.objectLayer(session), keepCopy, this);
}

Llvm::~Llvm() {
    api_.describe(api_.disposeJit(session_));
}

Llvm::Compiled Llvm::compile(const std::string& assembly, std::string_view function, std::string_view passes) {
    const std::string unique = fmt::format("{}{}", function, ++modules_); // all modules share one space of names
    const std::unique_ptr<void, void (*)(Ref)> context(api_.createSharedContext(), api_.disposeSharedContext);
    Ref module = nullptr;
    char* complaint = nullptr;
    Ref buffer = api_.copyToBuffer(assembly.data(), assembly.size(), unique.c_str());
    if (api_.parse(api_.contextOf(context.get()), buffer, &module, &complaint) != 0) {
        const std::unique_ptr<char, void (*)(char*)> message(complaint, api_.disposeMessage);
        throw std::runtime_error(fmt::format("LLVM: {}", message.get()));
    }
    api_.rename(api_.findFunction(module, std::string(function).c_str()), unique.data(), unique.size());
    const auto check = [this](Ref error) {
        if (error != nullptr)
            throw std::runtime_error(api_.describe(error));
    };
    std::unique_ptr<void, void (*)(Ref)> owned(module, api_.disposeModule);
    if (!passes.empty()) {
        const std::unique_ptr<void, void (*)(Ref)> options(api_.createPassOptions(), api_.disposePassOptions);
        check(api_.runPasses(module, std::string(passes).c_str(), nullptr, options.get()));
    }
    check(api_.addModule(session_, api_.mainLibrary(session_), api_.shareModule(owned.release(), context.get())));
    std::uint64_t address = 0;
    check(api_.lookUp(session_, &address, unique.c_str()));
    return {reinterpret_cast<void*>(address), std::move(latestObject_)}; // NOLINT(performance-no-int-to-ptr)
}

} // namespace cordage::dsp::jit
