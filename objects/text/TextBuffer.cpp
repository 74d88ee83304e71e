#include "objects/text/TextBuffer.h"

#include "core/message/Text.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

bool atomSortsBefore(const Atom& a, const Atom& b) {
    if (a.kind() != b.kind())
        return a.kind() < b.kind();
    if (a.isNumber())
        return a.number() < b.number() || (std::isnan(b.number()) && !std::isnan(a.number()));
    return a.symbol().text() < b.symbol().text();
}

bool mayBeQuoted(const Atom& atom) {
    return atom.symbol().text().find_first_of(";,$\\") != std::string_view::npos;
}

Atom unquoted(const Atom& atom) {
    if (!mayBeQuoted(atom))
        return atom;
    const Atoms parsed = parseAtoms(atom.symbol().text());
    return parsed.size() == 1 ? parsed[0] : atom;
}

/// Pointers cannot be written down, so a text holds a word in their place.
Atom storable(const Atom& atom) {
    return atom.isPointer() ? Atom(Symbol(plainText(atom))) : atom;
}

} // namespace

void TextBuffer::findLineEnds() const {
    for (; scanned_ < atoms_.size(); ++scanned_)
        if (atoms_[scanned_].isSeparator())
            lineEnds_.push_back(scanned_);
}

std::size_t TextBuffer::lineCount() const {
    findLineEnds();
    return lineEnds_.size() + (!atoms_.empty() && !atoms_.back().isSeparator() ? 1 : 0);
}

std::optional<TextBuffer::Line> TextBuffer::line(int number) const {
    const auto index = static_cast<std::size_t>(number);
    if (number < 0 || index >= lineCount())
        return std::nullopt;
    return Line{index == 0 ? 0 : lineEnds_[index - 1] + 1, index < lineEnds_.size() ? lineEnds_[index] : size()};
}

TextBuffer::Line TextBuffer::lineFrom(std::size_t position) const {
    Line line{position, position};
    while (line.end < size() && !atoms_[line.end].isSeparator())
        ++line.end;
    return line;
}

void TextBuffer::replace(std::size_t position, std::size_t count, AtomSpan with) {
    const auto at = [this](std::size_t index) { return atoms_.begin() + static_cast<std::ptrdiff_t>(index); };
    const bool linesMove = count != with.size() || std::ranges::any_of(with, &Atom::isSeparator) ||
                           std::ranges::any_of(atoms().subspan(position, count), &Atom::isSeparator);
    if (linesMove && position < scanned_) {
        lineEnds_.erase(std::ranges::lower_bound(lineEnds_, position), lineEnds_.end());
        scanned_ = position;
    }
    if (with.size() > count)
        atoms_.insert(at(position + count), with.size() - count, Atom());
    else
        atoms_.erase(at(position + with.size()), at(position + count));
    std::ranges::transform(with, at(position), storable);
    ++version_;
}

void TextBuffer::appendQuoted(AtomSpan list) {
    for (const Atom& atom : list)
        atoms_.push_back(storable(unquoted(atom)));
    ++version_;
}

void TextBuffer::terminate() {
    if (!atoms_.empty() && !atoms_.back().isSeparator())
        atoms_.push_back(Atom::semicolon());
}

void TextBuffer::insertLine(int number, AtomSpan atoms) {
    const auto following = line(number);
    if (!following)
        terminate();
    const std::size_t position = following ? following->begin : size();
    const Atom end = Atom::semicolon();
    replace(position, 0, atoms);
    replace(position + atoms.size(), 0, {&end, 1});
}

void TextBuffer::sort() {
    terminate();
    std::vector<Line> lines;
    for (std::size_t position = 0; position < size(); position = lines.back().end + 1)
        lines.push_back(lineFrom(position));
    std::ranges::stable_sort(lines, [this](Line a, Line b) {
        return std::ranges::lexicographical_compare(atoms(a), atoms(b), atomSortsBefore);
    });
    Atoms sorted;
    for (const Line line : lines)
        std::ranges::copy(atoms({line.begin, line.end + 1}), std::back_inserter(sorted));
    assign(sorted);
}

std::string TextBuffer::format(bool withSemicolons) const {
    std::string text;
    bool rowIsEmpty = true;
    for (const Atom& atom : atoms_) {
        const bool endsRow = atom.kind() == Atom::Kind::Semicolon;
        if (endsRow)
            text += withSemicolons ? ";\n" : "\n";
        else
            text += (rowIsEmpty || atom.isSeparator() ? "" : " ") + formatAtom(atom, Digits::All);
        rowIsEmpty = endsRow;
    }
    return text;
}

Atom quoted(const Atom& atom) {
    const bool plain = atom.isNumber() || atom.isPointer() || (atom.isSymbol() && !mayBeQuoted(atom));
    return plain ? atom : Atom(Symbol(formatAtom(atom)));
}

} // namespace cordage::objects
