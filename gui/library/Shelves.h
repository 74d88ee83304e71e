#pragma once

#include <QString>
#include <vector>

namespace cordage {

class Catalogue;

/// Something in the library.
struct LibraryItem {
    enum class Kind { Example, Abstraction };

    Kind kind;
    /// The heading that it stands under.
    QString shelf;
    QString title;
    QString summary;
    QString file;
    /// Empty if it has none.
    QString picture{};
    /// It sounds by itself.
    bool canBeHeard = false;
};

/// In the order of the course.
std::vector<LibraryItem> shelvedExamples();
/// Those in the user's folders, then the standard ones by family.
std::vector<LibraryItem> shelvedAbstractions(Catalogue& catalogue);

/// The type of a drag that carries the text of an object box.
inline constexpr auto boxTextType = "application/x-cordage-box-text";

} // namespace cordage
