#pragma once

#include <QDateTime>
#include <QString>
#include <map>
#include <memory>
#include <vector>

namespace cordage {

class Registry;
class SelfDescription;
struct Class;

/// Everything that can be typed into a box: built-in objects, plug-ins and abstractions, all described alike.
class Catalogue {
public:
    struct Entry {
        QString name;
        QString description;
        QString family;
        /// Null for an abstraction that has not been read.
        const Class* declaration = nullptr;
        /// For an abstraction.
        QString file{};
        std::shared_ptr<const SelfDescription> self{};
    };

    explicit Catalogue(const Registry& registry) : registry_(registry) {}

    const Registry& registry() const { return registry_; }
    /// The search path that the user has set. Plug-ins come only from there.
    const std::vector<std::string>& userFolders() const { return userFolders_; }
    void setUserFolders(std::vector<std::string> folders) { userFolders_ = std::move(folders); }
    /// Those, and that of the standard abstractions.
    std::vector<std::string> libraryFolders() const;

    /// Built-in objects and plug-ins, by family.
    std::vector<Entry> objects() const;
    /// Of two with one name, that in the earlier folder. Of a large folder, only the first are read.
    std::vector<Entry> abstractions(const std::vector<std::string>& folders);
    /// A file is read again only when it has changed. Null if it is no patch.
    std::shared_ptr<const SelfDescription> describe(const QString& file);

private:
    struct Known {
        QDateTime modified;
        std::shared_ptr<const SelfDescription> self;
    };

    const Registry& registry_;
    std::vector<std::string> userFolders_;
    std::map<QString, Known> known_;
};

} // namespace cordage
