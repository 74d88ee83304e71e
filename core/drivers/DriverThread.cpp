#include "core/drivers/DriverThread.h"

#include "core/io/DutyLimit.h"
#include "core/platform/RealTime.h"

namespace cordage::drivers {

using namespace std::chrono_literals;

DriverThread::DriverThread(Pacer& pacer, DriverClient& client, const AudioFormat& format, bool wantsRealTime)
    : pacer_(pacer), client_(client), format_(format),
      thread_([this, wantsRealTime](const std::stop_token& stop) { run(stop, wantsRealTime); }) {}

void DriverThread::run(const std::stop_token& stop, bool wantsRealTime) {
    using Backlog = DriverClient::Backlog;
    isRealTime_ = wantsRealTime && requestRealTime(RealTimeRole::Engine);
    const auto slice = std::min<std::chrono::microseconds>(pacer_.nap(), 2ms);
    DutyLimit duty;
    while (!stop.stop_requested()) {
        bool isPlaying = true;
        const auto isBehind = [&] { return isPlaying && pacer_.isDue(WallClock::now()); };
        for (const auto limit = WallClock::now() + 8 * slice; isBehind() && WallClock::now() < limit;)
            isPlaying = pacer_.tick(client_);
        while (isRealTime_ && duty.callsForRest(WallClock::now().time_since_epoch(), threadTime()) && !isBehind())
            std::this_thread::sleep_for(slice / 4);

        const Backlog backlog = client_.work(format_, WallClock::now() + (isBehind() ? slice / 2 : slice));
        if (backlog != Backlog::Ready && !isBehind())
            client_.awaitWork(backlog == Backlog::Waiting ? 200us : pacer_.nap());
    }
}

} // namespace cordage::drivers
