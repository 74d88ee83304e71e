#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace cordage {

/// Finds the addresses of host names. The system's resolver can take many seconds and cannot be interrupted, so each
/// name gets a thread of its own, which nobody waits for. Asio's resolver has one thread for all, and joins it.
class HostLookup {
public:
    struct Answer {
        /// In numbers. IPv4 comes first, as in Pd, so that `localhost` reaches programs that know no other.
        std::vector<std::string> addresses;
        /// If there are none: whether there might be another time.
        bool mayBeTemporary = false;
    };
    using Handler = std::function<void(const Answer&)>;
    /// Called by any thread, to have something done on the one that uses this object.
    using Post = std::function<void(std::function<void()>)>;

    explicit HostLookup(Post post);
    HostLookup(const HostLookup&) = delete;
    HostLookup& operator=(const HostLookup&) = delete;
    /// Answers that are still to come are dropped.
    ~HostLookup();

    /// An address in numbers is answered before this returns.
    void find(const std::string& host, Handler handler);

private:
    struct ReturnPath;
    void deliver(const std::string& host, const Answer& answer);

    std::shared_ptr<ReturnPath> returnPath_;
    std::map<std::string, std::vector<Handler>> waiting_;
};

} // namespace cordage
