#pragma once

#include "core/patch/ObjectInfo.h"

#include <QDateTime>
#include <QObject>
#include <map>

namespace cordage {

class ServerLink;

/// Everything that can be typed into a box: built-in objects, compiled objects and abstractions, all described alike.
class Catalogue : public QObject {
public:
    using Description = std::shared_ptr<const ObjectInfo>;
    struct Entry {
        QString name;
        QString description;
        QString family;
        /// Null for an abstraction that has not been read.
        Description declaration{};
        /// For an abstraction.
        QString file{};
    };

    explicit Catalogue(ServerLink& link);

    /// The search path that the user has set. Compiled objects come only from there.
    const std::vector<std::string>& userFolders() const { return userFolders_; }
    void setUserFolders(std::vector<std::string> folders);
    /// Those, and that of the standard abstractions.
    std::vector<std::string> libraryFolders() const;

    /// With the hidden ones.
    const std::vector<Description>& builtins() const { return builtins_; }
    /// Built-in objects and compiled objects, by family. Each call has the server look for new compiled objects, for
    /// the next.
    std::vector<Entry> objects();
    /// Of two with one name, that in the earlier folder. Of a large folder, only the first are read.
    std::vector<Entry> abstractions(const std::vector<std::string>& folders);
    /// A file is read again only when it has changed. Null if it is no patch.
    Description describe(const QString& file);

private:
    struct Known {
        QDateTime modified;
        Description description;
    };
    void askForPlugIns();

    ServerLink& link_;
    std::vector<Description> builtins_;
    std::vector<Description> plugIns_;
    std::vector<std::string> userFolders_;
    std::map<QString, Known> known_;
};

} // namespace cordage
