#pragma once

#include <stdexcept>

namespace cordage {

/// A file that cannot be read or written. The text names the file, the line where there is one, and the cause.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace cordage
