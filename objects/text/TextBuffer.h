#pragma once

#include "core/message/Atom.h"

#include <optional>
#include <string>

namespace cordage::objects {

/// Atoms in lines. A semicolon or a comma ends a line, and so does the end of the text.
class TextBuffer {
public:
    /// Positions in atoms(). `end` is that of the separator, if the line has one.
    struct Line {
        std::size_t begin = 0;
        std::size_t end = 0;
        std::size_t size() const { return end - begin; }
    };

    AtomSpan atoms() const { return atoms_; }
    AtomSpan atoms(Line line) const { return atoms().subspan(line.begin, line.size()); }
    std::size_t size() const { return atoms_.size(); }
    unsigned version() const { return version_; }

    std::size_t lineCount() const;
    /// Takes constant time. A negative number, like one past the end, gives nothing.
    std::optional<Line> line(int number) const;
    /// From this position to the next separator.
    Line lineFrom(std::size_t position) const;
    bool endsWithComma(Line line) const { return atomAt(atoms_, line.end).kind() == Atom::Kind::Comma; }

    /// `with` must not be part of this text.
    void replace(std::size_t position, std::size_t count, AtomSpan with);
    void assign(AtomSpan atoms) { replace(0, size(), atoms); }
    void append(AtomSpan atoms) { replace(size(), 0, atoms); }
    /// From a list, as quoted() gives it.
    void appendQuoted(AtomSpan list);
    /// Past the end, it appends.
    void insertLine(int number, AtomSpan atoms);
    /// Numbers come before symbols, and a line before a longer one that begins with it.
    void sort();

    /// With a new row after each semicolon, or in its place.
    std::string format(bool withSemicolons = true) const;

private:
    void terminate();
    void findLineEnds() const;

    Atoms atoms_;
    /// The positions of the separators among the first `scanned_` atoms.
    mutable std::vector<std::size_t> lineEnds_;
    mutable std::size_t scanned_ = 0;
    unsigned version_ = 0;
};

/// Separators and variables as symbols, so that a text can travel as a list. Symbols that look like them gain
/// backslashes.
Atom quoted(const Atom& atom);

} // namespace cordage::objects
