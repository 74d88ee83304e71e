#include "core/message/Symbol.h"

#include <array>
#include <atomic>
#include <memory>

namespace cordage {
namespace {

/// A hash table that only grows and takes no lock, so the editor can never hold up the engine in it. It cannot be
/// resized, so each bucket is a tree that branches on the further bits of the hash.
class SymbolTable {
public:
    const std::string_view* intern(std::string_view text) {
        for (const std::string_view* known : predefined)
            if (*known == text)
                return known;
        const std::size_t hash = std::hash<std::string_view>{}(text);
        std::atomic<Entry*>* slot = &buckets_[hash % buckets_.size()];
        std::unique_ptr<Entry> fresh;
        for (std::size_t path = hash / buckets_.size();; path /= 2) {
            Entry* entry = slot->load(std::memory_order_acquire);
            if (entry == nullptr) {
                if (!fresh)
                    fresh = std::make_unique<Entry>(text);
                if (slot->compare_exchange_strong(entry, fresh.get(), std::memory_order_acq_rel))
                    return &fresh.release()->view; // symbols are never freed
            }
            if (entry->view == text)
                return &entry->view;
            slot = &entry->branches[path % 2];
        }
    }

private:
    struct Entry {
        explicit Entry(std::string_view source) : text(source), view(text) {}
        std::string text;
        std::string_view view;
        std::array<std::atomic<Entry*>, 2> branches{};
    };
    static constexpr std::array predefined{&detail::emptyText,  &detail::bangText, &detail::floatText,
                                           &detail::symbolText, &detail::listText, &detail::pointerText};
    std::array<std::atomic<Entry*>, 1 << 16> buckets_{};
};

constinit SymbolTable table;

} // namespace

Symbol::Symbol(std::string_view text) : text_(table.intern(text)) {}

} // namespace cordage
