#pragma once

#include <optional>
#include <string>
#include <vector>

// The layers under a Sheet: characters, cells and numbers.
namespace cordage::objects {

/// Gives UTF-8 with LF line ends. Throws std::runtime_error.
std::string decodeSheet(std::string_view bytes, const std::string& encoding, std::vector<std::string>& warnings);

struct SheetRow {
    int line = 0;
    /// Trimmed, and without the empty ones at the end.
    std::vector<std::string> cells{};
    /// How many there were before that.
    std::size_t written = 0;
};

struct SheetRows {
    /// Empty rows, and comments that begin with `# `, are left out.
    std::vector<SheetRow> rows;
    /// Where a quote begins that never ends; 0 if none does.
    int openQuoteLine = 0;
};

/// A space as the separator stands for any run of spaces and tabs.
SheetRows splitSheet(std::string_view text, char separator, std::size_t mostRows = std::string::npos);

/// The value of a cell in which `decimalMark` is a point or a comma, and the other one may group thousands.
std::optional<double> cellNumber(std::string_view cell, char decimalMark);
/// Whether the cell is empty, or says that there is no value.
bool isMissingCell(std::string_view cell);

} // namespace cordage::objects
