#include "core/dsp/jit/Llvm.h"

#include "core/dsp/jit/Architecture.h"
#include "core/platform/SharedLibrary.h"

#include <cstdint>
#include <cstdlib>
#include <fmt/format.h>
#include <stdexcept>
#include <variant>
#include <vector>

namespace cordage::dsp::jit {
namespace {

/// Every LLVM type that is used here is an opaque pointer, so building needs none of LLVM's headers.
using Ref = void*;

constexpr int oldestVersion = 15;

/// The user's choice, or else what distributions call each version, oldest first.
std::vector<std::string> libraryNames() {
    if (const char* chosen = std::getenv("CORDAGE_LLVM"); chosen != nullptr && *chosen != 0)
        return {chosen};
    constexpr int farFutureVersion = 40;
    std::vector<std::string> names;
    for (int version = oldestVersion; version <= farFutureVersion; ++version)
        names.insert(names.end(), {fmt::format("libLLVM-{}.so.1", version), fmt::format("libLLVM.so.{}.1", version),
                                   fmt::format("libLLVM-{}.so", version)});
    return names;
}

} // namespace

struct Llvm::Api {
    std::string library;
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
    /// Up to LLVM 20 a shared context makes the plain one inside it; later it adopts one.
    Ref (*createSharedContext)();
    Ref (*contextOf)(Ref sharedContext);
    Ref (*createContext)();
    Ref (*shareContext)(Ref context);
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

    /// The interface, or why there is none.
    using Found = std::variant<Api, std::string>;

    static Found from(const SharedLibrary& library, const std::string& libraryName) {
        Api api{};
        api.library = libraryName;
        std::string missing;
        const auto has = [&]<class Function>(Function*& function, const std::string& name) {
            function = reinterpret_cast<Function*>(library.find(name.c_str()));
            return function != nullptr;
        };
        const auto find = [&](auto& function, const std::string& name) {
            if (!has(function, name) && missing.empty())
                missing = name;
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
        if (has(api.shareContext, "LLVMOrcCreateNewThreadSafeContextFromLLVMContext")) {
            find(api.createContext, "LLVMContextCreate");
        } else {
            find(api.createSharedContext, "LLVMOrcCreateNewThreadSafeContext");
            find(api.contextOf, "LLVMOrcThreadSafeContextGetContext");
        }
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
            find(initialise, fmt::format("LLVMInitialize{}{}", architecture.backEnd, part));
            if (missing.empty())
                initialise();
        }
        if (!missing.empty())
            return fmt::format("{} has no {}", libraryName, missing);
        return api;
    }

    static Found search() {
        if (architecture.backEnd.empty())
            return "it is made only for x86-64 and arm64";
        const std::vector<std::string> names = libraryNames();
        Found found = fmt::format("no libLLVM of version {} or later is installed", oldestVersion);
        for (const std::string& name : names) {
            try {
                found = from(SharedLibrary(name, SharedLibrary::Binding::OnFirstUse), name);
                if (std::holds_alternative<Api>(found))
                    break;
            } catch (const std::runtime_error& failure) {
                // The loader begins with the bare name only if there is no such file.
                if (const std::string_view cause = failure.what(); names.size() == 1 || !cause.starts_with(name))
                    found = fmt::format("LLVM cannot be loaded: {}", cause);
            }
        }
        return found;
    }

    struct Context {
        std::unique_ptr<void, void (*)(Ref)> shared;
        /// It belongs to `shared`.
        Ref plain;
    };
    Context makeContext() const {
        if (shareContext != nullptr) {
            Ref plain = createContext();
            return {{shareContext(plain), disposeSharedContext}, plain};
        }
        Ref shared = createSharedContext();
        return {{shared, disposeSharedContext}, contextOf(shared)};
    }

    /// Consumes the error, and throws it if there is one.
    void check(Ref error) const {
        if (error == nullptr)
            return;
        const std::unique_ptr<char, void (*)(char*)> message(takeErrorMessage(error), disposeErrorMessage);
        fail(message.get());
    }

    /// The lines after the first quote the IR.
    [[noreturn]] void fail(std::string_view message) const {
        throw std::runtime_error(fmt::format("{} failed: {}", library, message.substr(0, message.find('\n'))));
    }
};

std::unique_ptr<Llvm> Llvm::load() {
    static const Api::Found found = Api::search();
    const Api* api = std::get_if<Api>(&found);
    if (api == nullptr)
        throw std::runtime_error(std::get<std::string>(found));
    Ref session = nullptr;
    api->check(api->createJit(&session, nullptr));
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
    if (Ref error = api_.disposeJit(session_))
        api_.disposeErrorMessage(api_.takeErrorMessage(error));
}

const std::string& Llvm::library() const {
    return api_.library;
}

Llvm::Compiled Llvm::compile(const std::string& ir, std::string_view function, std::string_view passes) {
    const std::string unique = fmt::format("{}{}", function, ++modules_); // all modules share one space of names
    const Api::Context context = api_.makeContext();
    Ref module = nullptr;
    char* complaint = nullptr;
    Ref buffer = api_.copyToBuffer(ir.data(), ir.size(), unique.c_str());
    if (api_.parse(context.plain, buffer, &module, &complaint) != 0) {
        const std::unique_ptr<char, void (*)(char*)> message(complaint, api_.disposeMessage);
        api_.fail(message.get());
    }
    api_.rename(api_.findFunction(module, std::string(function).c_str()), unique.data(), unique.size());
    std::unique_ptr<void, void (*)(Ref)> owned(module, api_.disposeModule);
    if (!passes.empty()) {
        const std::unique_ptr<void, void (*)(Ref)> options(api_.createPassOptions(), api_.disposePassOptions);
        api_.check(api_.runPasses(module, std::string(passes).c_str(), nullptr, options.get()));
    }
    api_.check(
        api_.addModule(session_, api_.mainLibrary(session_), api_.shareModule(owned.release(), context.shared.get())));
    std::uint64_t address = 0;
    api_.check(api_.lookUp(session_, &address, unique.c_str()));
    return {reinterpret_cast<void*>(address), std::move(latestObject_)}; // NOLINT(performance-no-int-to-ptr)
}

} // namespace cordage::dsp::jit
