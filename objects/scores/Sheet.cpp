#include "objects/scores/Sheet.h"

#include "objects/scores/SheetText.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <span>

namespace cordage::objects {
namespace {

constexpr std::size_t largestSheet = std::size_t{32} << 20;
constexpr std::size_t mostWarnings = 10;
constexpr std::size_t mostCells = 1 << 23;
/// The layout is judged from this many rows at the top.
constexpr std::size_t sampleRows = 200;

using Rows = std::span<const SheetRow>;

[[noreturn]] void failAtLine(int line, std::string_view cause) {
    throw std::runtime_error(fmt::format("line {}: {}", line, cause));
}

std::string_view cellOf(const SheetRow& row, std::size_t column) {
    return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

bool isNumberCell(std::string_view cell) {
    return cellNumber(cell, '.') || cellNumber(cell, ',');
}

bool hasNumber(const SheetRow& row) {
    return std::ranges::any_of(row.cells, isNumberCell);
}

/// The separator that divides the most rows alike. The comma loses a tie, since it is also found inside numbers.
/// 0 if most rows are not divided at all.
char findSeparator(std::string_view text) {
    char best = 0;
    std::size_t bestCount = 0;
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        const std::vector<SheetRow> rows = splitSheet(text, separator, sampleRows).rows;
        // Spaces are found in any text, so they count only between numbers, and if nothing else divides.
        const auto isAllNumbers = [](const SheetRow& row) { return std::ranges::all_of(row.cells, isNumberCell); };
        if (separator == ' ' && (best != 0 || rows.empty() || !isAllNumbers(rows.back()) ||
                                 std::ranges::count(splitSheet(text, '\n', sampleRows).rows, true, hasNumber) > 0))
            break;
        std::map<std::size_t, std::size_t> rowsOfWidth;
        std::size_t divided = 0;
        for (const SheetRow& row : rows)
            divided += row.written > 1 ? 1 : 0;
        for (const SheetRow& row : rows)
            if (row.written > 1 && 2 * divided >= rows.size() && ++rowsOfWidth[row.written] > bestCount) {
                bestCount = rowsOfWidth[row.written];
                best = separator;
            }
    }
    return best;
}

bool isNumberColumn(Rows rows, std::size_t column) {
    std::ptrdiff_t lead = 0;
    for (const SheetRow& row : rows)
        if (!isMissingCell(cellOf(row, column)))
            lead += isNumberCell(cellOf(row, column)) ? 1 : -1;
    return lead >= 0;
}

struct SheetLayout {
    const SheetRow* header = nullptr;
    Rows data{};
};

/// The header is the widest row above the first full row with a number. What stands above it is a title.
SheetLayout findLayout(Rows rows) {
    const Rows sample = rows.first(std::min(rows.size(), sampleRows));
    std::vector<std::size_t> widths;
    for (const SheetRow& row : sample)
        widths.push_back(row.cells.size());
    std::ranges::sort(widths);
    const std::size_t width = widths[widths.size() * 3 / 4];
    const auto first = std::ranges::find_if(
        sample, [&](const SheetRow& row) { return 2 * row.cells.size() > width && hasNumber(row); });
    const auto index = static_cast<std::size_t>(first - sample.begin());

    const SheetRow* header = nullptr;
    for (const SheetRow& row : sample.first(index))
        if (width == 1 ? header == nullptr || (first != sample.end() && !isMissingCell(row.cells[0]))
                       : row.cells.size() > (header != nullptr ? header->cells.size() : 1))
            header = &row;
    // A header may have numbers of its own, such as years. Then it shows by a word above a column of numbers.
    if (first != sample.end() && (header == nullptr || header->cells.size() < first->cells.size()))
        for (std::size_t column = 0; column < first->cells.size(); ++column)
            if (index + 1 < sample.size() && !isMissingCell(first->cells[column]) &&
                !isNumberCell(first->cells[column]) && isNumberCell(cellOf(sample[index + 1], column)))
                header = &*first;
    if (header != nullptr)
        return {header, rows.subspan(static_cast<std::size_t>(header - rows.data()) + 1)};
    return {nullptr, {std::ranges::find_if(rows, hasNumber), rows.end()}};
}

SheetLayout layoutOf(Rows rows, std::optional<int> headerLine) {
    if (!headerLine)
        return findLayout(rows);
    if (*headerLine == 0)
        return {nullptr, rows};
    const auto header = std::ranges::find(rows, *headerLine, &SheetRow::line);
    if (header == rows.end())
        failAtLine(*headerLine, "there is no header here");
    return {&*header, {header + 1, rows.end()}};
}

/// Drops a row of units from the top, and notes and totals from the bottom.
Rows withoutTrimmings(Rows rows, std::vector<std::string>& warnings) {
    const auto leaveOut = [&](const SheetRow& row, std::string_view what) {
        if (warnings.size() < mostWarnings)
            warnings.push_back(fmt::format("line {} was left out, since it looks like {}", row.line, what));
    };
    const auto isWordAboveNumber = [&](std::size_t column) {
        return !isMissingCell(cellOf(rows[0], column)) && isNumberCell(cellOf(rows[1], column));
    };
    bool hasUnits = rows.size() > 1 && rows[0].cells.size() > 1 && std::ranges::all_of(rows[0].cells, isMissingCell);
    for (std::size_t column = 0; rows.size() > 1 && column < rows[0].cells.size(); ++column)
        hasUnits = hasUnits || isWordAboveNumber(column);
    if (hasUnits && !hasNumber(rows[0])) {
        leaveOut(rows[0], "units");
        rows = rows.subspan(1);
    }
    for (; rows.size() > 1; rows = rows.first(rows.size() - 1)) {
        const SheetRow& last = rows.back();
        constexpr std::array<std::string_view, 6> totals{"Total", "TOTAL", "total", "Totals", "Grand Total", "Sum"};
        if (last.written == 1 && rows[0].written > 1 && !hasNumber(last))
            leaveOut(last, "a note");
        else if (std::ranges::count(totals, last.cells[0]) > 0 && rows[0].cells[0] != last.cells[0])
            leaveOut(last, "totals");
        else
            break;
    }
    return rows;
}

/// The mark that some cell of the column can only be read with, or 0.
char provenMark(Rows rows, std::size_t column) {
    const SheetRow* proof = nullptr;
    char mark = 0;
    for (const SheetRow& row : rows) {
        const std::string_view cell = cellOf(row, column);
        const bool withPoint = cellNumber(cell, '.').has_value();
        if (withPoint == cellNumber(cell, ',').has_value())
            continue;
        if (proof != nullptr && withPoint != (mark == '.'))
            failAtLine(row.line, fmt::format("'{}' has another decimal mark than '{}' in line {}", cell,
                                             cellOf(*proof, column), proof->line));
        proof = &row;
        mark = withPoint ? '.' : ',';
    }
    return mark;
}

void readNumbers(Rows rows, std::size_t index, char mark, char separator, Sheet& sheet) {
    SheetColumn& column = sheet.columns[index];
    bool hasWarned = false;
    for (const SheetRow& row : rows) {
        const std::string_view cell = cellOf(row, index);
        const auto number = cellNumber(cell, mark != 0 ? mark : '.');
        // Those who write decimal commas do not divide their cells by commas or spaces.
        const bool pointIsUsual =
            (separator == ',' || separator == ' ' || separator == 0) && cell.find(',') == cell.npos;
        if (mark == 0 && !pointIsUsual && number != cellNumber(cell, ','))
            failAtLine(row.line, fmt::format("'{}' could have decimals or thousands; say which with -decimal point or "
                                             "-decimal comma",
                                             cell));
        if (!number && !isMissingCell(cell) && !hasWarned) {
            sheet.warnings.push_back(fmt::format(
                "line {}: '{}' in column '{}' is no number; such cells count as missing", row.line, cell, column.name));
            hasWarned = true;
        }
        column.numbers.push_back(number.value_or(std::nan("")));
    }
}

void fillColumns(Rows rows, char separator, char givenMark, Sheet& sheet) {
    const std::size_t width = sheet.columns.size();
    std::vector<std::optional<char>> marks(width);
    for (std::size_t column = 0; column < width; ++column)
        if (isNumberColumn(rows, column))
            marks[column] = givenMark != 0 ? givenMark : provenMark(rows, column);
    const bool hasPoint = std::ranges::count(marks, std::optional('.')) > 0;
    const bool hasComma = std::ranges::count(marks, std::optional(',')) > 0;
    const char fileMark = hasPoint == hasComma ? '\0' : hasPoint ? '.' : ',';
    for (std::size_t column = 0; column < width; ++column)
        if (marks[column])
            readNumbers(rows, column, *marks[column] != 0 ? *marks[column] : fileMark, separator, sheet);
        else
            for (const SheetRow& row : rows)
                sheet.columns[column].texts.emplace_back(cellOf(row, column));
}

/// One column of numbers with decimal commas looks like two of whole numbers under a title.
void refuseDividedNumbers(Rows rows, const SheetLayout& layout) {
    const auto couldBeOneNumber = [](const SheetRow& row) {
        return row.cells.size() <= 2 && cellNumber(row.cells[0] + ',' + std::string(cellOf(row, 1)), ',');
    };
    if (layout.header == nullptr && layout.data.size() < rows.size() &&
        std::ranges::all_of(layout.data, couldBeOneNumber))
        failAtLine(layout.data[0].line, "the commas could divide two columns or mark decimals; say which with "
                                        "-separator comma or -decimal comma");
}

} // namespace

Sheet parseSheet(std::string_view bytes, const SheetOptions& options) {
    Sheet sheet;
    std::string text = decodeSheet(bytes, options.encoding, sheet.warnings);
    char separator = options.separator;
    if (text.starts_with("sep=") && text.find('\n') == 5) { // Excel's way to name it
        separator = separator != 0 ? separator : text[4];
        text.erase(0, 5);
    }
    const bool guesses = separator == 0;
    if (guesses)
        separator = findSeparator(text);
    if (guesses && separator == ',' && options.decimalMark == ',' && text.find('"') == std::string::npos)
        separator = 0;
    const auto [rows, openQuoteLine] = splitSheet(text, separator != 0 ? separator : '\n');
    if (openQuoteLine != 0)
        failAtLine(openQuoteLine, "a quotation mark is never closed");
    SheetLayout layout = rows.empty() ? SheetLayout() : layoutOf(rows, options.headerLine);
    if (layout.data.empty())
        throw std::runtime_error("there are no rows of data");
    if (guesses && separator == ',')
        refuseDividedNumbers(rows, layout);
    if (!options.headerLine)
        layout.data = withoutTrimmings(layout.data, sheet.warnings);

    std::size_t width = layout.header != nullptr ? layout.header->cells.size() : 0;
    for (const SheetRow& row : layout.data) {
        if (layout.header != nullptr && row.cells.size() > layout.header->written)
            failAtLine(row.line,
                       fmt::format("there are {} cells, but the header in line {} has {}; put quotes round a cell "
                                   "that has the separator in it, or use -header or -separator",
                                   row.cells.size(), layout.header->line, layout.header->written));
        width = std::max(width, row.cells.size());
    }
    if (width * layout.data.size() > mostCells)
        throw std::runtime_error(fmt::format("there may be {} cells at most", mostCells));
    for (std::size_t column = 0; column < width; ++column) {
        const std::string_view name = layout.header != nullptr ? cellOf(*layout.header, column) : "";
        sheet.columns.push_back({name.empty() ? std::to_string(column + 1) : std::string(name), {}, {}});
    }
    sheet.rows = layout.data.size();
    fillColumns(layout.data, separator, options.decimalMark, sheet);
    return sheet;
}

Sheet readSheet(const std::string& file, const SheetOptions& options) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
    std::string bytes;
    std::string piece(1 << 16, '\0');
    while (stream != nullptr && std::feof(stream.get()) == 0 && std::ferror(stream.get()) == 0) {
        bytes.append(piece, 0, std::fread(piece.data(), 1, piece.size(), stream.get()));
        if (bytes.size() > largestSheet)
            throw std::runtime_error(fmt::format("a data file may have {} MB at most", largestSheet >> 20));
    }
    if (stream == nullptr || std::ferror(stream.get()) != 0)
        throw std::runtime_error(std::strerror(errno));
    return parseSheet(bytes, options);
}

} // namespace cordage::objects
