#pragma once

#include "core/engine/object/Class.h"

namespace cordage {

/// The classes that an engine can make. Once filled it is only read, so engines and the editor may share one.
class Registry {
public:
    Registry();
    Registry(Registry&&) noexcept;
    Registry& operator=(Registry&&) noexcept;
    ~Registry();

    /// Names the family of the classes that are added next.
    void beginFamily(std::string_view family);
    void add(Class declaration);

    /// By name or alias, hidden classes included.
    const Class* find(std::string_view name) const;
    const Class* findBoxType(std::string_view type) const;

    struct Match {
        const Class* declaration = nullptr;
        /// How many of the words were the name.
        std::size_t words = 0;
    };
    /// The class for the text of an object box, trying its first two words before its first alone.
    Match match(AtomSpan words) const;

    /// In the order they were added.
    std::span<const std::unique_ptr<const Class>> classes() const;

private:
    struct Tables;
    std::unique_ptr<Tables> tables_;
};

} // namespace cordage
