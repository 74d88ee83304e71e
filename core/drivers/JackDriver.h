#pragma once

#include "core/drivers/Driver.h"
#include "core/io/AudioSettings.h"

#include <functional>
#include <memory>

namespace cordage::drivers {

/// A client of JACK or PipeWire. The engine runs in its callback or, if the settings ask for a latency, that far ahead
/// of it. Waits for the server for as long as it `isWanted`. Throws std::runtime_error.
std::unique_ptr<Driver> openJack(const AudioSettings& settings, const std::function<bool()>& isWanted);

} // namespace cordage::drivers
