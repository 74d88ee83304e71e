#include "core/message/Symbol.h"

#include <array>
#include <atomic>
#include <memory>

namespace cordage {
namespace {

/// A hash table that only grows and takes no lock, so the editor can never hold up the engine in it.
class SymbolTable {
public:
    const std::string_view* intern(std::string_view text) {
        for (const std::string_view* known : predefined)
            if (*known == text)
                return known;
        std::atomic<Entry*>& bucket = buckets_[std::hash<std::string_view>{}(text) % buckets_.size()];
        Entry* head = bucket.load(std::memory_order_acquire);
        std::unique_ptr<Entry> fresh;
        for (;;) {
            for (Entry* entry = head; entry != nullptr; entry = entry->next)
                if (entry->view == text)
                    return &entry->view;
            if (!fresh)
                fresh = std::make_unique<Entry>(text);
            fresh->next = head;
            if (bucket.compare_exchange_strong(head, fresh.get(), std::memory_order_acq_rel))
                return &fresh.release()->view; // symbols are never freed
        }
    }

private:
    struct Entry {
        explicit Entry(std::string_view source) : text(source), view(text) {}
        std::string text;
        std::string_view view;
        Entry* next = nullptr;
    };
    static constexpr std::array predefined{&detail::emptyText,  &detail::bangText, &detail::floatText,
                                           &detail::symbolText, &detail::listText, &detail::pointerText};
    std::array<std::atomic<Entry*>, 1 << 16> buckets_{};
};

constinit SymbolTable table;

} // namespace

Symbol::Symbol(std::string_view text) : text_(table.intern(text)) {}

} // namespace cordage
