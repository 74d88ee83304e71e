#include "core/dsp/jit/LoadedObject.h"

#include "core/dsp/jit/Architecture.h"
#include "core/dsp/jit/Relocation.h"
#include "core/platform/Memory.h"

#include <cstring>
#include <elf.h>
#include <stdexcept>
#include <vector>

namespace cordage::dsp::jit {
namespace {

/// Like at() and substr(), this throws std::out_of_range, which is how an unsuitable file is refused.
void require(bool condition) {
    if (!condition)
        throw std::out_of_range("unsuitable object file");
}

template <class Record> std::vector<Record> recordsAt(std::string_view file, std::size_t offset, std::size_t bytes) {
    const std::string_view source = file.substr(offset, bytes);
    require(source.size() == bytes && bytes >= sizeof(Record));
    std::vector<Record> records(bytes / sizeof(Record));
    std::memcpy(records.data(), source.data(), records.size() * sizeof(Record));
    return records;
}

class Linker {
public:
    explicit Linker(std::string_view file) : file_(file) {
        const Elf64_Ehdr header = recordsAt<Elf64_Ehdr>(file, 0, sizeof(Elf64_Ehdr))[0];
        require(file.starts_with(ELFMAG) && header.e_type == ET_REL && header.e_machine == architecture.elfMachine);
        sections_ = recordsAt<Elf64_Shdr>(file, header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
        constexpr std::size_t alignment = 64;
        for (Elf64_Shdr& section : sections_) {
            if (section.sh_type == SHT_SYMTAB)
                symbols_ = recordsAt<Elf64_Sym>(file, section.sh_offset, section.sh_size);
            if (isLoaded(section)) {
                require((section.sh_flags & SHF_WRITE) == 0 && section.sh_addralign <= alignment &&
                        section.sh_size <= file.size());
                section.sh_addr = size_;
                size_ += (section.sh_size + alignment - 1) / alignment * alignment;
            }
        }
    }

    std::size_t size() const { return size_; }

    /// Fills the memory, and returns the function's address in it.
    char* linkInto(char* memory) const {
        for (const Elf64_Shdr& section : sections_)
            if (isLoaded(section))
                file_.copy(memory + section.sh_addr, section.sh_size, section.sh_offset);
        for (const Elf64_Shdr& section : sections_)
            if (section.sh_type == SHT_RELA && isLoaded(sections_.at(section.sh_info)))
                for (const Elf64_Rela& entry : recordsAt<Elf64_Rela>(file_, section.sh_offset, section.sh_size))
                    relocate(memory, sections_[section.sh_info], entry);
        for (const Elf64_Sym& symbol : symbols_)
            if (ELF64_ST_TYPE(symbol.st_info) == STT_FUNC)
                return memory + offsetOf(symbol);
        throw std::out_of_range("no function");
    }

private:
    static bool isLoaded(const Elf64_Shdr& section) {
        return section.sh_type == SHT_PROGBITS && (section.sh_flags & SHF_ALLOC) != 0;
    }

    std::size_t offsetOf(const Elf64_Sym& symbol) const {
        const Elf64_Shdr& section = sections_.at(symbol.st_shndx);
        require(isLoaded(section) && symbol.st_value <= section.sh_size);
        return section.sh_addr + symbol.st_value;
    }

    void relocate(char* memory, const Elf64_Shdr& section, const Elf64_Rela& entry) const {
        require(entry.r_offset <= section.sh_size);
        const std::uintptr_t target = reinterpret_cast<std::uintptr_t>(memory) +
                                      offsetOf(symbols_.at(ELF64_R_SYM(entry.r_info))) +
                                      static_cast<std::uintptr_t>(entry.r_addend);
        const std::span<char> code(memory + section.sh_addr, static_cast<std::size_t>(section.sh_size));
        require(applyRelocation(ELF64_R_TYPE(entry.r_info), code.subspan(entry.r_offset), target));
    }

    std::string_view file_;
    std::vector<Elf64_Shdr> sections_;
    std::vector<Elf64_Sym> symbols_;
    std::size_t size_ = 0;
};

} // namespace

std::optional<LoadedObject> LoadedObject::load(std::string_view file) {
    try {
        const Linker linker(file);
        char* function = nullptr;
        std::shared_ptr<char> memory =
            mapCode(linker.size(), [&](char* address) { function = linker.linkInto(address); });
        require(memory != nullptr);
        return LoadedObject(std::move(memory), function);
    } catch (const std::out_of_range&) {
        return std::nullopt;
    }
}

} // namespace cordage::dsp::jit
