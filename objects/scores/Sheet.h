#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cordage::objects {

/// What settles a file that could be read in several ways. Whatever is left empty is found from the file.
struct SheetOptions {
    std::string encoding;
    char separator = 0;
    char decimalMark = 0;
    /// Counted from 1; 0 if there is no header.
    std::optional<int> headerLine;
};

struct SheetColumn {
    std::string name;
    /// One of these has a cell for each row, and the other is empty. A missing number is NaN.
    std::vector<double> numbers;
    std::vector<std::string> texts;
};

struct Sheet {
    std::vector<SheetColumn> columns;
    std::size_t rows = 0;
    /// What had to be assumed or left out.
    std::vector<std::string> warnings;
};

/// Reads delimited text as spreadsheets save it. Both throw std::runtime_error, which names the line and the cause.
Sheet parseSheet(std::string_view bytes, const SheetOptions& options);
Sheet readSheet(const std::string& file, const SheetOptions& options);

} // namespace cordage::objects
