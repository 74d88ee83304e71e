#pragma once

#include "cli/CommandLine.h"

/// Each throws UsageError for a senseless request, and another std::exception for one that fails.
namespace cordage::cli {

ExitStatus render(const Options& options);
ExitStatus play(const Options& options);
ExitStatus check(const Options& options);
ExitStatus collect(const Options& options);
ExitStatus convert(const Options& options);
ExitStatus describeObjects(const Options& options);
ExitStatus listDevices();

} // namespace cordage::cli
